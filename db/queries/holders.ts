import { sql } from 'kysely';
import type { Holder } from '#core/model';
import { folded } from '#core/text';
import type { Db } from '../schema.ts';
import { containing, inChunks, insertRows } from './rows.ts';

export interface StoredHolder extends Holder {
  id: number;
}

const NAMES_PER_PAGE = 500;
const pageOf = (holderId: number): number => Math.floor((holderId - 1) / NAMES_PER_PAGE);
const lineOf = ({ name, employeeId }: Holder): string => `${folded(employeeId ? `${name} ${employeeId}` : name)}\n`;
const COLUMNS = ['id', 'name', 'employee_id as employeeId'] as const;

/** The ids must carry on from the last holder without a gap, because a name's line in its page is its id. */
export async function insertHolders(db: Db, holders: readonly StoredHolder[]): Promise<void> {
  await insertRows(
    db,
    'holder',
    holders.map(({ id, name, employeeId }) => ({ id, name, employee_id: employeeId })),
  );
  for (const [id, page] of Map.groupBy(holders, (holder) => pageOf(holder.id))) {
    await db
      .insertInto('holder_page')
      .values({ id, names: page.map(lineOf).join('') })
      .onConflict((clash) => clash.column('id').doUpdateSet({ names: sql`holder_page.names || excluded.names` }))
      .execute();
  }
}

export function holdersById(db: Db, ids: readonly number[]): Promise<StoredHolder[]> {
  return inChunks(ids, (chunk) =>
    db.selectFrom('holder').select(COLUMNS).where('id', 'in', chunk).orderBy('id').execute(),
  );
}

export function holdersAfter(db: Db, id: number, limit: number): Promise<StoredHolder[]> {
  return db.selectFrom('holder').select(COLUMNS).where('id', '>', id).orderBy('id').limit(limit).execute();
}

const PAGES_PER_QUERY = 50;

/** Finds every word of the text, in any order, in a name or employee id. */
export async function searchHolders(db: Db, text: string, limit: number): Promise<StoredHolder[]> {
  const words = folded(text)
    .split(/[ ,]+/)
    .filter(Boolean)
    .slice(0, 6)
    .sort((left, right) => right.length - left.length);
  const [longest] = words;
  if (!longest) return [];
  const ids: number[] = [];
  let pages: { id: number; names: string }[] = [];
  do {
    pages = await db
      .selectFrom('holder_page')
      .selectAll()
      .where('id', '>', pages.at(-1)?.id ?? -1)
      .where((builder) => builder.and(words.map((word) => containing('names', word))))
      .orderBy('id')
      .limit(PAGES_PER_QUERY)
      .execute();
    for (const page of pages) {
      page.names.split('\n').forEach((line, index) => {
        if (line.includes(longest) && words.every((word) => line.includes(word)))
          ids.push(page.id * NAMES_PER_PAGE + index + 1);
      });
    }
  } while (pages.length === PAGES_PER_QUERY && ids.length < limit);
  return holdersById(db, ids.slice(0, limit));
}

export async function eraseHolder(db: Db, id: number): Promise<void> {
  await db.updateTable('holder').set({ name: '', employee_id: '' }).where('id', '=', id).execute();
  const page = await holdersAfter(db, pageOf(id) * NAMES_PER_PAGE, NAMES_PER_PAGE);
  await db
    .updateTable('holder_page')
    .set({ names: page.map(lineOf).join('') })
    .where('id', '=', pageOf(id))
    .execute();
}
