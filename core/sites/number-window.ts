import { larger, smaller, type Range } from '../ranges.ts';

export const HIGHEST_MAPPED = 65_535n;

/** Rows of numbers that begin on round ones. */
export interface NumberWindow {
  first: bigint;
  rowLength: bigint;
  rows: number;
}

export const ALL_NUMBERS: NumberWindow = { first: 0n, rowLength: 500n, rows: 132 };
const ROW_LENGTHS = [10n, 20n, 50n, 100n, 200n];
const [FEWEST_ROWS, MOST_ROWS] = [20n, 70n];

/** The part of a 16-bit code that is in use, with room after it for the next batch. */
export function windowOn(used: readonly Range[]): NumberWindow {
  if (used.length === 0) return ALL_NUMBERS;
  const [lowest, highest] = [
    used.map(({ first }) => first).reduce(smaller),
    used.map(({ last }) => last).reduce(larger),
  ];
  const end = smaller(HIGHEST_MAPPED, highest + (highest - lowest) / 4n);
  for (const rowLength of ROW_LENGTHS) {
    const first = lowest - (lowest % (10n * rowLength));
    const rows = larger(FEWEST_ROWS, (end - first) / rowLength + 1n);
    if (rows <= MOST_ROWS)
      return { first, rowLength, rows: Number(smaller(rows, (HIGHEST_MAPPED - first) / rowLength + 1n)) };
  }
  return { ...ALL_NUMBERS, rows: Number(end / ALL_NUMBERS.rowLength + 1n) };
}
