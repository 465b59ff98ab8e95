import { sql } from 'kysely';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { runsOf, type Range } from '#core/ranges';
import type { Db } from '../schema.ts';

export const EVERY_NUMBER: Range = { first: 0n, last: HIGHEST_STORED_NUMBER };

const ofCode = (codeId: number, { first, last }: Range): ReturnType<typeof sql> =>
  sql`from card where code_id = ${codeId} and number between ${first} and ${last}`;

/** Fetched as one string: a row for each number would take ten times as long. */
export async function numbersOfCode(db: Db, codeId: number, window = EVERY_NUMBER): Promise<bigint[]> {
  const { rows } = await sql<{
    numbers: string | null;
  }>`select string_agg(cast(number as text), ',') as numbers ${ofCode(codeId, window)}`.execute(db);
  return rows[0]?.numbers?.split(',').map(BigInt) ?? [];
}

export async function usedRuns(db: Db, codeId: number, window = EVERY_NUMBER): Promise<Range[]> {
  return runsOf(await numbersOfCode(db, codeId, window));
}

export async function highestNumber(db: Db, codeId: number, window: Range): Promise<bigint | undefined> {
  const { rows } = await sql<{
    number: bigint;
  }>`select number ${ofCode(codeId, window)} order by number desc limit 1`.execute(db);
  return rows[0]?.number;
}
