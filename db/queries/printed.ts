import { sql } from 'kysely';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { larger, smaller, type Range } from '#core/ranges';
import type { Db } from '../schema.ts';
import { inBatch, type CardSpan } from './card-changes.ts';

/** Cards enough to name the batches in a warning. */
const ENOUGH = 5000;

/** Printed numbers are text, so a range of them is searched one length at a time. */
function* byLength({ first, last }: Range): Generator<[string, string]> {
  for (let low = first; low <= last; low = 10n ** BigInt(String(low).length))
    yield [String(low), String(smaller(last, 10n ** BigInt(String(low).length) - 1n))];
}

/** The batches of these codes that have a printed number of their own in the range. */
export async function batchesPrinting(db: Db, codeIds: readonly number[], range: Range): Promise<number[]> {
  const batchIds: number[] = [];
  for (const [low, high] of byLength(range)) {
    // Adding 0 keeps the engine on the index of printed numbers, which is the narrow one.
    const { rows } = await sql<{ batch_id: number }>`
      select batch_id from card
      where printed > '' and printed between ${low} and ${high} and length(printed) = ${low.length}
        and code_id + 0 in (${sql.join([0, ...codeIds])}) limit ${ENOUGH}`.execute(db);
    batchIds.push(...rows.map((row) => row.batch_id));
  }
  return batchIds;
}

/** The batches of a code whose cards bear their own card number, in the range. */
export async function batchesPrintingTheirNumber(db: Db, codeId: number, { first, last }: Range): Promise<number[]> {
  if (first > HIGHEST_STORED_NUMBER) return [];
  const rows = await db
    .selectFrom('card')
    .select('batch_id')
    .where('code_id', '=', codeId)
    .where('number', '>=', first)
    .where('number', '<=', smaller(last, HIGHEST_STORED_NUMBER))
    .where('printed', 'is', null)
    .limit(ENOUGH)
    .execute();
  return rows.map((row) => row.batch_id);
}

export async function highestPrinted(db: Db, batch: CardSpan): Promise<bigint> {
  const { rows } = await sql<{ printed: string | null }>`
    select string_agg(coalesce(printed, cast(number as text)), ',') as printed from card where ${inBatch(batch)}`.execute(
    db,
  );
  return (rows[0]?.printed?.split(',') ?? [])
    .filter((text) => /^\d+$/.test(text))
    .map(BigInt)
    .reduce(larger, 0n);
}
