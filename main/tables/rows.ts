import { refuse } from '#core/failure';
import { LIMITS, type Row } from '#core/lists/mapping';
import { quantity } from '#core/text';

/** Some rows of a file. Empty rows are left out and cells are trimmed. */
export interface Chunk {
  rows: Row[];
  /** Of the whole file, for showing progress. A workbook's is an estimate. */
  lineCount: number;
}

export function assertRowLimit(rows: number): void {
  if (rows > LIMITS.rows) refuse(`The file has more than ${quantity(LIMITS.rows)} rows. Split it into smaller files.`);
}

export function tooLong(line: number): never {
  return refuse(
    `Line ${line} has a cell of more than ${quantity(LIMITS.cellLength)} characters, or a quote that is never closed. Correct that line.`,
  );
}
