import { sql } from 'kysely';
import type { CardState } from '#core/cards/states';
import type { Db, Flag, Tables } from '../schema.ts';
import { inChunks } from './rows.ts';

export type SwapRow = Tables['swap'];

export interface PlannedCard extends SwapRow {
  state: CardState;
  holder_id: number | null;
  destroyed: Flag | null;
}

/** A plan is no more than the swaps of a conflict's cards, so it outlives any regrouping of the conflict. */
export function swapsOfConflict(db: Db, key: string): Promise<PlannedCard[]> {
  const members = sql<number>`(select card_id from conflict_card
    where conflict_id = (select id from conflict where "key" = ${key}))`;
  return db
    .selectFrom('swap')
    .innerJoin('card', 'card.id', 'swap.card_id')
    .selectAll('swap')
    .select(['state', 'holder_id', 'destroyed'])
    .where('swap.card_id', 'in', members)
    .orderBy('swap.card_id')
    .execute();
}

export const swapsOfCards = (db: Db, cardIds: readonly number[]): Promise<SwapRow[]> =>
  inChunks(cardIds, (chunk) => db.selectFrom('swap').selectAll().where('card_id', 'in', chunk).execute());

export async function deleteSwaps(db: Db, cardIds: readonly number[]): Promise<void> {
  await inChunks(cardIds, (chunk) => db.deleteFrom('swap').where('card_id', 'in', chunk).execute());
}
