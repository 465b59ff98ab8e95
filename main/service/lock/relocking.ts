import { chmodSync, existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf, refuse } from '#core/failure';
import { counted, listed } from '#core/text';
import { isPostgres } from '#db/engines/postgres-address';
import { recordEvents, type NewEvent } from '#db/queries/events';
import { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { saveLock, writeVerifiedCopy } from '../runtime/backup-files.ts';
import type { Context } from '../runtime/context.ts';
import { renameWithPatience, withScratchFile } from '../runtime/disk.ts';
import { keysOf, type Access } from '../runtime/lock/access.ts';
import { writeKeyFile } from '../runtime/lock/lock-files.ts';
import { realPath, secondFolderOf } from '../runtime/places.ts';
import type { Workspace } from '../runtime/workspace.ts';
import { Copies } from './copies.ts';

interface Relocking {
  present: Access | null;
  next: Access | null;
  /** Logs it, in the same transaction. */
  mark(db: Db): Promise<void>;
  /** Called once nothing stands in the way, with the one step that makes the change. */
  commit(step: () => unknown): Promise<void>;
  giveWay(): Promise<void>;
}

/** The file is never encrypted where it lies: a verified copy takes its place in one step. */
async function relockFile(path: string, { present, next, mark, commit, giveWay }: Relocking): Promise<void> {
  const changedAt = statSync(path).mtimeMs;
  // SQLite removes the journal when the last connection closes. Any other would go on writing to the old file.
  const assertAlone = (): void => {
    if (existsSync(`${path}-wal`) || statSync(path).mtimeMs !== changedAt)
      refuse(
        'Another Sitecode window or command has the registry open, so nothing was changed. Close it and try again.',
      );
  };
  assertAlone();
  await withScratchFile(dirname(path), async (fresh) => {
    await Registry.using(path, { key: present?.key }, (registry) =>
      writeVerifiedCopy(registry, fresh, next, mark, giveWay),
    );
    chmodSync(fresh, statSync(path).mode);
    assertAlone();
    await commit(() => {
      writeKeyFile(path, [present?.lock ?? [], next?.lock ?? []].flat());
      renameWithPatience(fresh, path);
    });
    writeKeyFile(path, next ? [next.lock] : []);
  });
}

function relockServer(address: string, { next, mark, commit }: Relocking): Promise<void> {
  return Registry.using(address, {}, (registry) =>
    commit(() => registry.write((db) => saveLock(db, next).then(() => mark(db)))),
  );
}

function absentFolder({ location, options }: Workspace, consequence: string): string[] {
  const second = secondFolderOf(location, options.dataFolder);
  return second && !existsSync(second.root) ? [`The second folder, ${second.root}, is not there. ${consequence}`] : [];
}

function stillReadable(workspace: Workspace): string[] {
  const { location, memory } = workspace;
  return [
    ...absentFolder(workspace, 'Its backups are locked when it next is.'),
    ...memory
      .movedTo(location)
      .filter((earlier) => isPostgres(earlier) || existsSync(earlier))
      .map((earlier) => `The copy left at ${earlier} and its backups are as they were. Delete them.`),
  ];
}

/** Turns the lock on or off, or changes its key, for the registry and its copies. Gives what it could not reach. */
export function relock(context: Context, next: Access | null, event: NewEvent | null): Promise<string[]> {
  const { workspace, progress } = context;
  const { keyring, address } = workspace;
  const present = keyring.access;
  const actor = { ...context.actor, operator: present ? context.actor.operator : (next?.operator ?? '') };
  const copies = new Copies(keysOf(present), next);
  const relocking: Relocking = {
    present,
    next,
    mark: (db) => recordEvents(db, actor, event ? [event] : []),
    giveWay: () => progress(0, 0),
    // If this is cut off between the two, the registry is the locked one, and its next unlocking locks the rest.
    async commit(step) {
      if (!next) copies.putInPlace();
      await step();
      keyring.access = next;
      if (next) copies.putInPlace();
    },
  };
  return workspace.whileClosed(async () => {
    try {
      await copies.prepare(workspace, progress);
      await (isPostgres(address) ? relockServer(address, relocking) : relockFile(realPath(address), relocking));
    } finally {
      copies.discard();
    }
    const { stillLocked } = copies;
    if (next) return stillReadable(workspace);
    const away = absentFolder(workspace, 'Its backups stay locked, so keep the recovery sheet.');
    if (stillLocked.length === 0) return away;
    return [
      ...away,
      `${counted(stillLocked.length, 'damaged copy', 'damaged copies')} could not be decrypted: ${listed(stillLocked)}. Keep the recovery sheet for as long as you keep them.`,
    ];
  });
}

/** Locks any copy that is still readable: one on a disk that was away, on another desk, or from a locking that was cut off. */
export async function lockStrayCopies({ workspace, progress }: Context): Promise<string[]> {
  const { access } = workspace.keyring;
  if (!access) return [];
  const copies = new Copies(keysOf(access), access);
  try {
    await copies.prepare(workspace, progress);
    copies.putInPlace();
    return [];
  } catch (error) {
    return [`Some backups may still be readable without the key. ${messageOf(error)}`];
  } finally {
    copies.discard();
  }
}
