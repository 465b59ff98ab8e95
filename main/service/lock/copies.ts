import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Failure, systemCode } from '#core/failure';
import { listed } from '#core/text';
import { keyIdOf, SALT_BYTES, saltOf, type DataKey } from '#db/engines/cipher';
import { isPostgres } from '#db/engines/postgres-address';
import { isGone, storageFailure } from '#db/engines/sqlite-file';
import { Registry } from '#db/registry';
import { finishBackup, writeVerifiedCopy, type Sealing } from '../runtime/backup-files.ts';
import {
  flushToDisk,
  newScratchFile,
  removeWithJournals,
  renameWithPatience,
  SCRATCH_PREFIX,
} from '../runtime/disk.ts';
import { headerOf } from '../runtime/lock/lock-files.ts';
import { backupFolderOf, realPath, secondFolderOf } from '../runtime/places.ts';
import { seal, unseal } from '../runtime/sealing.ts';
import type { Workspace } from '../runtime/workspace.ts';

const SEALED = '.sealed';

const pathsIn = (folder: string): string[] =>
  (existsSync(folder) ? readdirSync(folder) : []).sort().map((name) => join(folder, name));
const startingWith = (start: string): string[] => pathsIn(dirname(start)).filter((path) => path.startsWith(start));
const isScratch = (path: string): boolean => basename(path).startsWith(SCRATCH_PREFIX);

/** Every file that Sitecode has copied this registry into, on this desk. */
function copiesOf({ location, memory, options }: Workspace): string[] {
  const backupFolders = memory.addressesOf(location).flatMap((address) => {
    const [first, second] = [backupFolderOf(address, options.dataFolder), secondFolderOf(address, options.dataFolder)];
    return [first, ...startingWith(`${first}-until-`), ...(second ? [second.own] : [])];
  });
  const file = isPostgres(location) ? [] : [realPath(location)];
  const paths = [
    ...backupFolders.flatMap(pathsIn).filter((path) => isScratch(path) || basename(path).includes('.sitecode')),
    ...file.flatMap((path) => startingWith(`${path}.damaged-`)),
    ...[options.dataFolder, ...file.map(dirname)].flatMap(pathsIn).filter(isScratch),
  ];
  return [...new Set(paths)];
}

/** A server's issuers and verifiers have no key, so their desks cannot lock the backups that they made before. */
export function readableBackupsWarning(workspace: Workspace): string | null {
  const plain = copiesOf(workspace).filter((path) => path.endsWith('.sitecode') && headerOf(path).isPlain);
  if (plain.length === 0) return null;
  const folders = listed([...new Set(plain.map(dirname))]);
  return `The registry is locked, but this desk has older backups that anyone can read. Have an administrator connect from it once, or delete ${folders}.`;
}

/** Brings the registry's backups and saved copies under a key, or out from under one. All are made ready, then all put in place. */
export class Copies {
  /** They are damaged, so they could not be decrypted. */
  readonly stillLocked: string[] = [];
  readonly #keys: Map<string, DataKey>;
  readonly #next: Sealing;
  readonly #ready: { old: string; fresh: string; name: string }[] = [];

  constructor(keys: readonly DataKey[], next: Sealing) {
    this.#keys = new Map(keys.map((key) => [keyIdOf(key), key]));
    this.#next = next;
  }

  async prepare(workspace: Workspace, progress: (done: number, total: number) => Promise<void>): Promise<void> {
    const paths = copiesOf(workspace);
    for (const [done, path] of paths.entries()) {
      try {
        if (this.#needsWork(path)) await this.#convert(path, () => progress(done, paths.length + 1));
      } catch (error) {
        // Another process has pruned it, or finished with it.
        if (systemCode(error) !== 'ENOENT') throw storageFailure(error, path);
      }
    }
  }

  putInPlace(): void {
    for (const { old, fresh, name } of this.#ready) {
      renameWithPatience(fresh, name);
      if (old !== name) rmSync(old, { force: true });
    }
  }

  discard(): void {
    for (const { fresh } of this.#ready) removeWithJournals(fresh);
  }

  /** A journal has no header of its own, so it goes by its database's. */
  #needsWork(path: string): boolean {
    if (isGone(path) || !statSync(path).isFile() || path.endsWith('-shm')) return false;
    const database = path.replace(/-(wal|journal)$/, '');
    const { keyId } = headerOf(database);
    // Another process's scratch file can have its first page only in the journal.
    if (isScratch(path) && database !== path && existsSync(database)) return false;
    if (keyId === null) return this.#next !== null;
    return keyId !== this.#next?.lock.keyId && this.#keys.has(keyId);
  }

  async #convert(path: string, giveWay: () => Promise<void>): Promise<void> {
    if (isScratch(path)) return removeWithJournals(path);
    const key = this.#keys.get(headerOf(path).keyId ?? '') ?? null;
    if (path.endsWith('.sitecode') && (await this.#copyRows(path, key, giveWay))) return;

    // What cannot be read as a registry may still hold names, and may be somebody's last hope. It is sealed as it is.
    const next = this.#next;
    const wasSealed = key !== null && path.endsWith(SEALED);
    const bytes = wasSealed ? unseal(key, readFileSync(path).subarray(SALT_BYTES)) : next && readFileSync(path);
    if (!bytes) return void this.stillLocked.push(path);
    const name = (wasSealed ? path.slice(0, -SEALED.length) : path) + (next ? SEALED : '');
    const fresh = newScratchFile(dirname(path));
    this.#ready.push({ old: path, fresh, name });
    writeFileSync(fresh, next ? Buffer.concat([saltOf(next.key), seal(next.key, bytes)]) : bytes);
    flushToDisk(fresh);
  }

  /** False if the backup is too damaged for that. */
  async #copyRows(path: string, key: DataKey | null, giveWay: () => Promise<void>): Promise<boolean> {
    const fresh = newScratchFile(dirname(path));
    try {
      await Registry.using(path, { key, asItIs: true }, (backup) =>
        writeVerifiedCopy(backup, fresh, this.#next, async () => undefined, giveWay),
      );
      finishBackup(fresh, this.#next);
      this.#ready.push({ old: path, fresh, name: path });
      return true;
    } catch (error) {
      removeWithJournals(fresh);
      const isOfTheDisk =
        error instanceof Failure ? ['storage', 'cancelled'].includes(error.code) : /^E/.test(systemCode(error));
      if (isOfTheDisk) throw error;
      return false;
    }
  }
}
