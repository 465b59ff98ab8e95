import { parentPort, workerData } from 'node:worker_threads';
import { present } from '#core/collections';
import type { Reply } from '#core/failure';
import type { NamedFile } from '#core/report';
import type { FromThread, ThreadSetup, ToThread } from './runtime/job-thread.ts';
import { Service } from './service.ts';

const port = present(parentPort);
const service = new Service(workerData as ThreadSetup);

/** A finished file is handed over, because taking a copy of a large one would hold the main thread. */
function answer(ticket: string, reply: Reply): void {
  const bytes = 'value' in reply && (reply.value as Partial<NamedFile> | undefined)?.bytes;
  port.postMessage({ ticket, reply } satisfies FromThread, bytes ? [bytes.buffer as ArrayBuffer] : []);
}

// Opening loads the native modules, which may be what this thread cannot do.
await service.workspace.ensureOpen();
port.postMessage({ loaded: true } satisfies FromThread);
service.subscribe((event) => port.postMessage({ event } satisfies FromThread));
port.on('message', (message: ToThread) => {
  if ('close' in message) void service.close().then(() => port.close());
  else void service.request(message.request).then((reply) => answer(message.request.ticket, reply));
});
