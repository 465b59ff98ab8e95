import { randomUUID } from 'node:crypto';
import { sql, type RawBuilder } from 'kysely';
import { now } from '#core/clock';
import type { BatchOrder } from '#core/contract/batches';
import type { Range } from '#core/ranges';
import type { Batch } from '#core/model';
import { DEFAULT_TECHNOLOGY } from '#core/technologies/signal';
import type { Db, Tables } from '../schema.ts';
import { anyContaining, insertRows } from './rows.ts';

export type BatchRow = Tables['batch'];

export interface BatchFilter {
  id?: number;
  siteId?: number;
  origin?: Batch['origin'];
  search?: string;
  fingerprint?: string;
  unfinished?: boolean;
  active?: boolean;
  before?: number;
  sort?: BatchOrder;
  descending?: boolean;
  from?: number;
  limit?: number;
}

const ORDERS: Record<BatchOrder, RawBuilder<unknown>[]> = {
  batch: [sql`batch.id`],
  site: [sql`lower(site.name)`],
  numbers: [sql`length(coalesce(code.facility, ''))`, sql`coalesce(code.facility, '')`, sql`batch."first"`],
  format: [sql`coalesce(code.format, '')`],
  count: [sql`batch."count"`],
  made: [sql`batch.created_at`],
};

/** Newest first, unless another order is asked for. */
export async function listBatches(db: Db, filter: BatchFilter = {}): Promise<Batch[]> {
  let query = db
    .selectFrom('batch')
    .innerJoin('site', 'site.id', 'batch.site_id')
    .leftJoin('code', 'code.id', 'batch.code_id')
    .selectAll('batch')
    .select(['site.name as site', 'code.format', 'code.facility']);
  for (const key of filter.sort ? ORDERS[filter.sort] : [])
    query = query.orderBy(key, filter.descending ? 'desc' : 'asc');
  query = query.orderBy('batch.id', 'desc');
  if (filter.active) query = query.where('status', '=', 'active');
  if (filter.id !== undefined) query = query.where('batch.id', '=', filter.id);
  if (filter.siteId !== undefined) query = query.where('batch.site_id', '=', filter.siteId);
  if (filter.origin) query = query.where('origin', '=', filter.origin);
  if (filter.fingerprint) query = query.where('fingerprint', '=', filter.fingerprint).where('status', '=', 'active');
  if (filter.search) {
    const [, id = 0] = /^(?:batch ?)?#?(\d{1,9})$/i.exec(filter.search) ?? [];
    const named = anyContaining(['batch.name', 'supplier', 'order_number', 'site.name'], filter.search);
    query = query.where(({ or, eb }) => or([named, eb('batch.id', '=', Number(id))]));
  }
  if (filter.unfinished)
    query = query.where(
      'batch.id',
      'in',
      db.selectFrom('tally').select('batch_id').where('state', 'in', ['allocated', 'unconfirmed']),
    );
  if (filter.before) query = query.where('batch.id', '<', filter.before);
  if (filter.limit) query = query.limit(filter.limit).offset(filter.from ?? 0);
  return (await query.execute()).map((row) => ({
    id: row.id,
    origin: row.origin,
    name: row.name,
    siteId: row.site_id,
    site: row.site,
    codeId: row.code_id,
    format: row.format,
    facility: row.facility === null ? null : BigInt(row.facility),
    first: row.first,
    last: row.last,
    count: row.count,
    firstCardId: row.first_card_id,
    technology: row.technology,
    numbering: row.numbering,
    random: row.random === 1,
    supplier: row.supplier,
    orderNumber: row.order_number,
    createdAt: row.created_at,
    disclosed: row.disclosed === 1,
    status: row.status,
    needsCheck: row.needs_check === 1,
    received: row.received,
  }));
}

export const listBatchRows = (db: Db): Promise<BatchRow[]> =>
  db.selectFrom('batch').selectAll().orderBy('id').execute();

/** Card ids carry on from the last batch, even a cancelled one, so the history never confuses two cards. */
export async function insertBatch(
  db: Db,
  values: Pick<BatchRow, 'origin' | 'site_id'> & Partial<BatchRow>,
): Promise<BatchRow> {
  const previous = await db
    .selectFrom('batch')
    .select(['id', 'first_card_id', 'count'])
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  const row: BatchRow = {
    uid: randomUUID(),
    name: '',
    code_id: null,
    first: 0n,
    last: 0n,
    count: 0,
    technology: DEFAULT_TECHNOLOGY,
    numbering: 'matching',
    random: 0,
    supplier: '',
    order_number: '',
    created_at: now().toISOString(),
    disclosed: 0,
    status: 'active',
    needs_check: 0,
    received: null,
    fingerprint: null,
    lost_cards: 0,
    ...values,
    id: (previous?.id ?? 0) + 1,
    first_card_id: previous ? previous.first_card_id + previous.count : 1,
  };
  await insertRows(db, 'batch', [row]);
  return row;
}

export async function updateBatch(db: Db, id: number, values: Partial<BatchRow>): Promise<void> {
  await db.updateTable('batch').set(values).where('id', '=', id).execute();
}

export async function insertHolds(db: Db, batchId: number, codeId: number, ranges: readonly Range[]): Promise<void> {
  await insertRows(
    db,
    'hold',
    ranges.map(({ first, last }) => ({ batch_id: batchId, code_id: codeId, first, last })),
  );
}

export function listHolds(db: Db, codeIds: readonly number[]): Promise<Tables['hold'][]> {
  return codeIds.length === 0
    ? Promise.resolve([])
    : db.selectFrom('hold').selectAll().where('code_id', 'in', codeIds).execute();
}

export async function releaseHolds(db: Db, batchId: number): Promise<void> {
  await db.deleteFrom('hold').where('batch_id', '=', batchId).execute();
}
