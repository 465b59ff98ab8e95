import { refuse } from '#core/failure';
import { columnsByHeading, type ImportChoices, type Row } from '#core/lists/mapping';
import { listed, quoted } from '#core/text';
import { readDelimited } from './delimited.ts';
import { openFile } from './file-types.ts';
import type { Chunk, Sheet } from './rows.ts';

/** Any file of rows, however it was saved. */
export interface Table extends Pick<Sheet, 'chunks' | 'remarks'> {
  /** Null for a file that knows its own, such as a workbook. */
  encoding: string | null;
  sheets: string[];
  sheet: string | null;
  unreadCardSheets?: string[];
  sample: Row[];
  isAllInSample: boolean;
}

const SAMPLE_ROWS = 200;

const namesCards = (row: Row): boolean => columnsByHeading(row.cells).card !== undefined;

async function firstRows(chunks: ReturnType<Sheet['chunks']>, most = SAMPLE_ROWS): Promise<Row[]> {
  const found: Row[] = [];
  for await (const { rows } of chunks) for (const row of rows) if (found.push(row) === most) return found;
  return found;
}

async function sampled(table: Omit<Table, 'sample' | 'isAllInSample'>): Promise<Table> {
  const sample = await firstRows(table.chunks());
  return { ...table, sample, isAllInSample: sample.length < SAMPLE_ROWS };
}

function sheetNamed(sheets: Sheet[], wanted: string): Sheet {
  return (
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    refuse(`The workbook has no sheet ${quoted(wanted)}. It has ${listed(sheets.map(({ name }) => quoted(name)))}.`)
  );
}

/** Unless one is asked for: the first sheet with a heading for cards, or else with anything on it. Hidden ones come last. */
async function sheetTable(
  all: Sheet[],
  encoding: string | null,
  wanted: string | undefined,
): Promise<Table | undefined> {
  const sheets = all.map(({ name }) => name);
  const candidates =
    wanted === undefined
      ? all.toSorted((left, right) => Number(left.hidden) - Number(right.hidden))
      : [sheetNamed(all, wanted)];
  const tables: Table[] = [];
  for (const { name, chunks, remarks } of candidates)
    tables.push(await sampled({ encoding, sheets, sheet: name, chunks, remarks }));
  const withCards = tables.filter(({ sample }) => sample.slice(0, 40).some(namesCards));
  const [first, ...others] = withCards.length > 0 ? withCards : tables.filter(({ sample }) => sample.length > 0);
  return first && { ...first, unreadCardSheets: others.flatMap(({ sheet }) => sheet ?? []) };
}

async function textTable(text: string, encoding: string): Promise<Table> {
  const { delimiter, chunks: split } = readDelimited(text);
  // Under a lone heading the file is one column, and the comma in `42,1001` is part of the value.
  const first = await firstRows(split(), 40);
  const headings = first.filter((row) => row.cells.length === 1).some(namesCards) ? first.filter(namesCards) : [];
  function* rejoined(): Generator<Chunk> {
    for (const { rows, lineCount } of split())
      yield { rows: rows.map(({ line, cells }) => ({ line, cells: [cells.join(delimiter)] })), lineCount };
  }
  const chunks = headings.length > 0 && headings.every((row) => row.cells.length === 1) ? rejoined : split;
  return sampled({ encoding, sheets: [], sheet: null, chunks, remarks: new Set() });
}

export async function readTable(
  file: Uint8Array,
  choices: Pick<ImportChoices, 'encoding' | 'sheet'> = {},
): Promise<Table> {
  const opened = await openFile(Buffer.from(file.buffer, file.byteOffset, file.length), choices.encoding);
  const table = await ('text' in opened
    ? textTable(opened.text, opened.encoding)
    : sheetTable(opened.sheets, opened.encoding, choices.sheet));
  return table?.sample.length ? table : refuse('The file is empty. Choose one that lists cards.');
}

export async function readAllRows(file: Uint8Array): Promise<Row[]> {
  return firstRows((await readTable(file)).chunks(), Infinity);
}
