import { tidy } from '../text.ts';

const FORMULA_START = /^'*[=+\-@\t\r]/;

/** A leading apostrophe keeps a spreadsheet from running a CSV cell as a formula. */
export const asSpreadsheetText = (text: string): string => (FORMULA_START.test(text) ? `'${text}` : text);

/** `="007"` is the one CSV spelling whose zeros, commas and long digits Excel leaves alone. */
export function asSpreadsheetNumber(text: string): string {
  return /^\d[\w,:./ -]*$/.test(text) && !/^(0|[1-9]\d{0,10})$/.test(text) ? `="${text}"` : asSpreadsheetText(text);
}

export const isProtectedText = (cell: string): boolean => cell.startsWith('="') && /^="[^"]*"$/.test(cell);

/** Undoes both of the above. */
export function fromSpreadsheetText(cell: string): string {
  if (isProtectedText(cell)) return cell.slice(2, -1);
  return cell.startsWith("'") && (FORMULA_START.test(cell) || /^'\d+$/.test(cell)) ? cell.slice(1) : cell;
}

/** Empty for a column that the row or the file does not have. */
export const cellText = (cells: readonly string[], position: number | undefined): string =>
  position === undefined ? '' : tidy(fromSpreadsheetText(cells[position] ?? ''));
