import { sql, type Expression, type SqlBool } from 'kysely';
import { unique } from '#core/collections';
import { frameKey, fromFrameKey, type Frame } from '#core/formats/frame';
import { ERASED_NAME, type Card } from '#core/model';
import type { Range } from '#core/ranges';
import type { CardState } from '#core/cards/states';
import type { Db } from '../schema.ts';
import { inBatch, type CardRow, type CardSpan } from './card-changes.ts';
import { inChunks } from './rows.ts';
import { listTallies } from './tallies.ts';

type Condition = Expression<SqlBool>;

/** The column is null where the print matches the number, and empty where nothing is printed. */
const printedOf = (row: Pick<CardRow, 'printed' | 'number'>): string | null =>
  (row.printed ?? String(row.number)) || null;
export const printedColumn = (printed: string | null, number: bigint): string | null =>
  printed === String(number) ? null : (printed ?? '');

interface Selection {
  where: Condition[];
  byNumber?: boolean;
  limit?: number;
}

async function selectCards(db: Db, { where, byNumber, limit }: Selection): Promise<Card[]> {
  // Left joins keep the card table first in the plan, so its indexes give the order.
  let query = db
    .selectFrom('card')
    .leftJoin('code', 'code.id', 'card.code_id')
    .leftJoin('site', 'site.id', 'code.site_id')
    .leftJoin('batch', 'batch.id', 'card.batch_id')
    .leftJoin('holder', 'holder.id', 'card.holder_id')
    .selectAll('card')
    .select([
      'code.format',
      'code.facility',
      'code.site_id',
      'site.name as site',
      'holder.name as holder',
      'holder.employee_id',
      'batch.order_number as batch_order',
    ])
    .where((builder) => builder.and(where));
  if (byNumber) query = query.orderBy('card.number');
  if (limit) query = query.orderBy('card.id').limit(limit);
  return (await query.execute()).map((row) => ({
    id: row.id,
    codeId: row.code_id,
    format: row.format ?? '',
    facility: row.facility === null ? null : BigInt(row.facility),
    card: row.number,
    frame: fromFrameKey(row.frame),
    printed: printedOf(row),
    siteId: row.site_id ?? 0,
    site: row.site ?? '',
    batchId: row.batch_id,
    state: row.state,
    holderId: row.holder_id,
    holder: row.holder === '' ? ERASED_NAME : row.holder,
    employeeId: row.employee_id || null,
    orderNumber: row.order_number ?? (row.batch_order || null),
    destroyed: row.destroyed === 1,
    replacedBy: row.replaced_by,
    dueOn: row.due_on,
  }));
}

const among = (column: string, values: readonly unknown[]): Condition =>
  sql<SqlBool>`${sql.ref(`card.${column}`)} in (${sql.join(values)})`;

async function cardsAmong(
  db: Db,
  column: keyof CardRow,
  values: readonly unknown[],
  ...more: Condition[]
): Promise<Card[]> {
  const cards = await inChunks(unique(values), (chunk) => selectCards(db, { where: [among(column, chunk), ...more] }));
  return cards.sort((left, right) => left.id - right.id);
}

export const cardsById = (db: Db, ids: readonly number[]): Promise<Card[]> => cardsAmong(db, 'id', ids);
export const cardsByFrame = (db: Db, frames: readonly Frame[]): Promise<Card[]> =>
  cardsAmong(db, 'frame', frames.map(frameKey));

export async function cardsByHolder(db: Db, holderIds: readonly number[], limit: number): Promise<Card[]> {
  if (holderIds.length === 0) return [];
  const rows = await db.selectFrom('card').select('id').where('holder_id', 'in', holderIds).limit(limit).execute();
  return cardsById(
    db,
    rows.map((row) => row.id),
  );
}

/** In the order of `ids`. */
export async function cardsInOrder(db: Db, ids: readonly number[]): Promise<Card[]> {
  const cards = new Map((await cardsById(db, ids)).map((card) => [card.id, card]));
  return ids.flatMap((id) => cards.get(id) ?? []);
}

export function cardsInRange(db: Db, codeId: number, { first, last }: Range): Promise<Card[]> {
  const where = [sql<SqlBool>`card.code_id = ${codeId} and card.number between ${first} and ${last}`];
  return selectCards(db, { where, byNumber: true });
}

export function cardsByNumber(db: Db, codeIds: readonly number[], numbers: readonly bigint[]): Promise<Card[]> {
  return inChunks(codeIds, (chunk) => cardsAmong(db, 'number', numbers, among('code_id', chunk)));
}

/** Those of these numbers that came to their site from another, by a move whose note begins with `noteStart`. */
export function movedCards(
  db: Db,
  codeIds: readonly number[],
  numbers: readonly bigint[],
  noteStart = '',
): Promise<Card[]> {
  const wasMoved = sql<SqlBool>`card.revision is not null and exists (select 1 from event where event.card_id = card.id
    and action = 'card.moved' and substr(note, 1, length(${noteStart})) = ${noteStart})`;
  return inChunks(codeIds, (chunk) => cardsAmong(db, 'number', numbers, among('code_id', chunk), wasMoved));
}

export async function cardsByPaperwork(db: Db, text: string, limit: number): Promise<Card[]> {
  const printed = await selectCards(db, { where: [sql<SqlBool>`card.printed > '' and card.printed = ${text}`], limit });
  return [...printed, ...(await selectCards(db, { where: [sql<SqlBool>`card.order_number = ${text}`], limit }))];
}

