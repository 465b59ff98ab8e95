import type { Db } from '../schema.ts';

export type DocumentKind =
  'registry' | 'format' | 'format-proof' | 'layout' | 'mapping' | 'font' | 'logo' | 'serial-rule';

export async function readDocument(db: Db, kind: DocumentKind, name: string): Promise<string | undefined> {
  const row = await db
    .selectFrom('document')
    .select('body')
    .where('kind', '=', kind)
    .where('name', '=', name)
    .executeTakeFirst();
  return row?.body;
}

export function listDocuments(db: Db, kind: DocumentKind): Promise<{ name: string; body: string }[]> {
  return db.selectFrom('document').select(['name', 'body']).where('kind', '=', kind).orderBy('name').execute();
}

export async function saveDocument(db: Db, kind: DocumentKind, name: string, body: string): Promise<void> {
  await db
    .insertInto('document')
    .values({ kind, name, body })
    .onConflict((clash) => clash.columns(['kind', 'name']).doUpdateSet({ body }))
    .execute();
}

export async function deleteDocument(db: Db, kind: DocumentKind, name: string): Promise<void> {
  await db.deleteFrom('document').where('kind', '=', kind).where('name', '=', name).execute();
}

/** Where this registry went, if it was moved. It is then read-only. */
export const movedTo = (db: Db): Promise<string | undefined> => readDocument(db, 'registry', 'moved-to');

/** What a registry says of itself. `backup` is when this copy was made. */
export async function registryFacts(
  db: Db,
): Promise<Partial<Record<'id' | 'backup' | 'moved-to' | 'lock' | 'upgraded-after', string>>> {
  return Object.fromEntries((await listDocuments(db, 'registry')).map(({ name, body }) => [name, body]));
}

/** A zeroed page at the end of a long text passes SQLite's own check. */
export async function hasBlankedDocument(db: Db): Promise<boolean> {
  return (await db.selectFrom('document').select('body').execute()).some(({ body }) => body.includes('\0'));
}
