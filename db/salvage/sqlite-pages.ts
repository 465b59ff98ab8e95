// Reads a SQLite file without SQLite, which gives up on a whole table at its first bad page.
// The layout is that of https://www.sqlite.org/fileformat2.html.
import { isUtf8 } from 'node:buffer';
import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { present } from '#core/collections';
import { systemCode } from '#core/failure';
import { PAGE_BYTES, pageDecrypter, RESERVED_BYTES, type DataKey } from '../engines/cipher.ts';

export type Value = null | bigint | string | Uint8Array;

/** A row of a table, or an entry of an index, whose last value is then its row's id. */
export interface Cell {
  rowId: bigint;
  values: Value[];
}

export interface Page {
  kind: 'table' | 'index';
  cells: Cell[];
  children: number[];
  /** False if some of its cells could not be read. */
  whole: boolean;
}

const FILE_HEADER = 100;
const SECTOR_BYTES = 512;
const [WAL_HEADER, FRAME_HEADER] = [32, 24];
const PAGE_TYPES: Record<number, { kind: Page['kind']; leaf: boolean }> = {
  2: { kind: 'index', leaf: false },
  5: { kind: 'table', leaf: false },
  10: { kind: 'index', leaf: true },
  13: { kind: 'table', leaf: true },
};
const INTEGER_BYTES = [0, 1, 2, 3, 4, 6, 8];

function varint(bytes: Buffer, start: number): [value: number, end: number] {
  let value = 0;
  for (let at = start; ; at++) {
    const byte = bytes.readUInt8(at);
    value = value * 128 + (byte & 0x7f);
    if (byte < 0x80) return [value, at + 1];
  }
}

function textOf(bytes: Buffer): string {
  if (!isUtf8(bytes) || bytes.includes(0)) throw new RangeError('Sitecode wrote no such text');
  return bytes.toString();
}

/** A disk loses sectors, not pages. A cell that runs into a wiped one would still read, with wrong values. */
function touchesWipedSector(page: Buffer, start: number, end: number): boolean {
  for (let at = start - (start % SECTOR_BYTES); at < end; at += SECTOR_BYTES)
    if (page.subarray(at, at + SECTOR_BYTES).every((byte) => byte === page[at] && (byte === 0 || byte === 0xff)))
      return true;
  return false;
}

function valuesOf(record: Buffer): Value[] {
  const [headerEnd, firstType] = varint(record, 0);
  const values: Value[] = [];
  let at = headerEnd;
  for (let type, next = firstType; next < headerEnd;) {
    [type, next] = varint(record, next);
    const size = type >= 12 ? (type - 12) >> 1 : (INTEGER_BYTES[type] ?? 0);
    if (type >= 12)
      values.push(type % 2 ? textOf(record.subarray(at, at + size)) : Buffer.from(record.subarray(at, at + size)));
    else if (size > 0) values.push(size === 8 ? record.readBigInt64BE(at) : BigInt(record.readIntBE(at, size)));
    else values.push(type === 0 ? null : BigInt(type - 8));
    at += size;
  }
  if (at !== record.length) throw new RangeError('the record does not fill its cell');
  return values;
}

/** The pages that the write-ahead log has committed, which are newer than the file's own. */
function loggedPages(path: string, pageBytes: number): Map<number, Buffer> {
  const log = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
  const committed = new Map<number, Buffer>();
  let pending: [number, Buffer][] = [];
  for (let at = WAL_HEADER; at + FRAME_HEADER + pageBytes <= log.length; at += FRAME_HEADER + pageBytes) {
    // A frame with another salt is left over from before the log was last reset.
    if (!log.subarray(at + 8, at + 16).equals(log.subarray(16, 24))) break;
    pending.push([log.readUInt32BE(at), log.subarray(at + FRAME_HEADER, at + FRAME_HEADER + pageBytes)]);
    if (log.readUInt32BE(at + 4) === 0) continue;
    for (const [number, bytes] of pending) committed.set(number, bytes);
    pending = [];
  }
  return committed;
}

function pageBytesOf(file: number): number {
  const header = Buffer.alloc(FILE_HEADER);
  try {
    readSync(file, header, 0, FILE_HEADER, 0);
  } catch (error) {
    if (systemCode(error) !== 'EIO') throw error;
  }
  const stated = header.readUInt16BE(16);
  // Without a header to go by, it is what Sitecode gives a new file.
  return header.includes('SQLite format 3') && stated >= 512 ? stated : PAGE_BYTES;
}

