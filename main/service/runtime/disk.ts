import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '#core/failure';
import { createPrivateFile, storageFailure } from '#db/engines/sqlite-file';

const PATIENCE_MS = 2000;
export const SCRATCH_PREFIX = 'unfinished-';

/** On Windows, a virus scanner that is reading a new file keeps it from being renamed for a moment. */
export function renameWithPatience(from: string, to: string): void {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    try {
      return renameSync(from, to);
    } catch (error) {
      if (process.platform !== 'win32' || !/^E(PERM|BUSY|ACCES)$/.test(systemCode(error)) || Date.now() > deadline)
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
    }
  }
}

export function flushToDisk(path: string): void {
  const file = openSync(path, 'r+');
  fsyncSync(file);
  closeSync(file);
}

export function newScratchFile(folder: string): string {
  const path = join(folder, SCRATCH_PREFIX + randomUUID());
  createPrivateFile(path);
  return path;
}

export function removeWithJournals(path: string): void {
  for (const suffix of ['', '-wal', '-shm', '-journal']) rmSync(path + suffix, { force: true });
}

/** Lends a private scratch file in the folder, and removes it afterwards. */
export async function withScratchFile<T>(folder: string, work: (path: string) => Promise<T>): Promise<T> {
  let path: string | undefined;
  try {
    return await work((path = newScratchFile(folder)));
  } catch (error) {
    throw storageFailure(error, folder);
  } finally {
    if (path) removeWithJournals(path);
  }
}
