import type { Holder } from '../model.ts';
import { withoutZeroFraction } from './card-cell.ts';
import { dateReader, isEmptyDate } from './dates.ts';
import { cellText } from './spreadsheet-text.ts';
import type { Structure } from './structure.ts';

const DETAILS = ['department', 'title', 'email'] as const;
const LONGEST_DETAIL = 200;

export const isUnnamed = (name: string): boolean => name.startsWith('Unnamed (id ');

export function holderReader(
  { columns, surnames }: Structure,
  sample: readonly string[][],
): (cells: string[]) => Holder | null {
  const details = DETAILS.filter((detail) => columns[detail] !== undefined);
  const readDate = dateReader(sample.map((cells) => cellText(cells, columns.leavesOn)));
  const nameParts = [columns.firstName, ...surnames];
  return (cells) => {
    let name = cellText(cells, columns.holder);
    if (!name)
      name = nameParts
        .map((position) => cellText(cells, position))
        .filter(Boolean)
        .join(' ');
    const employeeId = withoutZeroFraction(cellText(cells, columns.employeeId));
    if (!name && !employeeId) return null;
    // The card has a holder all the same, and an id must not pass for their name.
    const holder: Holder = { name: name || `Unnamed (id ${employeeId})`, employeeId };
    for (const detail of details) {
      const text = cellText(cells, columns[detail]);
      if (text && !/^(\(.*\)|-+)$/.test(text)) holder[detail] = text.slice(0, LONGEST_DETAIL);
    }
    if (columns.leavesOn === undefined) return holder;
    const [day, otherReading] = readDate(cellText(cells, columns.leavesOn));
    if (day && !otherReading && !isEmptyDate(day)) holder.leavesOn = day;
    return holder;
  };
}
