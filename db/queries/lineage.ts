import type { Db, Tables } from '../schema.ts';
import { RARE_STATES } from './cards.ts';
import type { DocumentKind } from './documents.ts';
import { hasEvent } from './events.ts';

/** Whether two registries began as one, and so give the same ids to what they had then. */
export async function shareTheirFirstEvent(db: Db, other: Db): Promise<boolean> {
  const first = await other.selectFrom('event').select(['id', 'hash']).where('id', '=', 1).executeTakeFirst();
  return first !== undefined && hasEvent(db, first);
}

export function listBatchRows(db: Db): Promise<Tables['batch'][]> {
  return db.selectFrom('batch').selectAll().orderBy('id').execute();
}

export function listDocumentRows(db: Db): Promise<{ kind: DocumentKind; name: string; body: string }[]> {
  return db.selectFrom('document').selectAll().$narrowType<{ kind: DocumentKind }>().execute();
}

export async function listErasedHolderIds(db: Db): Promise<number[]> {
  return (await db.selectFrom('holder').select('id').where('name', '=', '').execute()).map((row) => row.id);
}

/** The ids of the cards that were issued in place of a dead one, or updated by any import but these. */
export async function listLastingChanges(db: Db, exceptUids: readonly string[]): Promise<Set<number>> {
  const except = new Set(exceptUids);
  const rows = await db
    .selectFrom('import_update')
    .innerJoin('batch', 'batch.id', 'batch_id')
    .select(['uid', 'card_id'])
    .execute();
  const replaced = await db
    .selectFrom('card')
    .select('replaced_by')
    .where(RARE_STATES)
    .where('replaced_by', 'is not', null)
    .execute();
  return new Set([
    ...rows.filter((row) => !except.has(row.uid)).map((row) => row.card_id),
    ...replaced.flatMap((row) => row.replaced_by ?? []),
  ]);
}
