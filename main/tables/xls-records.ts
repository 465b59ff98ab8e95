import { CFB } from '@e965/xlsx';

/** The library's reader of compound files, which it ships without types. */
const compoundFiles = CFB as {
  read(bytes: Buffer, options: { type: 'buffer' }): object;
  find(file: object, name: string): { content: Uint8Array } | null;
};

// From [MS-XLS]. Older versions gave some records other numbers.
const BEGINNINGS = [0x09, 0x209, 0x409, 0x809];
const FONTS = [0x31, 0x231];
const [END, STRUCK_FLAG] = [0x0a, 0x08];

function streamOf(xls: Buffer): Buffer {
  if (xls.readUInt32BE() !== 0xd0cf11e0) return xls;
  const file = compoundFiles.read(xls, { type: 'buffer' });
  return Buffer.from((compoundFiles.find(file, 'Workbook') ?? compoundFiles.find(file, 'Book'))?.content ?? []);
}

/** What the library does not tell. It drops a font's flags, and reads on past a hole as if no rows had been there. */
export function inspectXls(xls: Buffer): { isWhole: boolean; hasStruckFont: boolean } {
  const stream = streamOf(xls);
  let [openParts, hasStruckFont] = [0, false];
  for (let at = 0; at + 4 <= stream.length; at += 4 + stream.readUInt16LE(at + 2)) {
    const type = stream.readUInt16LE(at);
    if (BEGINNINGS.includes(type)) openParts++;
    else if (openParts === 0) continue;
    else if (type === END) openParts--;
    else if (type === 0 && stream.readUInt16LE(at + 2) === 0) break;
    else if (FONTS.includes(type) && (stream[at + 6] ?? 0) & STRUCK_FLAG) hasStruckFont = true;
  }
  return { isWhole: openParts === 0, hasStruckFont };
}
