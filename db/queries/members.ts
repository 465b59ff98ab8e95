import { sql } from 'kysely';
import type { Member } from '#core/conflicts/conflicts';
import type { Db } from '../schema.ts';
import { inBatch, type CardSpan } from './card-changes.ts';
import { inChunks } from './rows.ts';

export interface FramedMember extends Member {
  frame: string;
}

const MEMBER = ['id', 'code_id as codeId', 'batch_id as batchId', 'number as card', 'frame'] as const;

/** In two steps. As one query, PostgreSQL counts again for every card while it still takes the table for empty. */
export async function cardsSharingFrames(db: Db): Promise<FramedMember[]> {
  const shared = await db
    .selectFrom('card')
    .select('frame')
    .groupBy('frame')
    .having(sql`count(*)`, '>', 1)
    .execute();
  return membersWithFrames(
    db,
    shared.map(({ frame }) => frame),
  );
}

export function membersWithNumbers(db: Db, codeId: number, numbers: readonly bigint[]): Promise<FramedMember[]> {
  return inChunks(numbers, (chunk) =>
    db.selectFrom('card').select(MEMBER).where('code_id', '=', codeId).where('number', 'in', chunk).execute(),
  );
}

export function membersWithFrames(db: Db, frames: readonly string[]): Promise<FramedMember[]> {
  return inChunks(frames, (chunk) => db.selectFrom('card').select(MEMBER).where('frame', 'in', chunk).execute());
}

/** The cards of a code whose numbers, under the mask, are any of these. It reads the code's whole index. */
export function membersWithBits(
  db: Db,
  codeId: number,
  mask: bigint,
  values: readonly bigint[],
): Promise<FramedMember[]> {
  return inChunks(values, (chunk) =>
    db
      .selectFrom('card')
      .select(MEMBER)
      .where('code_id', '=', codeId)
      .where(sql<bigint>`(number & ${mask})`, 'in', chunk)
      .execute(),
  );
}

export function membersOfBatch(db: Db, batch: CardSpan): Promise<FramedMember[]> {
  return db.selectFrom('card').select(MEMBER).where(inBatch(batch)).execute();
}

/** The cards that are on record as colliding with any of a batch's, even one that has lost its cards. */
export function membersBeside(db: Db, { firstCardId, count }: CardSpan): Promise<FramedMember[]> {
  const beside = sql<number>`(select other.card_id from conflict_card own join conflict_card other using (conflict_id, group_no)
    where own.card_id between ${firstCardId} and ${firstCardId + count - 1})`;
  return db.selectFrom('card').select(MEMBER).where('id', 'in', beside).execute();
}
