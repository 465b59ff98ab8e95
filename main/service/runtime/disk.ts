import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '#core/failure';
import { createPrivateFile, storageFailure } from '#db/engines/sqlite-file';

const PATIENCE_MS = 2000;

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
