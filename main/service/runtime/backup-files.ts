import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Backup } from '#core/contract/upkeep';
import { Failure } from '#core/failure';
import { copyTables } from '#db/copy';
import { isPostgres } from '#db/engines/postgres-address';
import { createPrivateFile, storageFailure } from '#db/engines/sqlite-file';
import { Registry } from '#db/registry';

const KEPT = { daily: 14, 'before-upgrade': 5, 'before-restore': 10 };
type Reason = keyof typeof KEPT;

const BACKUP_NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)(\d\d)(\d\d\.\d+)Z-([a-z-]+)\.sitecode$/;
const DAY_MS = 86_400_000;

export const timestamp = (): string => new Date().toISOString().replaceAll(':', '');

export function backupFolderOf(location: string, dataFolder: string): string {
  return isPostgres(location)
    ? join(
        dataFolder,
        'backups',
        location
          .replace(/^\w+:\/\//, '')
          .replace(/\W+/g, '-')
          .slice(0, 120),
      )
    : `${location}.backups`;
}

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

export function flushToDisk(path: string): void {
  const file = openSync(path, 'r+');
  fsyncSync(file);
  closeSync(file);
}

/** Lends a private scratch file in the folder, and removes it and SQLite's journals afterwards. */
export async function withScratchFile<T>(folder: string, work: (path: string) => Promise<T>): Promise<T> {
  const path = join(folder, `unfinished-${randomUUID()}`);
  try {
    createPrivateFile(path);
    return await work(path);
  } catch (error) {
    throw storageFailure(error, folder);
  } finally {
    for (const suffix of ['', '-wal', '-shm', '-journal']) if (existsSync(path + suffix)) rmSync(path + suffix);
  }
}

/** Copies through the database, never the live file, then opens the copy to prove it. */
export async function writeVerifiedCopy(registry: Registry, path: string): Promise<void> {
  const { engine } = registry;
  if (engine.kind === 'sqlite') await engine.query('vacuum into ?', [path]);
  const copy = await Registry.open(path, {
    migrations: registry.migrations.slice(0, await engine.version(engine.query)),
  });
  try {
    if (engine.kind === 'postgres')
      await registry.snapshot((source) => copy.write((target) => copyTables(source, target)));
    const [problem] = await copy.engine.damage();
    if (problem)
      throw new Failure(
        'damaged',
        `The backup did not verify, so the registry itself is damaged. ${problem} Restore the last good backup.`,
      );
  } finally {
    await copy.close();
  }
  flushToDisk(path);
}

/** A backup gets its name only once it is proved, so a bad one never pushes a good one out. */
export async function backUpInto(folder: string, registry: Registry, reason: Reason): Promise<string> {
  const path = join(folder, `${timestamp()}-${reason}.sitecode`);
  await withScratchFile(folder, async (scratch) => {
    await writeVerifiedCopy(registry, scratch);
    renameSync(scratch, path);
  });
  const surplus = listBackups(folder)
    .filter((backup) => backup.reason === reason)
    .slice(KEPT[reason])
    .map(({ name }) => name);
  const abandoned = readdirSync(folder).filter(
    (name) =>
      name.startsWith('unfinished-') &&
      (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < Date.now() - DAY_MS,
  );
  for (const name of [...surplus, ...abandoned]) rmSync(join(folder, name), { force: true });
  return path;
}
