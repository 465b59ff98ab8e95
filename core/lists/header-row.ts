import { unique } from '../collections.ts';
import { looksLikeCards } from './column-values.ts';
import { readHeading } from './heading.ts';
import { columnsByHeading, headingKey, LIMITS, type ImportChoices, type Row } from './mapping.ts';

const LATEST_HEADER_ROW = 40;

const isLongNumber = (cell = ''): boolean => cell.length > 2 && looksLikeCards(cell) && !readHeading(cell).role;
const hasNumbers = ({ cells }: Row): boolean => cells.some((cell) => /^\d[\d\s,:/.-]*$/.test(cell));

/** `named` are the keys of the headings that the user has given a role. */
function meritAsHeader(row: Row, neighbour: Row | undefined, named: string[]): number {
  const cells = row.cells.slice(0, LIMITS.columns);
  // “badge-01” beside a number is no heading, when a neighbouring row has a number there too.
  if (cells.some((cell, position) => isLongNumber(cell) && isLongNumber(neighbour?.cells[position]))) return 0;
  const columns = columnsByHeading(cells);
  const hasCard = columns.card !== undefined || columns.cardData !== undefined;
  if (hasNumbers(row) && !hasCard) return 0;
  const namedHere = named.filter((key) => cells.some((cell) => headingKey(cell) === key)).length;
  const recognised = cells.filter((cell) => readHeading(cell).role).length;
  const isLikely = hasCard || recognised > 1 || Object.keys(columns).length > 0;
  return namedHere * 100 + (hasCard && !hasNumbers(row) ? 10 : 0) + (isLikely ? recognised : 0);
}

/** “Card 1” and “Card 2”, each over its own “Facility” and “Number”, make one row of headings. */
function joinedTiers(upper: Row | undefined, lower: Row | undefined): Row | undefined {
  if (!upper || lower?.line !== upper.line + 1 || hasNumbers(lower) || lower.cells.length > LIMITS.columns) return;
  const titles = lower.cells.filter(Boolean);
  const spans = lower.cells.some((cell, position) => cell && !upper.cells[position]);
  if (!spans || upper.cells.filter(Boolean).length < 2 || unique(titles).length === titles.length) return;
  if (titles.filter((title) => readHeading(title).sure).length <= titles.length / 2) return;
  if (columnsByHeading(upper.cells).card === undefined) return;
  let group = '';
  const cells = lower.cells.map((cell, position) => {
    group = upper.cells[position] || (cell && group);
    return `${group} ${cell}`.trim();
  });
  return { line: lower.line, cells };
}

export function findHeader(sample: readonly Row[], choices: ImportChoices): Row | undefined {
  if (choices.headerLine !== undefined) {
    const at = sample.findIndex((row) => row.line === choices.headerLine);
    return joinedTiers(sample[at - 1], sample[at]) ?? sample[at];
  }
  const named = [...Object.values(choices.columns ?? {}), ...(choices.meanings ?? []).map(({ column }) => column)]
    .filter((column) => typeof column === 'string')
    .map(headingKey);
  const merits = sample
    .slice(0, LATEST_HEADER_ROW)
    .map((row, at) => meritAsHeader(row, sample[at + 1] ?? sample[at - 1], named));
  const best = Math.max(0, ...merits);
  // One known word is enough only in the first row, where a heading is expected.
  if (best === 0 || (best === 1 && merits[0] !== 1)) return undefined;
  const at = merits.indexOf(best);
  return joinedTiers(sample[at], sample[at + 1]) ?? joinedTiers(sample[at - 1], sample[at]) ?? sample[at];
}
