import { parentPort, workerData } from 'node:worker_threads';
import { present } from '#core/collections';
import type { FromThread, ThreadSetup, ToThread } from './runtime/job-thread.ts';
import { Service } from './service.ts';

const port = present(parentPort);
const send = (message: FromThread): void => port.postMessage(message);
const service = new Service(workerData as ThreadSetup);

service.subscribe((event) => send({ event }));
port.on('message', (message: ToThread) => {
  if ('close' in message) void service.close().then(() => port.close());
  else void service.request(message.request).then((reply) => send({ ticket: message.request.ticket, reply }));
});
