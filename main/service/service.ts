import { randomUUID } from 'node:crypto';
import { hostname, userInfo } from 'node:os';
import { setImmediate as giveWay } from 'node:timers/promises';
import { CONTRACT, type AppEvent, type CallName, type Input, type Request, type Result } from '#core/contract/contract';
import { validated } from '#core/contract/validate';
import { Failure, refuse, replyFrom, unwrap, type Reply } from '#core/failure';
import { allows, withArticle } from '#core/lock/roles';
import type { Sink } from '#core/report';
import { recordEvents, type Actor } from '#db/queries/events';
import type { DeskContext } from './desk/context.ts';
import { Station } from './desk/station.ts';
import { HANDLERS } from './handlers.ts';
import { JobThread } from './runtime/job-thread.ts';
import { Shutter } from './runtime/lock/shutter.ts';
import { isDamage } from './runtime/standing.ts';
import { Workspace, type WorkspaceOptions } from './runtime/workspace.ts';
import { backUpFirstDay, startWatch } from './watch.ts';

export interface ServiceOptions extends WorkspaceOptions {
  actor?: Actor;
  /** The script of the job thread. Without one, jobs run on the caller's thread. */
  jobWorker?: URL;
  /** The host's own dialog, where it has one. */
  chooseFolder?(): Promise<string | undefined>;
  /** Told of each call's name, duration and failure code, and never its data. */
  log?(line: string): void;
}

export interface CallOptions {
  ticket?: string;
  sink?: Sink;
}

const PROGRESS_MS = 80;
/** If the job thread finds that these need a key or a new file, they are run again on the main thread. */
const RECOVERIES: CallName[] = ['backups.preview', 'backups.restore', 'registry.goOn'];
/** These wait for the lock to close, so it must not wait for them. */
const CLOSES_THE_LOCK: CallName[] = ['lock.now', 'lock.unlock'];

function thisDesk(): Actor {
  try {
    return { operator: userInfo().username, workstation: hostname() };
  } catch {
    return { operator: 'unknown', workstation: hostname() };
  }
}

/** For the log, which must not get a message: it may hold a card number or a name. */
function kindOf(error: unknown): string {
  if (error instanceof Failure) return error.code;
  return `internal ${error instanceof Error ? error.stack?.match(/^ +at .*/m)?.[0] : ''}`;
}

/** Answers the contract. Every host is a thin layer over one of these. */
export class Service {
  readonly workspace: Workspace;
  readonly station: Station;
  readonly shutter: Shutter;
  readonly #options: ServiceOptions;
  readonly #actor: Actor;
  readonly #listeners = new Set<(event: AppEvent) => void>();
  readonly #running = new Map<string, { name: CallName; cancelled: boolean; done: Promise<unknown> }>();
  #stopWatching: (() => void) | undefined;
  #thread: JobThread | null = null;
  #jobWorker: URL | undefined;

