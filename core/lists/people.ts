import type { Holder } from '../model.ts';
import { tidy } from '../text.ts';

/** A person a line, as pasted from a spreadsheet. A last cell with a digit in it is an employee id. */
export function parsePeople(text: string): Holder[] {
  return text.split(/\r\n?|\n/).flatMap((line) => {
    const cells = line.split(/[\t;]/).map(tidy).filter(Boolean);
    const employeeId = cells.length > 1 && /\d/.test(cells.at(-1) ?? '') ? (cells.pop() ?? '') : '';
    return cells.length > 0 ? [{ name: cells.join(' '), employeeId }] : [];
  });
}
