import { sql } from 'kysely';
import { DEAD_STATES } from '#core/cards/states';
import type { Verdict } from '#core/desk/verdict';
import type { Db, Tables } from '../schema.ts';
import { inBatch, type CardSpan } from './card-changes.ts';
import { COUNT, nextId } from './rows.ts';

export type BoxCheckRow = Tables['box_check'];
export type ScanRow = Tables['scan'];

export async function insertBoxCheck(db: Db, batchId: number): Promise<BoxCheckRow> {
  const row = {
    id: await nextId(db, 'box_check'),
    batch_id: batchId,
    started_at: new Date().toISOString(),
    finished_at: null,
  };
  await db.insertInto('box_check').values(row).execute();
  return row;
}

export function findBoxCheck(db: Db, by: 'id' | 'batch_id', id: number): Promise<BoxCheckRow | undefined> {
  return db.selectFrom('box_check').selectAll().where(by, '=', id).orderBy('id', 'desc').limit(1).executeTakeFirst();
}

export async function finishBoxCheck(db: Db, id: number): Promise<void> {
  await db.updateTable('box_check').set({ finished_at: new Date().toISOString() }).where('id', '=', id).execute();
}

export async function insertScan(db: Db, scan: Omit<ScanRow, 'id'>): Promise<void> {
  await db
    .insertInto('scan')
    .values({ id: await nextId(db, 'scan'), ...scan })
    .execute();
}

export async function wasSeen(db: Db, checkId: number, cardId: number): Promise<boolean> {
  const scan = await db
    .selectFrom('scan')
    .select('id')
    .where('check_id', '=', checkId)
    .where('verdict', '=', 'ok')
    .where('card_id', '=', cardId)
    .executeTakeFirst();
  return scan !== undefined;
}

export async function countVerdicts(db: Db, checkId: number): Promise<Partial<Record<Verdict, number>>> {
  const rows = await db
    .selectFrom('scan')
    .select(['verdict', COUNT])
    .where('check_id', '=', checkId)
    .groupBy('verdict')
    .execute();
  return Object.fromEntries(rows.map((row) => [row.verdict, Number(row.count)]));
}

/** The batch's usable cards that this check has not seen. */
export async function missingNumbers(db: Db, checkId: number, batch: CardSpan): Promise<bigint[]> {
  const { rows } = await sql<{ numbers: string | null }>`
    select string_agg(cast(number as text), ',') as numbers from card
    where ${inBatch(batch)} and state not in (${sql.join(DEAD_STATES)})
      and not exists (select 1 from scan where check_id = ${checkId} and verdict = 'ok' and card_id = card.id)`.execute(
    db,
  );
  return rows[0]?.numbers?.split(',').map(BigInt) ?? [];
}

export function oddScans(db: Db, checkId: number, limit: number): Promise<ScanRow[]> {
  return db
    .selectFrom('scan')
    .selectAll()
    .where('check_id', '=', checkId)
    .where('verdict', '<>', 'ok')
    .orderBy('id', 'desc')
    .limit(limit)
    .execute();
}

export function scansOfBatch(db: Db, batchId: number): Promise<ScanRow[]> {
  return db
    .selectFrom('box_check')
    .innerJoin('scan', 'check_id', 'box_check.id')
    .selectAll('scan')
    .where('batch_id', '=', batchId)
    .orderBy('scan.id')
    .execute();
}

export async function countTyped(db: Db, checkId: number): Promise<number> {
  const { count } = await db
    .selectFrom('scan')
    .select(COUNT)
    .where('check_id', '=', checkId)
    .where('verdict', '=', 'ok')
    .where('typed', '=', 1)
    .executeTakeFirstOrThrow();
  return Number(count);
}
