import { sql } from 'kysely';
import { NOBODY } from '#core/people/person';
import type { Db } from '../schema.ts';
import { lookalikesOf } from './people.ts';
import { anyContaining } from './rows.ts';

const FREE_TEXT = [
  { table: 'event', column: 'note', erased: '' },
  { table: 'acknowledgement', column: 'reason', erased: '(erased)' },
  { table: 'batch', column: 'name', erased: '' },
] as const;

const spacedWords = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()} `;

/** Removes a name from wherever somebody may have typed it. Erasing Ann leaves “Annual visitors” alone, and the notes about another Ann. */
export async function eraseFromFreeText(db: Db, holderId: number, name: string): Promise<void> {
  await db.updateTable('event').set({ note: '' }).where('holder_id', '=', holderId).execute();
  const namesakes = (await lookalikesOf(db, { ...NOBODY, id: holderId, name })).map(({ id }) => id);
  const isNoNamesakes = sql`coalesce(holder_id, 0) not in (${sql.join([-1, ...namesakes])})`;
  for (const { table, column, erased } of FREE_TEXT) {
    const [source, field] = [sql.table(table), sql.ref(column)];
    const { rows } = await sql<{ text: string }>`
      select distinct ${field} as text from ${source} where ${anyContaining([column], name)}`.execute(db);
    for (const { text } of rows)
      if (spacedWords(text).includes(spacedWords(name)))
        await sql`update ${source} set ${field} = ${erased} where ${field} = ${text} and ${table === 'event' ? isNoNamesakes : sql`true`}`.execute(
          db,
        );
  }
}
