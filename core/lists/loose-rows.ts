import { remembered } from '../collections.ts';
import { readHeading, type Heading } from './heading.ts';
import { wordList } from './languages/vocabulary.ts';

// Rows that stand among a list's own and are none of them: titles, sums, and the headings of another list.

const startingWith = (words: Set<string>): RegExp => new RegExp(`^(?:${[...words].join('|')})(?!\\p{L})\\D*$`, 'iu');
const TOTAL = new RegExp(`^(?:(?:${[...wordList(({ total }) => total)].join('|')})(?!\\p{L}) ?)+`, 'iu');
const COUNT = startingWith(wordList(({ headings }) => [headings.count, headings.number, headings.name].join(' ')));
const LABEL = startingWith(
  wordList(({ headings: { facility, site, code, status, state } }) => [facility, site, code, status, state].join(' ')),
);
const MOST_REMEMBERED = 10_000;

const known = new Map<string, Heading>();

/** A million rows may start with the same few words. */
function read(cell = ''): Heading {
  if (known.size > MOST_REMEMBERED) known.clear();
  return remembered(known, cell, () => readHeading(cell));
}

const isAboutAList = ({ sure, role }: Heading): boolean => sure && role !== 'other';

/** “Total cards” or “Number of cards”, but not “Total Cleaning”. */
export function namesASum(cell: string): boolean {
  if (TOTAL.test(cell)) return isAboutAList(read(cell.replace(TOTAL, '')));
  const heading = COUNT.test(cell) ? read(cell) : undefined;
  return heading !== undefined && heading.sure && heading.has('count');
}

/** What a row says if it is a lone text, or a label and its value, as in `Site code:, 77`. */
export function titleOf(cells: readonly string[]): string | undefined {
  const [first, second, ...more] = cells.filter(Boolean);
  if (second === undefined) return first;
  return more.length === 0 && first !== undefined && isLabel(first) ? `${first} ${second}` : undefined;
}

export function isLabel(cell: string): boolean {
  if (!LABEL.test(cell)) return false;
  const { sure, role, ordinal } = read(cell);
  return sure && !ordinal && (role === 'facility' || role === 'state');
}

/** Finds the headings of a second list under the first, where its columns hold other things. */
export function otherHeadingsDetector(headings: readonly string[], cardColumn: number): (cells: string[]) => boolean {
  const bearsOnCards = (cell: string | undefined): boolean => {
    const { has, role } = read(cell);
    return has('card', 'fob', 'lost', 'revoked', 'disabled') || role === 'facility' || role === 'state';
  };
  return (cells) => {
    if (headings.length === 0 || !cells[cardColumn] || !read(cells[cardColumn]).role) return false;
    const filled = cells.filter(Boolean).map((cell) => read(cell));
    return (
      filled.length > 1 &&
      filled.filter(({ sure, role }) => sure && role).length > filled.length / 2 &&
      filled.some(({ has }) => has('card', 'fob')) &&
      cells.some((cell, at) => read(cell).role !== read(headings[at]).role && [cell, headings[at]].some(bearsOnCards))
    );
  };
}
