import { titleOf } from './loose-rows.ts';
import type { Row } from './mapping.ts';
import { isOnlyStatus, mentionsAnEnd } from './status-words.ts';
import type { Structure } from './structure.ts';

const ROWS_OF_A_KIND = 8;

/** Rough and quick, since it is asked of every cell. */
function kindOf(value: string): string {
  if (/^\d{1,3}(\.0)?$/.test(value)) return 'code';
  if (/^\p{N}/u.test(value)) return 'number';
  if (mentionsAnEnd(value)) return isOnlyStatus(value) ? 'status' : 'remark';
  if (/\d ?-?bit|h ?103/i.test(value)) return 'format';
  return /\d{3}/.test(value) ? 'digits' : 'text';
}

/**
 * Columns are judged by the first rows, but the one stolen card may be in the last. This picks the rows that have
 * a new kind of value in a column whose meaning is still open, so that they can be judged too.
 */
export function tellingRows({ uses }: Structure): ((row: Row) => boolean) | null {
  const watched = uses.flatMap(({ provisional }, position) =>
    provisional ? [{ position, kinds: new Map<string, Set<string>>() }] : [],
  );
  if (watched.length === 0) return null;
  return ({ cells }) => {
    let tells = false;
    for (const { position, kinds } of watched) {
      const value = cells[position];
      if (!value) continue;
      const kind = kindOf(value);
      const seen = kinds.get(kind) ?? new Set();
      if (seen.size >= ROWS_OF_A_KIND || seen.has(value)) continue;
      kinds.set(kind, seen.add(value));
      tells = true;
    }
    return tells;
  };
}

/** What a table says outside its columns. */
export function captionsOf(sheet: string | null, rows: readonly Row[], { headerLine }: Structure): string[] {
  const captions = rows.filter(({ line, cells }) => line < headerLine || titleOf(cells) !== undefined);
  return [sheet ?? '', ...captions.map(({ cells }) => cells.join(' '))];
}
