import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Backup } from '#core/contract/upkeep';
import { Failure } from '#core/failure';
import { copyTables, tableKeysOf } from '#db/copy';
import { registryFacts, saveDocument } from '#db/queries/documents';
import { Registry } from '#db/registry';
import { flushToDisk, renameWithPatience, withScratchFile } from './disk.ts';

const KEPT = { daily: 14, 'before-upgrade': 5, 'before-restore': 10 };
type Reason = keyof typeof KEPT;

const BACKUP_NAME = /^(\d{4}-\d\d-\d\d)T(\d\d)(\d\d)(\d\d\.\d+)Z-([a-z-]+)\.sitecode$/;
const DAY_MS = 86_400_000;

export const timestamp = (): string => new Date().toISOString().replaceAll(':', '');

/** Version 1 did not mark its backups, so only their names give them away. */
export const isNamedAsBackup = (path: string): boolean =>
  BACKUP_NAME.test(basename(path)) || /^sitecode-\d{4}-\d\d-\d\d\.sitecode$/.test(basename(path));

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

/** Copies through the database, never the live file, marks the copy as a backup, and checks it. */
export async function writeVerifiedCopy(registry: Registry, path: string): Promise<void> {
  const { engine } = registry;
  if (engine.kind === 'sqlite') await engine.query('vacuum into ?', [path]);
  const copy = await Registry.open(path, {
    migrations: registry.migrations.slice(0, await engine.version(engine.query)),
  });
  try {
    if (engine.kind === 'postgres')
      await registry.snapshot((source) =>
        copy.write(async (target) => copyTables(source, target, undefined, await tableKeysOf(target))),
      );
    await copy.write(async (db) => {
      // A copy of a backup is as old as that backup.
      if (!(await registryFacts(db)).backup) await saveDocument(db, 'registry', 'backup', new Date().toISOString());
    });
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
      name.startsWith('unfinished-') &&
      (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity) < Date.now() - DAY_MS,
  );
  for (const name of [...surplus, ...abandoned]) rmSync(join(folder, name), { force: true });
}