  constructor(options: ServiceOptions) {
    this.#options = options;
    this.#jobWorker = options.jobWorker;
    this.#actor = options.actor ?? thisDesk();
    this.workspace = new Workspace(options);
    this.station = new Station((status) => this.emit({ name: 'device.changed', data: status }));
    this.shutter = new Shutter(this.workspace, () => this.#windDown());
    this.workspace.onClose = async () => {
      await this.#thread?.close();
      this.#thread = null;
    };
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: AppEvent): void {
    const isOfACard = event.name.startsWith('verify.');
    if (isOfACard && (this.shutter.isClosing || this.workspace.isLocked)) return;
    // A guard who only scans cards never touches the keyboard.
    if (event.name === 'verify.scanned') this.shutter.stayAwake();
    this.#listeners.forEach((listener) => listener(event));
  }

  /** For a request that came from a page, and so may be anything. */
  request(request: Request): Promise<Reply> {
    return replyFrom(() => {
      if (!Object.hasOwn(CONTRACT, request.name)) refuse('Sitecode has no such call.');
      return this.call(request.name as CallName, request.input as never, { ticket: String(request.ticket) });
    });
  }

  async call<Name extends CallName>(
    name: Name,
    input: Input<Name>,
    { ticket = randomUUID(), sink }: CallOptions = {},
  ): Promise<Result<Name>> {
    const started = Date.now();
    const done = this.#dispatch(name, input, ticket, sink);
    this.#running.set(ticket, { name, cancelled: false, done: done.catch(() => undefined) });
    try {
      const result = (await done) as Result<Name>;
      if (CONTRACT[name].job) this.#options.log?.(`${name} took ${Date.now() - started} ms`);
      return result;
    } catch (error) {
      this.#options.log?.(`${name} failed: ${kindOf(error)}`);
      if (isDamage(error) && !this.workspace.failure && !this.#isDamaged()) {
        this.workspace.noteDamage('Part of its file cannot be read.');
        this.emit({ name: 'registry.changed', data: null });
      }
      throw error;
    } finally {
      this.#running.delete(ticket);
    }
  }

  /** For an open app, as opposed to one command. */
  keepWatch(): void {
    this.#stopWatching = startWatch(this);
  }

  async close(): Promise<void> {
    const stopWatching = this.#stopWatching;
    this.#stopWatching = undefined;
    stopWatching?.();
    const running = [...this.#running.values()];
    running.forEach((call) => (call.cancelled = true));
    await this.station.close();
    await this.#thread?.close();
    await Promise.all(running.map((call) => call.done));
    this.#jobWorker = undefined;
    if (stopWatching) await backUpFirstDay(this);
    await this.workspace.close();
  }

  async #dispatch(name: CallName, input: unknown, ticket: string, sink: Sink | undefined): Promise<unknown> {
    const checked = validated(CONTRACT[name].input, input);
    // Other calls wait while the file is being replaced, and that work too can be cancelled.
    if (name !== 'jobs.cancel') await this.workspace.ensureOpen();
    this.#assertAllowed(name);
    const { dataFolder, trustsPaths, demo } = this.#options;
    const jobWorker = this.#jobWorker;
    const handler = HANDLERS[name] as (input: unknown, context: DeskContext) => Promise<unknown>;
    const runHere = (): Promise<unknown> => handler(checked, this.#context(ticket, sink));
    // A damaged file is read and replaced from this thread, which can close the other one's connection first.
    if (!CONTRACT[name].job || !jobWorker || this.workspace.failure || this.#isDamaged()) return runHere();
    if (!this.#thread?.alive)
      this.#thread = new JobThread(
        jobWorker,
        {
          dataFolder,
          trustsPaths,
          demo,
          location: this.workspace.address,
          actor: this.#actor,
          givenAccess: this.workspace.keyring.access,
        },
        (event) => this.emit(event),
      );
    const thread = this.#thread;
    const reply = await thread.run({ name, input: checked, ticket });
    if (!reply) {
      this.#options.log?.(`the job thread could not load (${thread.loadFailure}), so jobs run on the main thread`);
      this.#jobWorker = undefined;
      return this.#dispatch(name, input, ticket, sink);
    }
    const code = 'failure' in reply && reply.failure.code;
    const needsThisThread = code === 'locked' || (code === 'damaged' && this.#isDamaged());
    if (!needsThisThread || !RECOVERIES.includes(name)) return unwrap(reply);
    await this.workspace.ensureOpen();
    return runHere();
  }

  #assertAllowed(name: CallName): void {
    const { needs } = CONTRACT[name];
    const { keyring, failure, isLocked } = this.workspace;
    if (needs === 'anyone') return;
    if (isLocked) throw failure;
    if (this.shutter.isClosing)
      throw new Failure('locked', 'The registry has just been locked. Unlock it to carry on.');
    if (!allows(keyring.role, needs))
      refuse(
        `Only ${withArticle(needs)} may do this, and ${keyring.operator ?? 'this login'} is ${withArticle(keyring.role)}. Nothing was changed.`,
      );
  }

  async #windDown(): Promise<void> {
    this.emit({ name: 'lock.closed', data: null });
    const running = [...this.#running.values()].filter(({ name }) => !CLOSES_THE_LOCK.includes(name));
    this.station.stopRepeating();
    await Promise.all(running.map((call) => call.done));
    this.station.keys.clear();
  }

  #isDamaged(): boolean {
    return this.workspace.memory.of(this.workspace.location)?.damage !== undefined;
  }

  #context(ticket: string, sink: Sink | undefined): DeskContext {
    const { workspace, station, shutter } = this;
    const actor = (): Actor => ({ ...this.#actor, operator: workspace.keyring.operator ?? this.#actor.operator });
    let reportedAt = Date.now();
    return {
      workspace,
      station,
      shutter,
      get actor() {
        return actor();
      },
      chooseFolder: this.#options.chooseFolder,
      get db() {
        return workspace.registry.read;
      },
      emit: (event) => this.emit(event),
      write: async (work, mode) => {
        const result = await workspace.write(
          (db) => work({ db, record: (...events) => recordEvents(db, actor(), events) }),
          mode,
        );
        shutter.stayAwake();
        this.emit({ name: 'registry.changed', data: null });
        return result;
      },
      progress: async (done, total) => {
        await giveWay();
        if (this.#running.get(ticket)?.cancelled) throw new Failure('cancelled', 'Cancelled. Nothing was changed.');
        if (Date.now() - reportedAt < PROGRESS_MS) return;
        reportedAt = Date.now();
        this.emit({ name: 'job.progress', data: { ticket, done, total } });
      },
      cancel: (target) => {
        const call = this.#running.get(target);
        if (call) call.cancelled = true;
        if (this.#thread?.alive)
          void this.#thread.run({ name: 'jobs.cancel', input: { ticket: target }, ticket: randomUUID() });
      },
      deliver: async (name, write) => {
        const chunks: Uint8Array[] = [];
        await write(sink ?? ((bytes) => void chunks.push(bytes)));
        // A plain array, because a Buffer can share its memory with unrelated data.
        return { name, bytes: new Uint8Array(Buffer.concat(chunks)) };
      },
    };
  }
}