const RARE_STATES = sql<SqlBool>`card.state <> 'allocated' and card.state <> 'ready' and card.state <> 'issued'`;

/** Repeats the partial index's condition word for word, which is what lets SQLite use it. */
export function inState(state: CardState | undefined): Condition[] {
  if (!state) return [];
  return [
    sql<SqlBool>`card.state = ${state}`,
    ...(['allocated', 'ready', 'issued'].includes(state) ? [] : [RARE_STATES]),
  ];
}

export interface CardFilter {
  siteId?: number;
  codeId?: number;
  batch?: CardSpan;
  state?: CardState;
}

/** A batch is listed in its own order, and anything else by code and number. */
export async function pageOfCards(db: Db, filter: CardFilter, after: Card | undefined, limit: number): Promise<Card[]> {
  const { batch, state } = filter;
  const codeIds = unique((await listTallies(db, { ...filter, batchId: batch?.id })).map((tally) => tally.code_id)).sort(
    (left, right) => left - right,
  );
  if (codeIds.length === 0) return [];
  if (batch) {
    const skipped = after ? after.id + 1 - batch.firstCardId : 0;
    const rest = inBatch({ ...batch, firstCardId: batch.firstCardId + skipped, count: batch.count - skipped });
    // Some of a batch's cards may have moved to another site.
    const narrowed = filter.siteId ?? filter.codeId;
    const ofCodes = narrowed === undefined ? [] : [sql<SqlBool>`card.code_id + 0 in (${sql.join(codeIds)})`];
    return selectCards(db, { where: [rest, ...inState(state), ...ofCodes], limit });
  }
  const cards: Card[] = [];
  for (const codeId of codeIds.filter((id) => id >= (after?.codeId ?? 0))) {
    const where = [sql<SqlBool>`card.code_id = ${codeId}`, ...inState(state)];
    if (after?.codeId === codeId) where.push(sql<SqlBool>`(card.number, card.id) > (${after.card}, ${after.id})`);
    cards.push(...(await selectCards(db, { where, byNumber: true, limit: limit - cards.length })));
    if (cards.length === limit) break;
  }
  return cards;
}

/** Small pages are garbage before the collector has to keep them, which holds a long job's memory down. */
export async function* pagesOfCards(db: Db, filter: CardFilter): AsyncGenerator<Card[]> {
  let page: Card[] = [];
  while ((page = await pageOfCards(db, filter, page.at(-1), 500)).length > 0) yield page;
}

/** Raw rows in id order, for work that reads a whole batch or registry. */
export async function* pagesOfCardRows(db: Db, batch?: CardSpan): AsyncGenerator<CardRow[]> {
  let rows: CardRow[] = [];
  const end = batch ? batch.firstCardId + batch.count : 2 ** 31 - 1;
  do {
    const first = (rows.at(-1)?.id ?? (batch?.firstCardId ?? 1) - 1) + 1;
    rows = await db
      .selectFrom('card')
      .selectAll()
      .where('id', '>=', first)
      .where('id', '<', end)
      .orderBy('id')
      .limit(5000)
      .execute();
    if (rows.length > 0) yield rows;
  } while (rows.length > 0);
}

export function cardRowsById(db: Db, ids: readonly number[]): Promise<CardRow[]> {
  return inChunks(ids, (chunk) => db.selectFrom('card').selectAll().where('id', 'in', chunk).execute());
}

/** A card in an acknowledged conflict may be issued, but not programmed or ordered, which would make one more twin. */
type Purpose = 'issuing' | 'making';

const collides = (purpose: Purpose): Condition => sql<SqlBool>`exists (
  select 1 from conflict_card own
  join conflict on conflict.id = own.conflict_id
  join conflict_card other on other.conflict_id = own.conflict_id and other.group_no = own.group_no
  join card twin on twin.id = other.card_id
  where own.card_id = card.id and conflict.unsettled > 0 and twin.id <> card.id and twin.destroyed is null
  ${purpose === 'issuing' ? sql`and conflict."key" not in (select "key" from acknowledgement)` : sql``})`;

export const collidingCards = (db: Db, ids: readonly number[], purpose: Purpose): Promise<Card[]> =>
  cardsAmong(db, 'id', ids, collides(purpose));

/** The batch's next cards in a state, passing over any that collide with another card. */
export function clearCards(db: Db, batch: CardSpan, state: CardState, limit: number): Promise<Card[]> {
  const clear = sql<SqlBool>`not ${collides(state === 'ready' ? 'issuing' : 'making')}`;
  return selectCards(db, { where: [inBatch(batch), ...inState(state), clear], limit });
}

export async function firstClearCard(db: Db, batch: CardSpan, state: CardState): Promise<Card | null> {
  return (await clearCards(db, batch, state, 1))[0] ?? null;
}

/** The batch's next ready card of a code, unless it collides or is set aside for somebody's swap. */
export async function firstSpare(db: Db, batch: CardSpan, codeId: number): Promise<Card | undefined> {
  // Adding 0 keeps the engine off the index of numbers, so that it walks the batch's ids in order.
  const free = sql<SqlBool>`card.code_id + 0 = ${codeId} and not ${collides('issuing')} and not exists (
    select 1 from swap join card old on old.id = swap.card_id where new_card_id = card.id and old.state = 'issued')`;
  return (await selectCards(db, { where: [inBatch(batch), ...inState('ready'), free], limit: 1 }))[0];
}

export async function firstCollidingCard(db: Db, batch: CardSpan): Promise<Card | undefined> {
  return (await selectCards(db, { where: [inBatch(batch), collides('making')], limit: 1 }))[0];
}
