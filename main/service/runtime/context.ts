import type { AppEvent, CallName, CheckedInput, Result } from '#core/contract/contract';
import type { NamedFile, Sink } from '#core/report';
import type { Actor, NewEvent } from '#db/queries/events';
import type { WriteMode } from '#db/engines/engine';
import type { Db } from '#db/schema';
import type { Shutter } from './lock/shutter.ts';
import type { Workspace } from './workspace.ts';

/** One write transaction. Its events commit with it, or not at all. */
export interface Change {
  db: Db;
  record(...events: NewEvent[]): Promise<void>;
}

export interface Context {
  workspace: Workspace;
  shutter: Shutter;
  readonly actor: Actor;
  chooseFolder?: () => Promise<string | undefined>;
  /** Reads what has been committed. */
  readonly db: Db;
  write<T>(work: (change: Change) => Promise<T>, mode?: WriteMode): Promise<T>;
  /** Also the point at which a job gives way to other work, and at which it is cancelled. A total of 0 is an unknown one. */
  progress(done: number, total: number): Promise<void>;
  cancel(ticket: string): void;
  emit(event: AppEvent): void;
  /** Makes a file. It goes straight to the caller's sink if there is one, and comes back as bytes if not. */
  deliver(name: string, write: (sink: Sink) => Promise<unknown>): Promise<NamedFile>;
}

export type Handlers<Names extends CallName, Given = Context> = {
  [Name in Names]: (input: CheckedInput<Name>, context: Given) => Promise<Result<Name>>;
};

/** The calls whose names start with `Prefix.`. */
export type Topic<Prefix extends string> = Extract<CallName, `${Prefix}.${string}`>;
