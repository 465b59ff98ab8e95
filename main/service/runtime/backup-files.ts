import { existsSync, lstatSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Backup } from '#core/contract/upkeep';
import { Failure, refuse, systemCode } from '#core/failure';
import { copyTables, tableKeysOf } from '#db/copy';
import { keyIdOf, type DataKey } from '#db/engines/cipher';
import { deleteDocument, registryFacts, saveDocument } from '#db/queries/documents';
import { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { flushToDisk, renameWithPatience, SCRATCH_PREFIX, withScratchFile } from './disk.ts';
import { appendTrailer } from './lock/lock-files.ts';
import type { Lock } from './lock/lock.ts';

const KEPT = { daily: 14, 'before-upgrade': 5, 'before-restore': 10 };
type Reason = keyof typeof KEPT;

export const BACKUP_NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)(\d\d)(\d\d\.\d+)Z-([a-z-]+)\.sitecode$/;
const DAY_MS = 86_400_000;

export const timestamp = (): string => new Date().toISOString().replaceAll(':', '');

/** Newest first. */
export function listBackups(folder: string): Backup[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .sort()
    .reverse()
    .flatMap((name) => {
      const [, day, hours, minutes, seconds, reason] = BACKUP_NAME.exec(name) ?? [];
      return reason
        ? [
            {
              name,
              reason,
              at: `${day}T${hours}:${minutes}:${seconds}Z`,
              bytes: statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0,
            },
          ]
        : [];
    });
}

/** Null for a folder that cannot be read. */
export function readableBackups(folder: string): Backup[] | null {
  try {
    // A link that leads nowhere is there, and what it stood for is not.
    if (!lstatSync(folder, { throwIfNoEntry: false })) return [];
    return existsSync(folder) ? listBackups(folder) : null;
  } catch (error) {
    if (systemCode(error)) return null;
    throw error;
  }
}

/** What a copy is encrypted under. Null for a plain one. */
export type Sealing = { key: DataKey; lock: Lock } | null;

export function saveLock(db: Db, under: Sealing): Promise<void> {
  return under
    ? saveDocument(db, 'registry', 'lock', JSON.stringify(under.lock))
    : deleteDocument(db, 'registry', 'lock');
}

/** Copies through the database, never the live file, lets `mark` add to the copy, and checks it. */
export async function writeVerifiedCopy(
  registry: Registry,
  path: string,
  under: Sealing,
  mark: (db: Db) => Promise<unknown>,
  giveWay?: () => Promise<void>,
): Promise<void> {
  const { engine } = registry;
  const key = under?.key ?? null;
  // SQLite's own copy is the quicker, but keeps the key that the file has.
  const isAlike = engine.kind === 'sqlite' && (registry.key && keyIdOf(registry.key)) === (key && keyIdOf(key));
  if (isAlike) await engine.query('vacuum into ?', [path]);
  const migrations = registry.migrations.slice(0, await engine.version(engine.query));
  const copy = await Registry.open(path, { migrations, key });
  try {
    await copy.write(async (target) => {
      if (!isAlike)
        await registry.snapshot(async (source) => copyTables(source, target, giveWay, await tableKeysOf(target)));
      await saveLock(target, under);
      await mark(target);
    });
    const [problem] = await copy.engine.damage();
    if (problem)
      throw new Failure(
        'damaged',
        `The copy did not verify, so the registry itself is damaged. ${problem} Restore the last good backup.`,
      );
  } finally {
    await copy.close();
  }
  flushToDisk(path);
}

export function finishBackup(path: string, under: Sealing): void {
  if (under) appendTrailer(path, under.lock);
  flushToDisk(path);
}

export async function writeBackup(registry: Registry, path: string, under: Sealing): Promise<void> {
  const { backup, lock } = await registryFacts(registry.read);
  if (lock && !under) refuse('The registry is locked, so no backup is made until an administrator has unlocked it.');
  // A copy of a backup is as old as that backup.
  await writeVerifiedCopy(registry, path, under, (db) =>
    saveDocument(db, 'registry', 'backup', backup ?? new Date().toISOString()),
  );
  finishBackup(path, under);
}

/** A backup gets its name only once it is proved, so a bad one never pushes a good one out. */
export async function backUpInto(folder: string, registry: Registry, reason: Reason, under: Sealing): Promise<string> {
  const path = join(folder, `${timestamp()}-${reason}.sitecode`);
  await withScratchFile(folder, async (scratch) => {
    await writeBackup(registry, scratch, under);
    renameWithPatience(scratch, path);
  });
  prune(folder, reason);
  return path;
}

/** A backup dated ahead of the clock is neither counted nor removed, since nobody can say how old it is. */
export function prune(folder: string, reason: Reason): void {
  const now = new Date().toISOString();
  const surplus = listBackups(folder)
    .filter((backup) => backup.reason === reason && backup.at <= now)
    .slice(KEPT[reason])
    .map(({ name }) => name);
  const abandoned = readdirSync(folder).filter(
    (name) =>
      name.startsWith(SCRATCH_PREFIX) &&
      (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < Date.now() - DAY_MS,
  );
  for (const name of [...surplus, ...abandoned]) rmSync(join(folder, name), { force: true });
}
