import { sql } from 'kysely';
import type { Db } from '../schema.ts';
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

/** Removes a name from wherever somebody may have typed it. Erasing Ann leaves “Annual visitors” alone. */
export async function eraseFromFreeText(db: Db, holderId: number, name: string): Promise<void> {
  await db.updateTable('event').set({ note: '' }).where('holder_id', '=', holderId).execute();
  for (const { table, column, erased } of FREE_TEXT) {
    const [source, field] = [sql.table(table), sql.ref(column)];
    const { rows } = await sql<{ text: string }>`
      select distinct ${field} as text from ${source} where ${anyContaining([column], name)}`.execute(db);
    for (const { text } of rows)
      if (spacedWords(text).includes(spacedWords(name)))
        await sql`update ${source} set ${field} = ${erased} where ${field} = ${text}`.execute(db);
  }
}
