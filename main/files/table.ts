import { refuse } from '#core/failure';
import { columnsByHeading, LIMITS, type ImportChoices, type Row } from '#core/import/mapping';
import { readDelimited } from './delimited.ts';
import { decodeText, detectEncoding } from './encoding.ts';

/** Any file of rows, however it was saved. Empty rows are left out and cells are trimmed. */
export interface Table {
  /** Null for a workbook. */
  encoding: string | null;
  sheets: string[];
  sheet: string | null;
  lineCount: number;
  sample: Row[];
  chunks(): Generator<Row[]>;
}

const SAMPLE_ROWS = 200;

const namesCards = (row: Row): boolean => columnsByHeading(row.cells).card !== undefined;

function sampleOf(chunks: Generator<Row[]>): Row[] {
  for (const rows of chunks) if (rows.length > 0) return rows.slice(0, SAMPLE_ROWS);
  return refuse('The file is empty. Choose one that lists cards.');
}

export function assertFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    refuse(`The file is larger than ${LIMITS.fileBytes / 2 ** 20} MB. Split it into smaller files.`);
}

export async function readTable(
  file: Uint8Array,
  choices: Pick<ImportChoices, 'encoding' | 'sheet'> = {},
): Promise<Table> {
  assertFileSize(file.length);
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const magic = bytes.toString('hex', 0, 4);
  if (magic === 'd0cf11e0')
    refuse('This is an old XLS workbook, or one with a password. Save it as XLSX or CSV, without a password.');
  if (magic === '504b0304') {
    const { readWorkbook } = await import('./workbook.ts');
    const workbook = await readWorkbook(bytes, choices.sheet, (rows) => rows.some(namesCards));
    return { ...workbook, encoding: null, sample: sampleOf(workbook.chunks()) };
  }

  const encoding = choices.encoding ?? detectEncoding(bytes);
  const { delimiter, lineCount, chunks: split } = readDelimited(decodeText(bytes, encoding));
  // Under a lone heading the file is one column, and the comma in `42,1001` is part of the value.
  const headings = sampleOf(split()).filter(namesCards);
  const oneColumn = headings.length > 0 && headings.every((row) => row.cells.length === 1);
  function* chunks(): Generator<Row[]> {
    for (const rows of split())
      yield oneColumn ? rows.map(({ line, cells }) => ({ line, cells: [cells.join(delimiter)] })) : rows;
  }
  return { encoding, sheets: [], sheet: null, lineCount, chunks, sample: sampleOf(chunks()) };
}
