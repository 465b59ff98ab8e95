import { sql } from 'kysely';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { smaller, type Range } from '#core/ranges';
import type { Db } from '../schema.ts';

/** Printed numbers are text, so a range of them is searched one length at a time. */
function* byLength({ first, last }: Range): Generator<[string, string]> {
  for (let low = first; low <= last; low = 10n ** BigInt(String(low).length))
    yield [String(low), String(smaller(last, 10n ** BigInt(String(low).length) - 1n))];
}

/** The batches of these codes that have a printed number of their own in the range. */
export async function batchesPrinting(db: Db, codeIds: readonly number[], range: Range): Promise<number[]> {
  const batchIds: number[] = [];
  for (const [low, high] of byLength(range)) {
    const { rows } = await sql<{ batch_id: number; code_id: number }>`
      select distinct batch_id, code_id from card
      where printed > '' and printed between ${low} and ${high} and length(printed) = ${low.length}`.execute(db);
    batchIds.push(...rows.filter((row) => codeIds.includes(row.code_id)).map((row) => row.batch_id));
  }
  return batchIds;
}

/** The batches of a code whose cards bear their own card number, in the range. */
export async function batchesPrintingTheirNumber(db: Db, codeId: number, { first, last }: Range): Promise<number[]> {
  if (first > HIGHEST_STORED_NUMBER) return [];
  const rows = await db
    .selectFrom('card')
    .select('batch_id')
    .distinct()
    .where('code_id', '=', codeId)
    .where('number', '>=', first)
    .where('number', '<=', smaller(last, HIGHEST_STORED_NUMBER))
    .where('printed', 'is', null)
    .execute();
  return rows.map((row) => row.batch_id);
}
