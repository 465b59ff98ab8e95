import { sql } from 'kysely';
import { isDead } from '#core/cards/states';
import { chunked } from '#core/collections';
import type { Batch } from '#core/model';
import type { Db, Tables } from '../schema.ts';
import { keepingUnsettled } from './conflicts.ts';
import { COUNT, insertRows, ROWS_PER_STATEMENT } from './rows.ts';
import { TallyChanges } from './tallies.ts';
import { dropOutdatedTodos } from './todo.ts';

export type CardRow = Tables['card'];
export type NewCard = Pick<CardRow, 'id' | 'batch_id' | 'code_id' | 'number' | 'frame' | 'state'> & Partial<CardRow>;
export type CardPatch = Partial<
  Pick<
    CardRow,
    | 'state'
    | 'code_id'
    | 'holder_id'
    | 'printed'
    | 'order_number'
    | 'destroyed'
    | 'replaced_by'
    | 'revision'
    | 'due_on'
    | 'reinstated'
  >
>;

/** The rows must all name the same columns. */
export async function insertCards(db: Db, cards: readonly NewCard[]): Promise<void> {
  const tallies = new TallyChanges();
  for (const card of cards) tallies.add(card.batch_id, card.code_id, card.state, 1);
  await insertRows(db, 'card', cards);
  await tallies.save(db);
}

/** Every change to a card goes through here, which keeps the tallies, the revisions, the conflicts' counts and the to-do list true. */
export async function changeCards(db: Db, changes: Iterable<[id: number, patch: CardPatch]>): Promise<void> {
  const tallies = new TallyChanges();
  for (const chunk of chunked(changes, ROWS_PER_STATEMENT)) {
    const rows = await db
      .selectFrom('card')
      .select(['id', 'batch_id', 'code_id', 'state'])
      .where(
        'id',
        'in',
        chunk.map(([id]) => id),
      )
      .execute();
    const cards = new Map(rows.map((row) => [row.id, row]));
    // Only destroying, ending or reinstating a card can change whether its conflict is settled.
    const settles = ([id, { state, destroyed }]: (typeof chunk)[number]): boolean =>
      destroyed !== undefined || (state !== undefined && isDead(state) !== isDead(cards.get(id)?.state ?? state));
    await keepingUnsettled(
      db,
      chunk.filter(settles).map(([id]) => id),
      async () => {
        for (const [id, patch] of chunk) {
          const card = cards.get(id);
          await db
            .updateTable('card')
            .set({ revision: sql`coalesce(revision, 0) + 1`, ...patch })
            .where('id', '=', id)
            .execute();
          if (!card) continue;
          const { state = card.state, code_id = card.code_id } = patch;
          if (state === card.state && code_id === card.code_id) continue;
          if (card.state === 'unconfirmed' && state !== card.state) await releaseClaim(db, id);
          tallies.add(card.batch_id, card.code_id, card.state, -1);
          tallies.add(card.batch_id, (card.code_id = code_id), (card.state = state), 1);
        }
      },
    );
    await dropOutdatedTodos(db, [...cards.keys()]);
  }
  await tallies.save(db);
}

export type CardSpan = Pick<Batch, 'id' | 'firstCardId' | 'count'>;

export const inBatch = (batch: CardSpan): ReturnType<typeof sql<boolean>> =>
  sql<boolean>`card.id between ${batch.firstCardId} and ${batch.firstCardId + batch.count - 1}`;

export async function deleteBatchCards(db: Db, batch: CardSpan): Promise<void> {
  for (const table of ['todo', 'swap', 'binding'] as const)
    await db
      .deleteFrom(table)
      .where('card_id', '>=', batch.firstCardId)
      .where('card_id', '<', batch.firstCardId + batch.count)
      .execute();
  await db.deleteFrom('card').where(inBatch(batch)).execute();
  await db.deleteFrom('tally').where('batch_id', '=', batch.id).execute();
}

/** Counts the batch's own cards that have changed, and the cards it updated that have changed again. */
export async function countChangedSince(db: Db, batch: CardSpan): Promise<number> {
  const own = await db
    .selectFrom('card')
    .select(COUNT)
    .where(inBatch(batch))
    .where('revision', '>', 0)
    .executeTakeFirstOrThrow();
  const updated = await db
    .selectFrom('import_update')
    .innerJoin('card', 'card.id', 'import_update.card_id')
    .select(COUNT)
    .where('import_update.batch_id', '=', batch.id)
    .whereRef('card.revision', '<>', 'import_update.revision')
    .executeTakeFirstOrThrow();
  return Number(own.count + updated.count);
}

export type ImportUpdate = Tables['import_update'];

export async function takeImportUpdates(db: Db, batchId: number): Promise<ImportUpdate[]> {
  return db.deleteFrom('import_update').where('batch_id', '=', batchId).returningAll().execute();
}

export async function saveImportUpdates(db: Db, updates: readonly ImportUpdate[]): Promise<void> {
  for (const chunk of chunked(updates, ROWS_PER_STATEMENT)) {
    // A card that one file updates twice goes back to how it was before the first.
    await db
      .insertInto('import_update')
      .values(chunk)
      .onConflict((clash) => clash.columns(['batch_id', 'card_id']).doUpdateSet({ revision: sql`excluded.revision` }))
      .execute();
  }
}

export type WriteClaim = Tables['write_claim'];

export async function claimCard(db: Db, claim: WriteClaim): Promise<void> {
  await db
    .insertInto('write_claim')
    .values(claim)
    .onConflict((clash) => clash.column('card_id').doUpdateSet(claim))
    .execute();
}

export async function releaseClaim(db: Db, cardId: number): Promise<void> {
  await db.deleteFrom('write_claim').where('card_id', '=', cardId).execute();
}

export function listClaims(db: Db): Promise<WriteClaim[]> {
  return db.selectFrom('write_claim').selectAll().orderBy('card_id').execute();
}
