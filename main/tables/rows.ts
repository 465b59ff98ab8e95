import { chunked } from '#core/collections';
import { refuse } from '#core/failure';
import { LIMITS, type Row } from '#core/lists/mapping';
import { quantity } from '#core/text';

/** Some rows of a file. Empty rows are left out and cells are trimmed. */
export interface Chunk {
  rows: Row[];
  /** Of the whole file, for showing progress. A workbook's is an estimate. */
  lineCount: number;
}

export function assertFileSize(bytes: number): void {
  if (bytes > LIMITS.fileBytes)
    refuse(`The file is larger than ${LIMITS.fileBytes / 2 ** 20} MB. Split it into smaller files.`);
}

export function assertRowLimit(rows: number): void {
  if (rows > LIMITS.rows) refuse(`The file has more than ${quantity(LIMITS.rows)} rows. Split it into smaller files.`);
}

export function tooLong(line: number): never {
  return refuse(
    `Line ${line} has a cell of more than ${quantity(LIMITS.cellLength)} characters, or a quote that is never closed. Correct that line.`,
  );
}

/** One list of a file: a workbook's sheet, a page's table, or all of a text file. */
export interface Sheet {
  name: string;
  hidden: boolean;
  /** What to tell the user about it. It fills in as the rows are read. */
  remarks: Set<string>;
  chunks(): Iterable<Chunk> | AsyncIterable<Chunk>;
}

export const mergedRemark = (area: string): string =>
  `Cells such as ${area} are merged down over several rows, and only the first of those rows has their value. Unmerge and fill them if they hold codes, states or names.`;

export const STRUCK_REMARK =
  'Some text is struck through, and is read like any other. If those cards are lost or gone, say so in a status column.';
export const HIDDEN_DIGITS_REMARK =
  'Some cells show digits that are only part of their number format, and those are not read. If they are a facility code, give it.';

export function assertFitsInMemory(bytes: number, kind: string): void {
  if (bytes > LIMITS.wholeFileBytes)
    refuse(
      `The file is ${kind} of more than ${LIMITS.wholeFileBytes / 2 ** 20} MB. Save it as CSV or XLSX, or split it.`,
    );
}

export function assertCellLimit(cells: number): void {
  if (cells > LIMITS.wholeFileCells)
    refuse(`The file has more than ${quantity(LIMITS.wholeFileCells)} cells. Save it as CSV or XLSX, or split it.`);
}

const ROWS_PER_CHUNK = 2000;

/** For rows that are in memory already. They may have gaps, and are made all of one width. */
export function sheetOf(name: string, given: Row[], remarks: string[] = [], hidden = false): Sheet {
  const filled = given.filter(({ cells }) => cells.some(Boolean));
  const width = filled.reduce((widest, { cells }) => Math.max(widest, cells.length), 0);
  const lineCount = filled.at(-1)?.line ?? 0;
  assertRowLimit(lineCount);
  assertCellLimit(width * filled.length);
  const rows = filled.map(({ line, cells }) => {
    if (cells.some((cell) => cell.length > LIMITS.cellLength)) tooLong(line);
    return { line, cells: Array.from({ length: width }, (_, column) => cells[column]?.trim() ?? '') };
  });
  return {
    name,
    hidden,
    remarks: new Set(remarks),
    chunks: () => Array.from(chunked(rows, ROWS_PER_CHUNK), (chunk) => ({ rows: chunk, lineCount })),
  };
}
