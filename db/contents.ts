import { chunked } from '#core/collections';
import { pagesOf, TABLES } from './copy.ts';
import { refreshNamePages } from './queries/name-pages.ts';
import { insertRows, nextId } from './queries/rows.ts';
import { countCardsAfresh } from './queries/tallies.ts';
import type { Db, Tables } from './schema.ts';

const DERIVED = ['name_page', 'tally', 'conflict', 'conflict_card'] as const;
type Derived = (typeof DERIVED)[number];

/** These follow from the cards and people, so they are worked out again rather than carried over. */
export const DERIVED_TABLES: readonly (keyof Tables)[] = DERIVED;

/** A whole registry in memory, each table in the order of its key. */
export type Contents = { [Name in Exclude<keyof Tables, Derived>]: Tables[Name][] };

const LASTING = TABLES.filter((table) => !DERIVED_TABLES.includes(table)) as (keyof Contents)[];

export const noContents = (): Contents =>
  Object.fromEntries(LASTING.map((table) => [table, []])) as unknown as Contents;

export async function readContents(db: Db, giveWay: () => Promise<void>): Promise<Contents> {
  const contents = noContents();
  for (const table of LASTING) {
    for await (const rows of pagesOf(db, table)) {
      (contents[table] as unknown[]).push(...rows);
      await giveWay();
    }
  }
  return contents;
}

/** Replaces everything in `db`, which must be a write transaction. The conflicts are left to the caller. */
export async function writeContents(db: Db, contents: Contents, giveWay: () => Promise<void>): Promise<void> {
  for (const table of TABLES.toReversed()) await db.deleteFrom(table).execute();
  for (const table of LASTING) {
    for (const rows of chunked<Tables[keyof Contents]>(contents[table], 8192)) {
      await insertRows(db, table, rows);
      await giveWay();
    }
  }
  await refreshNamePages(db, 1, (await nextId(db, 'holder')) - 1);
  await insertRows(db, 'tally', await countCardsAfresh(db));
}

/** For recovery alone: it passes by `changeCards`, so it counts as no change to the card. */
export async function setFrame(db: Db, cardId: number, frame: string): Promise<void> {
  await db.updateTable('card').set({ frame }).where('id', '=', cardId).execute();
}
