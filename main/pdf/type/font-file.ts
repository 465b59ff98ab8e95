import { create, type Font } from 'fontkit';

/** Gives exactly the bytes asked for, or throws. */
export type ReadBytes = (offset: number, length: number) => Buffer;
export type Tables = Map<string, { offset: number; length: number }>;

const [HEADER_BYTES, ENTRY_BYTES] = [12, 16];
const SUMMARY_TABLES = ['OS/2', 'cmap', 'head', 'name'];

/** Where each table lies, for each font in a TrueType or OpenType file. */
export function tablesIn(read: ReadBytes): Tables[] {
  const header = read(0, HEADER_BYTES);
  const isCollection = header.toString('latin1', 0, 4) === 'ttcf';
  const starts = isCollection
    ? Array.from({ length: header.readUInt16BE(10) }, (_, index) => read(HEADER_BYTES + 4 * index, 4).readUInt32BE())
    : [0];
  return starts.map((start) => {
    const entries = read(start + HEADER_BYTES, read(start + 4, 2).readUInt16BE() * ENTRY_BYTES);
    const tables: Tables = new Map();
    for (let at = 0; at < entries.length; at += ENTRY_BYTES)
      tables.set(entries.toString('latin1', at, at + 4), {
        offset: entries.readUInt32BE(at + 8),
        length: entries.readUInt32BE(at + 12),
      });
    return tables;
  });
}

/** A PDF takes plain outlines, and not colour or bitmap glyphs. */
export const hasPlainOutlines = (tables: Tables): boolean =>
  (tables.has('glyf') || tables.has('CFF ')) && !['COLR', 'sbix', 'CBDT'].some((tag) => tables.has(tag));

export function mayBeEmbedded(font: Font): boolean {
  const licence = (font['OS/2'] as Font['OS/2'] | undefined)?.fsType;
  // Of several permissions, the least strict counts.
  return !licence || !(licence.bitmapOnly || (licence.noEmbedding && !licence.viewOnly && !licence.editable));
}

/** A font of only its names, style and character map, which are a small part of a large file. */
export function summaryOf(tables: Tables, read: ReadBytes): Font {
  const kept = [...tables].filter(([tag]) => SUMMARY_TABLES.includes(tag));
  const directory = Buffer.alloc(HEADER_BYTES + kept.length * ENTRY_BYTES);
  directory.write('true');
  directory.writeUInt16BE(kept.length, 4);
  let end = directory.length;
  const bodies = kept.map(([tag, { offset, length }], index) => {
    const at = HEADER_BYTES + index * ENTRY_BYTES;
    directory.write(tag, at);
    directory.writeUInt32BE(end, at + 8);
    directory.writeUInt32BE(length, at + 12);
    end += length;
    return read(offset, length);
  });
  return create(Buffer.concat([directory, ...bodies])) as Font;
}
