// A second copy of everybody's search text, many people to a row and one to a line. With a million people, a search
// that reads each one's own row misses its target in the benchmark.
import { sql } from 'kysely';
import { folded } from '#core/text';
import type { Db } from '../schema.ts';
import { containing } from './rows.ts';

/** Part of the format: migration 2 has the same number. */
const PEOPLE_A_PAGE = 256;
const PAGES_AT_ONCE = 200;
const MOST_WORDS = 6;

/** Must follow any change to the search text of the people with these ids. */
export async function refreshNamePages(db: Db, firstId: number, lastId = firstId): Promise<void> {
  for (let page = Math.floor(firstId / PEOPLE_A_PAGE); page * PEOPLE_A_PAGE <= lastId; page++) {
    await sql`
      insert into name_page (id, names) values (${page}, (
        select coalesce(string_agg(search, ${'\n'}), '') from holder
        where id >= ${page * PEOPLE_A_PAGE} and id < ${(page + 1) * PEOPLE_A_PAGE}
      )) on conflict (id) do update set names = excluded.names`.execute(db);
  }
}

function* linesWith(word: string, text: string): Generator<string> {
  for (let at = text.indexOf(word), end; at >= 0; at = text.indexOf(word, end)) {
    end = text.indexOf('\n', at);
    if (end < 0) end = text.length;
    yield text.slice(text.lastIndexOf('\n', at) + 1, end);
  }
}

/** Up to `limit` search texts that have every word of `text`, in any order. */
export async function searchTextsWith(db: Db, text: string, limit: number): Promise<string[]> {
  const words = folded(text).split(/[ ,]+/).filter(Boolean).slice(0, MOST_WORDS);
  // The longest word rules out the most, so it is tried first.
  const [longest] = words.sort((left, right) => right.length - left.length);
  if (!longest) return [];
  const found = new Set<string>();
  for (let after: number | undefined = -1; after !== undefined;) {
    const pages: { id: number; names: string }[] = await db
      .selectFrom('name_page')
      .selectAll()
      .where('id', '>', after)
      .where((builder) => builder.and(words.map((word) => containing('names', word))))
      .orderBy('id')
      .limit(PAGES_AT_ONCE)
      .execute();
    for (const { names } of pages)
      for (const line of linesWith(longest, names))
        if (words.every((word) => line.includes(word)) && found.add(line).size === limit) return [...found];
    after = pages[PAGES_AT_ONCE - 1]?.id;
  }
  return [...found];
}
