import { once } from 'node:events';
import { get, type IncomingMessage } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { decodeMessage, encodeMessage } from '#core/contract/socket-codec';
import { Cli } from '../support/cli.ts';
import { isWindows } from '../support/tools.ts';

test('with no Electron runtime it says so in one line, and serves only its own page', async () => {
  const app = new Cli().stream('demo');
  onTestFinished(() => void app.stop());
  const address = new URL(String((await app.next()).address));
  const ask = async (path: string, headers = {}) => {
    const [response] = (await once(get({ host: address.hostname, port: address.port, path, headers }), 'response')) as [
      IncomingMessage,
    ];
    return response.resume();
  };
  const status = async (path: string, headers = {}) => (await ask(path, headers)).statusCode;
  expect([address.hostname, (await ask(address.pathname)).headers['content-security-policy']]).toEqual([
    '127.0.0.1',
    expect.stringContaining("default-src 'self'"),
  ]);
  const page = address.pathname;
  expect([
    await status(page),
    await status('/'),
    await status(page, { host: 'example.test' }),
    await status(page, { origin: 'http://example.test' }),
    await status(`${page}../main/cli.js`),
  ]).toEqual([200, 403, 403, 403, 404]);

  const connect = (origin?: string) => new WebSocket(`ws://${address.host}${page}socket`, { origin });
  for (const origin of [undefined, 'http://example.test'])
    await expect(once(connect(origin), 'open')).rejects.toThrow(/403/);
  const socket = connect(address.origin);
  await once(socket, 'open');
  socket.send(encodeMessage({ name: 'constructor', input: {}, ticket: 'a' }));
  expect(decodeMessage(((await once(socket, 'message')) as [Buffer])[0])).toMatchObject({
    reply: { failure: { code: 'refused' } },
  });
  // Windows has no signal that asks a process to end.
  expect([await app.stop(), await app.stderr]).toEqual([
    isWindows ? null : 0,
    expect.stringMatching(/^The Electron runtime[^\n]+\n$/),
  ]);
});

test('the socket carries bigints and bytes', () => {
  const message = { card: 2n ** 100n, files: [new Uint8Array([1, 2]), new Uint8Array([3])], text: '$bigint' };
  expect(decodeMessage(encodeMessage(message))).toEqual(message);
});
