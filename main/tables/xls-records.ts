import { CFB, type WorkBook } from '@e965/xlsx';

/** The library's reader of compound files, which it ships without types. */
const compoundFiles = CFB as {
  read(bytes: Buffer, options: { type: 'buffer' }): object;
  find(file: object, name: string): { content: Uint8Array } | null;
};

// [MS-XLS] 2.4.122. Excel 3 and 4 gave the record the second number.
const [FONT_RECORDS, END_RECORD, STRUCK_FLAG] = [[0x31, 0x231], 0x0a, 0x08];

function recordsOf(xls: Buffer): Buffer {
  if (xls.readUInt32BE() !== 0xd0cf11e0) return xls;
  const file = compoundFiles.read(xls, { type: 'buffer' });
  return Buffer.from((compoundFiles.find(file, 'Workbook') ?? compoundFiles.find(file, 'Book'))?.content ?? []);
}

/** The library drops an XLS font's flags. All fonts come before the first end record. */
export function xlsHasStruckFont(xls: Buffer): boolean {
  const records = recordsOf(xls);
  for (let at = 0; at + 8 <= records.length; at += 4 + records.readUInt16LE(at + 2)) {
    const type = records.readUInt16LE(at);
    if (type === END_RECORD) break;
    if (FONT_RECORDS.includes(type) && records.readUInt16LE(at + 6) & STRUCK_FLAG) return true;
  }
  return false;
}

export const xlsbHasStruckFont = (book: WorkBook & { Styles?: { Fonts?: { strike?: number }[] } }): boolean =>
  book.Styles?.Fonts?.some(({ strike }) => strike) ?? false;

/** In OpenDocument, or in Excel's XML of 2003. */
export const xmlHasStruckText = (xml: string): boolean =>
  /text-line-through-style\s*=\s*["'](?!none)|StrikeThrough\s*=\s*["']1|<(\w+:)?S[\s>]/.test(xml);
