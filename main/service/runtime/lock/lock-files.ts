// Where a lock lies outside the encrypted file: in a key file beside a live registry, and at the end of a backup.
import { appendFileSync, chmodSync, closeSync, existsSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { systemCode } from '#core/failure';
import { keyIdIn, SALT_BYTES } from '#db/engines/cipher';
import { isGone } from '#db/engines/sqlite-file';
import { readJson, writePrivateJson } from '../desk-settings.ts';
import { flushToDisk } from '../disk.ts';
import { realPath } from '../places.ts';
import { lockSchema, parseLock, type Lock } from './lock.ts';

const TRAILER_MARK = '\nSitecode lock\n';
const LARGEST_TRAILER = 2 ** 20;

/** No SQLite connection of this process may have the file open: closing it here would drop that one's locks. */
function readPart(path: string, start: number, length: number): Buffer {
  const [file, bytes] = [openSync(path, 'r'), Buffer.alloc(length)];
  try {
    return bytes.subarray(0, readSync(file, bytes, 0, length, start));
  } catch (error) {
    if (systemCode(error) === 'EIO') return bytes;
    throw error;
  } finally {
    closeSync(file);
  }
}

/** A file that is missing, empty or damaged at its start is neither plain nor under any key. */
export function headerOf(path: string): { isPlain: boolean; keyId: string | null } {
  const header = isGone(path) ? Buffer.alloc(0) : readPart(path, 0, SALT_BYTES);
  return { isPlain: header.includes('SQLite format 3'), keyId: keyIdIn(header) };
}

/** SQLite ignores what follows its last page, so a backup and a passphrase are enough on another computer. */
export const appendTrailer = (path: string, lock: Lock): void =>
  appendFileSync(path, TRAILER_MARK + JSON.stringify(lock));

export function trailerIn(bytes: Uint8Array): Lock | null {
  const end = Buffer.from(bytes.subarray(-LARGEST_TRAILER));
  const at = end.lastIndexOf(TRAILER_MARK);
  return at < 0 ? null : parseLock(end.toString('utf8', at + TRAILER_MARK.length));
}

export function trailerOf(path: string): Lock | null {
  if (isGone(path)) return null;
  return trailerIn(readPart(path, Math.max(0, statSync(path).size - LARGEST_TRAILER), LARGEST_TRAILER));
}

const keyFileOf = (registry: string): string => `${realPath(registry)}.keys`;

/** It holds two locks while the key is changing, and the registry's header says which one applies. */
export function readKeyFile(registry: string): Lock[] {
  try {
    return lockSchema.array().parse(readJson(keyFileOf(registry)));
  } catch {
    return [];
  }
}

export function writeKeyFile(registry: string, locks: readonly Lock[]): void {
  const path = keyFileOf(registry);
  if (locks.length === 0) return rmSync(path, { force: true });
  writePrivateJson(dirname(path), basename(path), locks);
  flushToDisk(path);
  // Every login that shares the registry needs its key file too.
  if (existsSync(registry)) chmodSync(path, statSync(registry).mode);
}
