import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { TLSSocket } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { Registry } from '#db/registry';
import { scratchFolder } from '../support/files.ts';
import { which } from '../support/tools.ts';

test.runIf(which('openssl'))('a server’s own certificate, or a missing copy of it, is explained', async () => {
  const cwd = scratchFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=depot.example -keyout key -out cert';
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'ignore' });
  const [key, cert] = ['key', 'cert'].map((name) => readFileSync(join(cwd, name)));
  // PostgreSQL answers a request for TLS with the letter S.
  const server = createServer((socket) =>
    socket.once('data', () =>
      socket.write('S', () => new TLSSocket(socket, { isServer: true, key, cert }).on('error', () => undefined)),
    ),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const address = `postgres://sitecode@127.0.0.1:${(server.address() as AddressInfo).port}/sitecode?sslmode=verify-full`;

  await expect(Registry.open(address)).rejects.toThrow(/is not trusted .* add &sslrootcert=/);
  await expect(Registry.open(`${address}&sslrootcert=${join(cwd, 'cert')}`)).rejects.toThrow(
    /ALTNAME.* name that server/,
  );
  await expect(Registry.open(`${address}&sslrootcert=${join(cwd, 'none')}`)).rejects.toThrow(/file .* is missing/);
});
