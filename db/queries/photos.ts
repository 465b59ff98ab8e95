import { sql, type SelectQueryBuilder } from 'kysely';
import type { Db, Tables } from '../schema.ts';
import { inChunks } from './rows.ts';

export async function photosOf(db: Db, holderIds: readonly number[]): Promise<Map<number, Uint8Array>> {
  const rows = await inChunks(holderIds, (chunk) =>
    db.selectFrom('photo').selectAll().where('holder_id', 'in', chunk).execute(),
  );
  return new Map(rows.map((row) => [row.holder_id, row.jpeg]));
}

export async function holdersWithPhotos(db: Db, holderIds: readonly number[]): Promise<Set<number>> {
  const rows = await inChunks(holderIds, (chunk) =>
    db.selectFrom('photo').select('holder_id').where('holder_id', 'in', chunk).execute(),
  );
  return new Set(rows.map((row) => row.holder_id));
}

export async function savePhoto(db: Db, holderId: number, jpeg: Uint8Array): Promise<void> {
  await db
    .insertInto('photo')
    .values({ holder_id: holderId, jpeg })
    .onConflict((clash) => clash.column('holder_id').doUpdateSet((row) => ({ jpeg: row.ref('excluded.jpeg') })))
    .execute();
}

export async function deletePhoto(db: Db, holderId: number): Promise<void> {
  await db.deleteFrom('photo').where('holder_id', '=', holderId).execute();
}

interface NamedPerson {
  id: number;
  name: string;
  employeeId: string;
  department: string;
}

const mayHavePhoto = (db: Db): SelectQueryBuilder<Tables, 'holder', NamedPerson> =>
  db
    .selectFrom('holder')
    .select(['id', 'name', 'employee_id as employeeId', 'department'])
    .where('name', '<>', '')
    .where('merged_into', 'is', null);

/** False for somebody who was erased, or merged into another. */
export async function canHavePhoto(db: Db, holderId: number): Promise<boolean> {
  return (await mayHavePhoto(db).where('id', '=', holderId).executeTakeFirst()) !== undefined;
}

export async function* pagesOfNamedPeople(db: Db): AsyncGenerator<NamedPerson[]> {
  const after = (id = 0): Promise<NamedPerson[]> =>
    mayHavePhoto(db).where('id', '>', id).orderBy('id').limit(10_000).execute();
  for (let page = await after(); page.length > 0; page = await after(page.at(-1)?.id)) yield page;
}

/** A zeroed page at the end of a photo passes SQLite's own check, but no JPEG ends in zero. */
export async function hasBlankedPhoto(db: Db): Promise<boolean> {
  const blanked = db
    .selectFrom('photo')
    .select('holder_id')
    .where(sql`substr(jpeg, length(jpeg))`, '=', Buffer.of(0));
  return (await blanked.limit(1).executeTakeFirst()) !== undefined;
}