/** No SQLite connection of this process may have the file open: closing it here would drop that one's locks. */
export class PageFile {
  readonly count: number;
  readonly #file: number;
  readonly #size: number;
  readonly #usable: number;
  readonly #logged: Map<number, Buffer>;
  readonly #decrypt: ReturnType<typeof pageDecrypter> | null;

  constructor(path: string, key: DataKey | null) {
    this.#file = openSync(path, 'r');
    this.#size = pageBytesOf(this.#file);
    this.#usable = this.#size - (key ? RESERVED_BYTES : 0);
    this.#decrypt = key && pageDecrypter(key);
    this.#logged = loggedPages(`${path}-wal`, this.#size);
    const stored = Math.ceil(fstatSync(this.#file).size / this.#size);
    this.count = [...this.#logged.keys()].reduce((most, number) => Math.max(most, number), stored);
  }

  /** Null for a page that is not part of a table or an index, or no longer looks it. */
  page(number: number): Page | null {
    const bytes = this.#bytes(number);
    const start = number === 1 ? FILE_HEADER : 0;
    const type = PAGE_TYPES[bytes.readUInt8(start)];
    if (!type) return null;
    const page: Page = {
      kind: type.kind,
      cells: [],
      children: type.leaf ? [] : [bytes.readUInt32BE(start + 8)],
      whole: true,
    };
    for (let index = 0; index < bytes.readUInt16BE(start + 3); index++) {
      try {
        const at = bytes.readUInt16BE(start + (type.leaf ? 8 : 12) + 2 * index);
        if (!type.leaf) page.children.push(bytes.readUInt32BE(at));
        if (type.leaf || type.kind === 'index') page.cells.push(this.#cell(bytes, type.leaf ? at : at + 4, type.kind));
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        page.whole = false;
      }
    }
    return page;
  }

  /** They may still hold rows that were deleted long ago. */
  freePages(): Set<number> {
    const free = new Set<number>();
    for (let trunk = this.#bytes(1).readUInt32BE(32); trunk > 0 && trunk <= this.count && !free.has(trunk);) {
      const bytes = this.#bytes(trunk);
      free.add(trunk);
      for (let index = 0; index < Math.min(bytes.readUInt32BE(4), this.#usable / 4 - 2); index++)
        free.add(bytes.readUInt32BE(8 + 4 * index));
      trunk = bytes.readUInt32BE(0);
    }
    return free;
  }

  close(): void {
    closeSync(this.#file);
  }

  /** A sector that the disk cannot read counts as an empty one. */
  #bytes(number: number): Buffer {
    const bytes = this.#logged.get(number) ?? Buffer.alloc(this.#size);
    try {
      if (number > 0 && !this.#logged.has(number))
        readSync(this.#file, bytes, 0, this.#size, (number - 1) * this.#size);
    } catch (error) {
      if (systemCode(error) !== 'EIO') throw error;
    }
    return this.#decrypt?.(bytes, number) ?? bytes;
  }

  #cell(page: Buffer, start: number, kind: Page['kind']): Cell {
    const [size, afterSize] = varint(page, start);
    const [rowId, at] = kind === 'table' ? varint(page, afterSize) : [0, afterSize];
    const most = kind === 'table' ? this.#usable - 35 : Math.floor(((this.#usable - 12) * 64) / 255) - 23;
    const least = Math.floor(((this.#usable - 12) * 32) / 255) - 23;
    const surplus = least + ((size - least) % (this.#usable - 4));
    const local = size <= most ? size : surplus <= most ? surplus : least;
    if (size > this.count * this.#size) throw new RangeError('the cell is larger than the file');
    if (touchesWipedSector(page, start, at + local)) throw new RangeError('part of the cell is lost');
    const parts = [page.subarray(at, at + local)];
    for (let left = size - local, next = left && page.readUInt32BE(at + local); left > 0; left -= this.#usable - 4) {
      const overflow = this.#bytes(next);
      if (!overflow.some((byte) => byte !== 0)) throw new RangeError('the rest of the cell is lost');
      parts.push(overflow.subarray(4, 4 + left));
      next = overflow.readUInt32BE(0);
    }
    const values = valuesOf(parts.length === 1 ? present(parts[0]) : Buffer.concat(parts));
    return { rowId: kind === 'table' ? BigInt(rowId) : (values.at(-1) as bigint), values };
  }
}
