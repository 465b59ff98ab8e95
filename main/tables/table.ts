import { refuse } from '#core/failure';
import { columnsByHeading, LIMITS, type ImportChoices, type Row } from '#core/lists/mapping';
import { readDelimited } from './delimited.ts';
import { decodeText, detectEncoding } from './encoding.ts';
import type { Chunk } from './rows.ts';

type Chunks = Iterable<Chunk> | AsyncIterable<Chunk>;

/** Any file of rows, however it was saved. */
export interface Table {
  /** Null for a workbook. */
  encoding: string | null;
  sheets: string[];
  sheet: string | null;
  unreadCardSheets?: string[];
  sample: Row[];
  chunks(): Chunks;
}

const SAMPLE_ROWS = 200;

const namesCards = (row: Row): boolean => columnsByHeading(row.cells).card !== undefined;

async function firstRows(chunks: Chunks, most = SAMPLE_ROWS): Promise<Row[]> {
  const found: Row[] = [];
  for await (const { rows } of chunks) for (const row of rows) if (found.push(row) === most) return found;
  return found;
}

function assertFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    refuse(`The file is larger than ${LIMITS.fileBytes / 2 ** 20} MB. Split it into smaller files.`);
}

/** Unless one is asked for: the first sheet with a heading for cards, or else with anything on it. Hidden ones come last. */
async function workbookTable(bytes: Buffer, wanted: string | undefined): Promise<Table | undefined> {
  const { openSheets, sheetNamed } = await import('./xlsx/workbook.ts');
  const all = await openSheets(bytes);
  const sheets = all.map(({ name }) => name);
  const candidates =
    wanted === undefined
      ? all.toSorted((left, right) => Number(left.hidden) - Number(right.hidden))
      : [sheetNamed(all, wanted)];
  const tables: Table[] = [];
  for (const { name, chunks } of candidates)
    tables.push({ encoding: null, sheets, sheet: name, chunks, sample: await firstRows(chunks()) });
  const [first, ...others] = tables.filter(({ sample }) => sample.slice(0, 40).some(namesCards));
  return first
    ? { ...first, unreadCardSheets: others.flatMap(({ sheet }) => sheet ?? []) }
    : tables.find(({ sample }) => sample.length > 0);
}

async function textTable(bytes: Buffer, encoding = detectEncoding(bytes)): Promise<Table> {
  const { delimiter, chunks: split } = readDelimited(decodeText(bytes, encoding));
  // Under a lone heading the file is one column, and the comma in `42,1001` is part of the value.
  const headings = (await firstRows(split())).filter(namesCards);
  function* rejoined(): Generator<Chunk> {
    for (const { rows, lineCount } of split())
      yield { rows: rows.map(({ line, cells }) => ({ line, cells: [cells.join(delimiter)] })), lineCount };
  }
  const chunks = headings.length > 0 && headings.every((row) => row.cells.length === 1) ? rejoined : split;
  return { encoding, sheets: [], sheet: null, chunks, sample: await firstRows(chunks()) };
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
  const table = await (magic === '504b0304' ? workbookTable(bytes, choices.sheet) : textTable(bytes, choices.encoding));
  return table?.sample.length ? table : refuse('The file is empty. Choose one that lists cards.');
}

export async function readAllRows(file: Uint8Array): Promise<Row[]> {
  return firstRows((await readTable(file)).chunks(), Infinity);
}
