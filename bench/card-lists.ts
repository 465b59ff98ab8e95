import { writeFileSync } from 'node:fs';
import { freshPath } from './measure.ts';

export const MILLION = 1_000_000;
export const pairOf = (row: number): string => `${1 + (row >> 16)},${row & 0xffff}`;

/** Every row has a holder of its own, which is the hard case. */
export function cardList(rows: number): string {
  const path = freshPath('csv');
  writeFileSync(
    path,
    `Facility,Card,Name\n${Array.from({ length: rows }, (_, row) => `${pairOf(row)},Holder ${row.toString(36)}`).join('\n')}\n`,
  );
  return path;
}
