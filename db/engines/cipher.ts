// A locked registry is a SQLCipher 4 file under a raw key: https://www.zetetic.net/sqlcipher/design/.
import { createDecipheriv, createHmac, hash, pbkdf2Sync } from 'node:crypto';
import { createRequire } from 'node:module';
import type Database from 'better-sqlite3';

/** 32 random bytes. */
export type DataKey = Uint8Array;

export const PAGE_BYTES = 16_384;
export const SALT_BYTES = 16;
const [IV_BYTES, MAC_BYTES] = [16, 64];
/** What the cipher keeps for itself at the end of every page. */
export const RESERVED_BYTES = IV_BYTES + MAC_BYTES;
const MARK = 'Sitecode';

export const keyIdOf = (key: DataKey): string => hash('sha256', Buffer.concat([Buffer.from(MARK), key])).slice(0, 16);

/**
 * The salt is the file's first 16 bytes, and is not encrypted. A random key needs no random salt, so Sitecode uses
 * it to say that the file is locked, and by which key.
 */
export const saltOf = (key: DataKey): Buffer => Buffer.concat([Buffer.from(MARK), Buffer.from(keyIdOf(key), 'hex')]);

export function keyIdIn(header: Uint8Array): string | null {
  const salt = Buffer.from(header.subarray(0, SALT_BYTES));
  return salt.length === SALT_BYTES && salt.toString('latin1').startsWith(MARK)
    ? salt.toString('hex', MARK.length)
    : null;
}

/** The cipher's library is loaded only here, so that a plain registry pays nothing for it. */
export function openLocked(path: string, key: DataKey, options: Database.Options): Database.Database {
  const WithCiphers = createRequire(import.meta.url)('better-sqlite3-multiple-ciphers') as typeof Database;
  const database = new WithCiphers(path, options) as Database.Database & { key(key: Buffer): void };
  for (const setting of ["cipher = 'sqlcipher'", 'legacy = 4', `legacy_page_size = ${PAGE_BYTES}`])
    database.pragma(setting);
  database.key(Buffer.from(`x'${Buffer.concat([key, saltOf(key)]).toString('hex')}'`));
  return database;
}

/** For reading a damaged file page by page. A page that fails its check comes back as zeros. */
export function pageDecrypter(key: DataKey): (page: Buffer, number: number) => Buffer {
  const macSalt = saltOf(key).map((byte) => byte ^ 0x3a);
  const macKey = pbkdf2Sync(key, macSalt, 2, 32, 'sha512');
  const [ivAt, macAt] = [PAGE_BYTES - RESERVED_BYTES, PAGE_BYTES - MAC_BYTES];
  return (page, number) => {
    const start = number === 1 ? SALT_BYTES : 0;
    const [plain, place] = [Buffer.alloc(PAGE_BYTES), Buffer.alloc(4)];
    place.writeUInt32LE(number);
    const mac = createHmac('sha512', macKey).update(page.subarray(start, macAt)).update(place).digest();
    if (mac.equals(page.subarray(macAt))) {
      const decipher = createDecipheriv('aes-256-cbc', key, page.subarray(ivAt, macAt)).setAutoPadding(false);
      decipher.update(page.subarray(start, ivAt)).copy(plain, start);
    }
    return plain;
  };
}
