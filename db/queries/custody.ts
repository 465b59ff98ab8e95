import type { Db, Tables } from '../schema.ts';
import { inChunks } from './rows.ts';

export type CustodyEvent = Pick<Tables['event'], 'at' | 'operator' | 'action' | 'note'> & {
  cardId: number;
  holder: string | null;
};

/** What happened to the cards that a site has now, from `start` up to but not including `end`. Oldest first. */
export function cardEventsAt(
  db: Db,
  siteId: number,
  actions: readonly string[],
  [start, end]: [string, string],
  limit: number,
): Promise<CustodyEvent[]> {
  return db
    .selectFrom('event')
    .innerJoin('card', 'card.id', 'event.card_id')
    .innerJoin('code', 'code.id', 'card.code_id')
    .leftJoin('holder', 'holder.id', 'event.holder_id')
    .select(['at', 'operator', 'action', 'note', 'card.id as cardId', 'holder.name as holder'])
    .where('code.site_id', '=', siteId)
    .where('action', 'in', actions)
    .where('at', '>=', start)
    .where('at', '<', end)
    .orderBy('event.id')
    .limit(limit)
    .execute();
}

/** The time of each card's latest event of one kind. */
export async function latestCardEvents(db: Db, action: string): Promise<Map<number | null, string>> {
  const rows = await db
    .selectFrom('event')
    .select(['card_id', 'at'])
    .where('action', '=', action)
    .orderBy('id')
    .execute();
  return new Map(rows.map(({ card_id, at }) => [card_id, at]));
}

/** The events of these cards whose summary begins with `start`. */
export function eventsOfCards(
  db: Db,
  cardIds: readonly number[],
  start: string,
): Promise<{ cardId: number; summary: string }[]> {
  return inChunks(cardIds, (chunk) =>
    db
      .selectFrom('event')
      .select(['card_id as cardId', 'summary'])
      .$narrowType<{ cardId: number }>()
      .where('card_id', 'in', chunk)
      .where('summary', 'like', `${start}%`)
      .execute(),
  );
}

export function lastEventSaying(
  db: Db,
  action: string,
  start: string,
): Promise<Pick<Tables['event'], 'at' | 'summary'> | undefined> {
  return db
    .selectFrom('event')
    .select(['at', 'summary'])
    .where('action', '=', action)
    .where('summary', 'like', `${start}%`)
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
}
