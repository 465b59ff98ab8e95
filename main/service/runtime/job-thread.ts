import { Worker } from 'node:worker_threads';
import type { AppEvent, Request } from '#core/contract/contract';
import { failureData, type Reply } from '#core/failure';
import type { Actor } from '#db/queries/events';
import type { WorkspaceOptions } from './workspace.ts';

export type ThreadSetup = Omit<WorkspaceOptions, 'vault'> & { actor: Actor };
export type ToThread = { request: Request } | { close: true };
export type FromThread = { ticket: string; reply: Reply } | { event: AppEvent };

/** A second service on a thread of its own, so that a long job never holds the event loop that answers scans. */
export class JobThread {
  readonly #worker: Worker;
  readonly #waiting = new Map<string, (reply: Reply) => void>();
  readonly #exited: Promise<void>;
  alive = true;

  constructor(script: URL, setup: ThreadSetup, emit: (event: AppEvent) => void) {
    this.#worker = new Worker(script, { workerData: setup });
    this.#worker.on('message', (message: FromThread) => {
      if ('event' in message) return emit(message.event);
      this.#waiting.get(message.ticket)?.(message.reply);
      this.#waiting.delete(message.ticket);
    });
    let cause: unknown = new Error('the job was stopped');
    this.#worker.on('error', (error) => (cause = error));
    this.#exited = new Promise((resolve) => {
      this.#worker.once('exit', () => {
        this.alive = false;
        this.#waiting.forEach((settle) => settle({ failure: failureData(cause) }));
        resolve();
      });
    });
  }

  run(request: Request): Promise<Reply> {
    this.#worker.postMessage({ request } satisfies ToThread);
    return new Promise((resolve) => this.#waiting.set(request.ticket, resolve));
  }

  close(): Promise<void> {
    this.#worker.postMessage({ close: true } satisfies ToThread);
    return this.#exited;
  }
}
