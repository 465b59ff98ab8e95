import { Worker } from 'node:worker_threads';
import type { AppEvent, Request } from '#core/contract/contract';
import { failureData, systemCode, type Reply } from '#core/failure';
import type { Actor } from '#db/queries/events';
import type { WorkspaceOptions } from './workspace.ts';

export type ThreadSetup = Omit<WorkspaceOptions, 'vault'> & { actor: Actor };
export type ToThread = { request: Request } | { close: true };
export type FromThread = { ticket: string; reply: Reply } | { event: AppEvent } | { loaded: true };

/** A second service on a thread of its own, so that a long job never holds the event loop that answers scans. */
export class JobThread {
  readonly #worker: Worker;
  readonly #waiting = new Map<string, (reply: Reply | null) => void>();
  readonly #exited: Promise<void>;
  alive = true;
  /** Why it ended before it had loaded. It then began no job. */
  loadFailure: string | undefined;

  constructor(script: URL, setup: ThreadSetup, emit: (event: AppEvent) => void) {
    this.#worker = new Worker(script, { workerData: setup });
    let hasLoaded = false;
    this.#worker.on('message', (message: FromThread) => {
      if ('loaded' in message) return void (hasLoaded = true);
      if ('event' in message) return emit(message.event);
      this.#waiting.get(message.ticket)?.(message.reply);
      this.#waiting.delete(message.ticket);
    });
    let cause: unknown = new Error('the job was stopped');
    this.#worker.on('error', (error) => (cause = error));
    this.#exited = new Promise((resolve) => {
      this.#worker.once('exit', () => {
        this.alive = false;
        if (!hasLoaded) this.loadFailure = systemCode(cause) || 'no error code';
        this.#waiting.forEach((settle) => settle(hasLoaded ? { failure: failureData(cause) } : null));
        resolve();
      });
    });
  }

  /** Null if the thread could not load. */
  run(request: Request): Promise<Reply | null> {
    this.#worker.postMessage({ request } satisfies ToThread);
    return new Promise((resolve) => this.#waiting.set(request.ticket, resolve));
  }

  close(): Promise<void> {
    this.#worker.postMessage({ close: true } satisfies ToThread);
    return this.#exited;
  }
}
