import { refuse } from '../failure.ts';
import { quoted } from '../text.ts';
import { withoutZeroFraction } from '../lists/card-cell.ts';
import { columnsByHeading, type Columns, type Row } from '../lists/mapping.ts';
import { fromSpreadsheetText } from '../lists/spreadsheet-text.ts';

export interface CrossReference {
  line: number;
  printed: string;
  encoded: string;
}

const PRINTED_NUMBER = /^(?=.*\d)[\w-]{1,40}$/;

/** Without headings the printed number comes first, as suppliers write it: `3001-5001`, or two columns. */
export function* crossReferences(rows: readonly Row[], facility: bigint | null): Generator<CrossReference> {
  const header = rows.slice(0, 40).find(({ cells }) => columnsByHeading(cells).printed !== undefined);
  const columns: Columns = header ? columnsByHeading(header.cells) : { printed: 0, card: 1 };
  if (columns.card === undefined) refuse('The list has no column of encoded numbers. Give that one the heading Card.');
  for (const { line, cells } of rows) {
    const parts = cells.length === 1 ? (cells[0] ?? '').split(/\s*[-:–]\s*|\s+/) : cells;
    const [printed = '', encoded = '', code = ''] = [columns.printed, columns.card, columns.facility].map((column) =>
      withoutZeroFraction(fromSpreadsheetText(parts[column ?? -1] ?? '')),
    );
    const isPair = header
      ? line > header.line && /\d/.test(printed + encoded)
      : /\d/.test(printed) && /\d/.test(encoded);
    if (!isPair) continue;
    if (!PRINTED_NUMBER.test(printed))
      refuse(
        `Line ${line}: ${quoted(printed)} is not a printed number, so nothing was loaded. Write it as it is on the card.`,
      );
    if (/^\d{1,40}$/.test(code) && facility !== null && BigInt(code) !== facility)
      refuse(
        `Line ${line} is for facility code ${code} and the batch has ${facility}, so nothing was loaded. Check that this is the right list.`,
      );
    yield { line, printed, encoded };
  }
}
