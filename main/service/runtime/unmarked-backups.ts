import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { isPostgres } from '#db/engines/postgres-address';
import { saveDocument } from '#db/queries/documents';
import { isOutgrownBy } from '#db/queries/events';
import { Registry } from '#db/registry';
import { BACKUP_NAME } from './backup-files.ts';
import { samePlace, type DeskMemory } from './desk-memory.ts';
import { readSettings } from './desk-settings.ts';
import { headerOf } from './lock/lock-files.ts';
import { defaultRegistry } from './places.ts';

const EXPORT_NAME = /^sitecode-\d{4}-\d\d-\d\d\.sitecode$/;

/** Only registries that this desk has not yet opened need asking: it remembers the others. */
async function isBehindOwnRegistry(
  { engine, read }: Registry,
  dataFolder: string,
  memory: DeskMemory,
): Promise<boolean> {
  for (const own of [defaultRegistry(dataFolder), ...readSettings(dataFolder).registries]) {
    if (isPostgres(own) || samePlace(own, engine.location) || memory.of(own)?.seen || !headerOf(own).isPlain) continue;
    if (await Registry.using(own, { asItIs: true }, (other) => isOutgrownBy(read, other.read)).catch(() => false))
      return true;
  }
  return false;
}

/** Version 1 did not mark its backups. One gives itself away by its name, or by being the past of this desk's own registry. */
export async function markIfBackup(registry: Registry, dataFolder: string, memory: DeskMemory): Promise<void> {
  const { kind, location } = registry.engine;
  if (kind !== 'sqlite' || memory.of(location)?.seen) return;
  const isNamedSo = [BACKUP_NAME, EXPORT_NAME].some((name) => name.test(basename(location)));
  if (isNamedSo || (await isBehindOwnRegistry(registry, dataFolder, memory)))
    await registry.write((db) => saveDocument(db, 'registry', 'backup', statSync(location).mtime.toISOString()));
}
