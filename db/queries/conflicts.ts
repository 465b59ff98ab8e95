import { hash } from 'node:crypto';
import { sql } from 'kysely';
import { chunked, unique } from '#core/collections';
import type { CardConflictKind, Finding, Member, Side } from '#core/conflicts/conflicts';
import { DEAD_STATES } from '#core/cards/states';
import type { Db } from '../schema.ts';
import { inChunks, insertRows, ROWS_PER_STATEMENT } from './rows.ts';

export interface FramedMember extends Member {
  frame: string;
}

const MEMBER = ['id', 'code_id as codeId', 'batch_id as batchId', 'number as card', 'frame'] as const;

export function cardsSharingFrames(db: Db): Promise<FramedMember[]> {
  const shared = db
    .selectFrom('card')
    .select('frame')
    .groupBy('frame')
    .having(sql`count(*)`, '>', 1);
  return db.selectFrom('card').select(MEMBER).where('frame', 'in', shared).execute();
}

export function membersWithNumbers(db: Db, codeId: number, numbers: readonly bigint[]): Promise<FramedMember[]> {
  return inChunks(numbers, (chunk) =>
    db.selectFrom('card').select(MEMBER).where('code_id', '=', codeId).where('number', 'in', chunk).execute(),
  );
}

/** A group is unsettled while two different cards of it exist and any of them is still in use. */
async function recount(db: Db, only: ReturnType<typeof sql>): Promise<void> {
  await sql`
    update conflict set unsettled = (
      select count(*) from (
        select 1 from conflict_card member join card on card.id = member.card_id
        where member.conflict_id = conflict.id and card.destroyed is null
        group by member.group_no
        having count(distinct case when conflict.kind = 'duplicate' then cast(card.id as text) when conflict.kind = 'alias'
                 then (select format from code where code.id = card.code_id) else card.frame end) > 1
           and sum(case when card.state in (${sql.join(DEAD_STATES)}) then 0 else 1 end) > 0
      ) as open_groups
    ) ${only}`.execute(db);
}

export async function recountConflictsOf(db: Db, cardIds: readonly number[]): Promise<void> {
  const rows = await inChunks(cardIds, (chunk) =>
    db.selectFrom('conflict_card').select('conflict_id').where('card_id', 'in', chunk).execute(),
  );
  for (const id of unique(rows.map((row) => row.conflict_id))) await recount(db, sql`where id = ${id}`);
}

export async function replaceConflicts(
  db: Db,
  findings: readonly (Finding & { kind: CardConflictKind })[],
): Promise<void> {
  await db.deleteFrom('conflict_card').execute();
  await db.deleteFrom('conflict').execute();
  const rows = findings.map(({ kind, sides, groups }, index) => ({
    id: index + 1,
    key: `${kind} ${hash('sha256', groups.map((group) => group.map((member) => member.id)).join()).slice(0, 24)}`,
    kind,
    sides: sides.map(({ codeId, first, last }) => `${codeId}:${first}-${last}`).join(' '),
    count: groups.length,
    unsettled: 0,
  }));
  await insertRows(db, 'conflict', rows);
  function* members(): Generator<{ conflict_id: number; group_no: number; card_id: number }> {
    for (const [index, { groups }] of findings.entries()) {
      for (const [group_no, group] of groups.entries())
        for (const { id } of group) yield { conflict_id: index + 1, group_no, card_id: id };
    }
  }
  for (const chunk of chunked(members(), ROWS_PER_STATEMENT)) await insertRows(db, 'conflict_card', chunk);
  await recount(db, sql``);
}

export interface StoredConflict {
  key: string;
  kind: CardConflictKind;
  sides: Side[];
  count: number;
  unsettled: number;
}

export async function listStoredConflicts(db: Db, keys?: readonly string[]): Promise<StoredConflict[]> {
  if (keys?.length === 0) return [];
  const query = db.selectFrom('conflict').select(['key', 'kind', 'sides', 'count', 'unsettled']).orderBy('id');
  const rows = await (keys ? query.where('key', 'in', keys) : query).execute();
  return rows.map((row) => ({
    ...row,
    sides: [...row.sides.matchAll(/(\d+):(\d+)-(\d+)/g)].map(([, codeId, first = '', last = '']) => ({
      codeId: Number(codeId),
      first: BigInt(first),
      last: BigInt(last),
    })),
  }));
}

/** The card ids of each colliding number, from the group `from` on. */
export async function conflictGroups(db: Db, key: string, from: number, limit: number): Promise<number[][]> {
  const rows = await db
    .selectFrom('conflict')
    .innerJoin('conflict_card', 'conflict_id', 'conflict.id')
    .select(['group_no', 'card_id'])
    .where('key', '=', key)
    .where('group_no', '>=', from)
    .where('group_no', '<', from + limit)
    .orderBy('group_no')
    .orderBy('card_id')
    .execute();
  return [...Map.groupBy(rows, (row) => row.group_no).values()].map((group) => group.map((row) => row.card_id));
}

export async function conflictKeysOfCard(db: Db, cardId: number): Promise<string[]> {
  const rows = await db
    .selectFrom('conflict_card')
    .innerJoin('conflict', 'conflict.id', 'conflict_id')
    .select('key')
    .where('card_id', '=', cardId)
    .execute();
  return rows.map((row) => row.key);
}

export async function listAcknowledgements(db: Db): Promise<Map<string, string>> {
  return new Map(
    (await db.selectFrom('acknowledgement').selectAll().execute()).map(({ key, reason }) => [key, reason]),
  );
}

export async function setAcknowledgement(db: Db, key: string, reason: string | null): Promise<void> {
  await db.deleteFrom('acknowledgement').where('key', '=', key).execute();
  if (reason !== null) await db.insertInto('acknowledgement').values({ key, reason }).execute();
}
