import type { Holder } from '../model.ts';
import { withoutZeroFraction } from './card-cell.ts';
import { dateReader, isEmptyDate } from './dates.ts';
import { wordList } from './languages/vocabulary.ts';
import { cellText } from './spreadsheet-text.ts';
import type { Structure } from './structure.ts';

const DETAILS = ['department', 'title', 'email'] as const;
const LONGEST_DETAIL = 200;
const NOTHING = '(?:NULL|N/A|n/a|-+)(?: (?:NULL|N/A|n/a|-+))*';
const NO_ID = new RegExp(`^${NOTHING}$`);
const NOBODY = [...wordList(({ nobody }) => nobody)].flatMap((word) => [
  word,
  word.toUpperCase(),
  word.charAt(0).toUpperCase() + word.slice(1),
]);
/** Case counts, because Null is a surname. */
const NO_NAME = new RegExp(`^(?:${NOTHING}|${NOBODY.join('|')}|(\\d+))$`);

const DITTO_MARK = /^(?:["“”„〃]|''|-["„]-|ditto|idem|dito)(?: |$)/;

export const hasDittoMark = (name: string): boolean => DITTO_MARK.test(name);

export const isUnnamed = (name: string): boolean => name.startsWith('Unnamed (id ');

export function holderReader(
  { columns, surnames }: Pick<Structure, 'columns' | 'surnames'>,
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
    let employeeId = withoutZeroFraction(cellText(cells, columns.employeeId));
    if (employeeId && NO_ID.test(employeeId)) employeeId = '';
    const noName = NO_NAME.exec(name);
    if (noName) [name, employeeId] = ['', employeeId || (noName[1] ?? '')];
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
