import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer, type WebSocket } from 'ws';
import type { Request } from '#core/contract/contract';
import { decodeMessage, encodeMessage } from '#core/contract/socket-codec';
import { refuse } from '#core/failure';
import { pageFile } from '#main/app-files';
import type { Service } from '#main/service/service';

/** Room for the largest import file or backup. */
const LARGEST_MESSAGE = 2 ** 30;

export interface BrowserHost {
  address: string;
  close(): Promise<void>;
}

function attend(socket: WebSocket, service: Service): void {
  const send = (message: unknown): void => socket.send(encodeMessage(message));
  socket.on(
    'close',
    service.subscribe((event) => send({ event })),
  );
  socket.on('error', () => socket.terminate());
  socket.on('message', (data: Buffer) => {
    const answer = async (): Promise<void> => {
      const request = decodeMessage(data) as Request;
      send({ ticket: request.ticket, reply: await service.request(request) });
    };
    answer().catch(() => socket.terminate());
  });
}

/** The same app on loopback. The secret is in the path, because a cookie would be sent to every other port too. */
export async function serveInBrowser(service: Service, port = 0): Promise<BrowserHost> {
  const prefix = Buffer.from(`/${randomBytes(24).toString('base64url')}`);
  let host = '';

  /** The path behind the secret, or null for a request that is not from our own page. */
  function admitted({ headers, url = '' }: IncomingMessage): string | null {
    const given = Buffer.from(url.slice(0, prefix.length));
    const hasSecret = given.length === prefix.length && timingSafeEqual(given, prefix);
    const isOurs = headers.host === host && (headers.origin === undefined || headers.origin === `http://${host}`);
    return hasSecret && isOurs ? url.slice(prefix.length).replace(/\?.*/, '') : null;
  }

  const server = createServer((request, response) => {
    const path = admitted(request);
    if (path === null)
      return void response.writeHead(403).end('Open the address that Sitecode printed when it started.');
    void pageFile(path).then((file) =>
      file ? response.writeHead(200, file.headers).end(file.body) : response.writeHead(404).end(),
    );
  });
  const sockets = new WebSocketServer({ noServer: true, maxPayload: LARGEST_MESSAGE });
  server.on('upgrade', (request, stream, head) => {
    stream.on('error', () => stream.destroy());
    if (admitted(request) !== '/socket' || !request.headers.origin) stream.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    else sockets.handleUpgrade(request, stream, head, (socket) => attend(socket, service));
  });

  await once(server.listen(port, '127.0.0.1'), 'listening').catch(() =>
    refuse(`Port ${port} is in use or not allowed. Choose another, or leave it out.`),
  );
  host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return {
    address: `http://${host}${prefix.toString()}/`,
    async close() {
      sockets.clients.forEach((socket) => socket.terminate());
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
