import { sql, type Expression, type RawBuilder, type SqlBool } from 'kysely';
import { CARD_STATES, type CardState } from '#core/cards/states';
import { present, sum, unique } from '#core/collections';
import type { CardOrder } from '#core/contract/cards';
import type { Db } from '../schema.ts';
import { inBatch, type CardSpan } from './card-changes.ts';
import { inState, type CardFilter } from './cards.ts';
import { listTallies, type Tally } from './tallies.ts';

export interface Listing {
  sort: CardOrder;
  descending: boolean;
  from: number;
  limit: number;
  /** Every code's id, in the order that the sort gives them. */
  codeOrder: readonly number[];
}

/** A stretch of the list that an index gives in order, and whose length the tallies know. */
interface Stretch {
  count: number;
  where: Expression<SqlBool>[];
  keys: string[];
}

/** Up to this many cards are quicker to sort than to meet on a walk along an index. */
const MOST_TO_SORT = 70_000;

const countOf = (tallies: readonly Tally[]): number => sum(tallies.map(({ count }) => count));
const all = (where: readonly Expression<SqlBool>[]): RawBuilder<unknown> => sql.join(where, sql` and `);
const direction = ({ descending }: Listing): RawBuilder<unknown> => sql.raw(descending ? 'desc' : 'asc');

/** Adding 0 keeps the engine off the index of numbers. */
function ofCodes(tallies: readonly Tally[], byIndex: boolean): Expression<SqlBool> {
  const codeIds = sql.join(unique(tallies.map((tally) => tally.code_id)));
  return byIndex ? sql<SqlBool>`card.code_id in (${codeIds})` : sql<SqlBool>`card.code_id + 0 in (${codeIds})`;
}

function narrowedTo(tallies: readonly Tally[], batch: CardSpan | undefined, state?: CardState): Stretch['where'] {
  if (batch && batch.count <= MOST_TO_SORT) return [inBatch(batch), ofCodes(tallies, false), ...inState(state)];
  return [ofCodes(tallies, true), ...inState(state), ...(batch ? [sql<SqlBool>`card.batch_id = ${batch.id}`] : [])];
}

async function ids(db: Db, query: RawBuilder<unknown>, from: number, limit: number): Promise<number[]> {
  return (await sql<{ id: number }>`${query} limit ${limit} offset ${from}`.execute(db)).rows.map(({ id }) => id);
}

async function stretchesOf(
  db: Db,
  tallies: Tally[],
  { batch, state }: CardFilter,
  listing: Listing,
): Promise<Stretch[]> {
  if (listing.sort === 'batch') {
    const spans = await db
      .selectFrom('batch')
      .select(['id', 'first_card_id as firstCardId', 'count'])
      .orderBy('id')
      .execute();
    const byBatch = Map.groupBy(tallies, (tally) => tally.batch_id);
    return spans.flatMap((span) => {
      const own = byBatch.get(span.id);
      return own
        ? { count: countOf(own), where: [inBatch(span), ofCodes(own, false), ...inState(state)], keys: ['id'] }
        : [];
    });
  }
  return (listing.sort === 'state' ? CARD_STATES : [state]).flatMap((only) => {
    const byCode = Map.groupBy(
      tallies.filter((tally) => (only ?? tally.state) === tally.state),
      (tally) => tally.code_id,
    );
    return listing.codeOrder.flatMap((codeId) => {
      const own = byCode.get(codeId);
      return own ? { count: countOf(own), where: narrowedTo(own, batch, only), keys: ['number', 'id'] } : [];
    });
  });
}

/** Cards with no holder come last, either way. */
async function idsByHolder(
  db: Db,
  tallies: Tally[],
  { batch, state }: CardFilter,
  listing: Listing,
): Promise<number[]> {
  const { from, limit } = listing;
  const way = direction(listing);
  const mayBeHeld = tallies.filter((tally) => ['issued', 'lost', 'revoked'].includes(tally.state));
  const ofBatch = batch ? [sql<SqlBool>`card.batch_id = ${batch.id}`] : [];
  let [found, heldCount]: [number[], number] = [[], 0];
  if (mayBeHeld.length > 0) {
    // A cross join fixes which table SQLite walks first.
    const held =
      countOf(mayBeHeld) > MOST_TO_SORT
        ? sql`holder cross join card where holder_id = holder.id and ${all([ofCodes(mayBeHeld, false), ...ofBatch, ...(state ? [sql<SqlBool>`card.state = ${state}`] : [])])}`
        : sql`card cross join holder where holder_id + 0 = holder.id and ${all(narrowedTo(mayBeHeld, batch, state))}`;
    found = await ids(
      db,
      sql`select card.id from ${held} order by search ${way}, holder.id ${way}, card.id`,
      from,
      limit,
    );
    if (found.length === limit) return found;
    const { rows } = await sql<{ count: bigint }>`select count(*) as "count" from ${held}`.execute(db);
    heldCount = Number(present(rows[0]).count);
  }
  const unheld = sql`select id from card where holder_id is null and ${all(narrowedTo(tallies, batch, state))}
    order by code_id, number, id`;
  return [...found, ...(await ids(db, unheld, Math.max(0, from - heldCount), limit - found.length))];
}

/** One page of a sorted list, at a cost that follows the page and not the registry. */
export async function sortedCardIds(db: Db, filter: CardFilter, listing: Listing): Promise<number[]> {
  const tallies = await listTallies(db, { ...filter, batchId: filter.batch?.id });
  if (tallies.length === 0) return [];
  if (listing.sort === 'holder') return idsByHolder(db, tallies, filter, listing);
  const stretches = await stretchesOf(db, tallies, filter, listing);
  const found: number[] = [];
  let { from } = listing;
  for (const { count, where, keys } of listing.descending ? stretches.reverse() : stretches) {
    if (from < count) {
      const order = sql.join(keys.map((key) => sql`${sql.ref(key)} ${direction(listing)}`));
      const query = sql`select id from card where ${all(where)} order by ${order}`;
      for (const id of await ids(db, query, from, listing.limit - found.length)) found.push(id);
      if (found.length === listing.limit) break;
    }
    from = Math.max(0, from - count);
  }
  return found;
}

export async function cardIdsFitting(db: Db, filter: CardFilter, limit: number): Promise<number[]> {
  const tallies = await listTallies(db, { ...filter, batchId: filter.batch?.id });
  if (tallies.length === 0) return [];
  const where = all(narrowedTo(tallies, filter.batch, filter.state));
  return ids(db, sql`select id from card where ${where} order by code_id, number, id`, 0, limit);
}
