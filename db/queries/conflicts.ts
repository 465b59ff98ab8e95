import { hash } from 'node:crypto';
import { sql, type RawBuilder, type SelectQueryBuilder } from 'kysely';
import { DEAD_STATES } from '#core/cards/states';
import { chunked, present } from '#core/collections';
import {
  partiesOf,
  type CardConflictKind,
  type KindedFinding,
  type Member,
  type Side,
} from '#core/conflicts/conflicts';
import type { Db, Tables } from '../schema.ts';
import type { CardSpan } from './card-changes.ts';
import { inChunks, insertRows, nextId, ROWS_PER_STATEMENT } from './rows.ts';

const digest = (text: string): string => hash('sha256', text).slice(0, 24);

/** Acknowledgements are stored under this, so it must never change. */
export const keyOfFinding = ({ kind, groups }: KindedFinding): string =>
  `${kind} ${digest(groups.map((group) => group.map((member) => member.id)).join())}`;

/** Conflicts with one story are of one kind and between the same codes and batches. */
export const storyOf = (kind: CardConflictKind, group: readonly Member[]): string =>
  digest(`${kind} ${partiesOf(group)}`);

/**
 * The number of unsettled groups in each conflict. A group is the cards that collide over one number, and is
 * unsettled while two different cards of it exist and any of them is still in use.
 */
export async function countUnsettled(db: Db, groups: RawBuilder<unknown> = sql`true`): Promise<Map<number, number>> {
  const { rows } = await sql<{ conflict_id: number; groups: bigint }>`
    select conflict_id, count(*) as "groups" from (
      select member.conflict_id from conflict_card member
      join card on card.id = member.card_id join conflict on conflict.id = member.conflict_id
      where card.destroyed is null and ${groups}
      group by member.conflict_id, member.group_no
      having count(distinct case when conflict.kind = 'duplicate' then cast(card.id as text) when conflict.kind = 'alias'
               then (select format from code where code.id = card.code_id) else card.frame end) > 1
         and sum(case when card.state in (${sql.join(DEAD_STATES)}) then 0 else 1 end) > 0
    ) as open_groups group by conflict_id`.execute(db);
  return new Map(rows.map((row) => [Number(row.conflict_id), Number(row.groups)]));
}

async function addUnsettled(db: Db, counts: Map<number, number>, sign: 1 | -1): Promise<void> {
  for (const [id, count] of counts)
    await sql`update conflict set unsettled = unsettled + ${sign * count} where id = ${id}`.execute(db);
}

/** Keeps the conflicts' counts true across a change to these cards, by counting only the groups that they are in. */
export async function keepingUnsettled(db: Db, cardIds: readonly number[], change: () => Promise<void>): Promise<void> {
  if (cardIds.length === 0) return change();
  const theirs = sql`(member.conflict_id, member.group_no) in
    (select conflict_id, group_no from conflict_card where card_id in (${sql.join(cardIds)}))`;
  await addUnsettled(db, await countUnsettled(db, theirs), -1);
  await change();
  await addUnsettled(db, await countUnsettled(db, theirs), 1);
}

export interface ConflictEntry {
  id: number;
  key: string;
  kind: CardConflictKind;
  story: string;
  unsettled: number;
}

const entries = (db: Db): SelectQueryBuilder<Tables, 'conflict', ConflictEntry> =>
  db.selectFrom('conflict').select(['id', 'key', 'kind', 'story', 'unsettled']);

export const allConflicts = (db: Db): Promise<ConflictEntry[]> => entries(db).execute();

export const conflictsOfKind = (db: Db, kind: CardConflictKind): Promise<ConflictEntry[]> =>
  entries(db).where('kind', '=', kind).execute();

export const conflictsTelling = (db: Db, stories: Iterable<string>): Promise<ConflictEntry[]> =>
  inChunks(stories, (chunk) => entries(db).where('story', 'in', chunk).execute());

export const conflictsWithCards = (db: Db, cardIds: Iterable<number>): Promise<ConflictEntry[]> =>
  inChunks(cardIds, (chunk) =>
    entries(db)
      .where('id', 'in', db.selectFrom('conflict_card').select('conflict_id').where('card_id', 'in', chunk))
      .execute(),
  );

export const conflictsOfBatch = (db: Db, { firstCardId, count }: CardSpan): Promise<ConflictEntry[]> =>
  entries(db)
    .where(
      'id',
      'in',
      db
        .selectFrom('conflict_card')
        .select('conflict_id')
        .where('card_id', '>=', firstCardId)
        .where('card_id', '<', firstCardId + count),
    )
    .execute();

/** Fetched as one string a group, which takes a third of the time of a row a card. Cards that are gone are left out. */
export async function storedGroups(db: Db, conflictId: number): Promise<Member[][]> {
  const { rows } = await sql<{ members: string }>`
    select string_agg(card.id || ' ' || code_id || ' ' || batch_id || ' ' || number, ',') as members
    from conflict_card join card on card.id = card_id where conflict_id = ${conflictId} group by group_no`.execute(db);
  return rows.map(({ members }) =>
    members.split(',').map((member) => {
      const [id, codeId, batchId, card = ''] = member.split(' ');
      return { id: Number(id), codeId: Number(codeId), batchId: Number(batchId), card: BigInt(card) };
    }),
  );
}

/** Puts the findings in the place of the old entries, leaving alone those that are the same. Gives the new keys. */
export async function replaceConflicts(
  db: Db,
  old: readonly ConflictEntry[],
  findings: readonly KindedFinding[],
): Promise<string[]> {
  const wanted = new Map(findings.map((finding) => [keyOfFinding(finding), finding]));
  const gone: number[] = [];
  for (const { id, key, story } of old) {
    const same = wanted.get(key);
    if (same && storyOf(same.kind, present(same.groups[0])) === story) wanted.delete(key);
    else gone.push(id);
  }
  for (const ids of chunked(gone, ROWS_PER_STATEMENT)) {
    await db.deleteFrom('conflict_card').where('conflict_id', 'in', ids).execute();
    await db.deleteFrom('conflict').where('id', 'in', ids).execute();
  }
  const firstId = await nextId(db, 'conflict');
  await insertRows(
    db,
    'conflict',
    [...wanted].map(([key, { kind, sides, groups }], index) => ({
      id: firstId + index,
      key,
      kind,
      story: storyOf(kind, present(groups[0])),
      sides: sides.map(({ codeId, first, last }) => `${codeId}:${first}-${last}`).join(' '),
      count: groups.length,
      unsettled: 0,
    })),
  );
  function* members(): Generator<Tables['conflict_card']> {
    for (const [index, { groups }] of [...wanted.values()].entries()) {
      for (const [group_no, group] of groups.entries())
        for (const { id } of group) yield { conflict_id: firstId + index, group_no, card_id: id };
    }
  }
  for (const chunk of chunked(members(), 4096)) await insertRows(db, 'conflict_card', chunk);
  await addUnsettled(db, await countUnsettled(db, sql`member.conflict_id >= ${firstId}`), 1);
  return [...wanted.keys()];
}

export interface StoredConflict {
  key: string;
  kind: CardConflictKind;
  sides: Side[];
  count: number;
  unsettled: number;
}

export async function listStoredConflicts(db: Db, keys?: readonly string[]): Promise<StoredConflict[]> {
  const query = db.selectFrom('conflict').select(['key', 'kind', 'sides', 'count', 'unsettled']).orderBy('id');
  const rows = await (keys ? inChunks(keys, (chunk) => query.where('key', 'in', chunk).execute()) : query.execute());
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

export async function listAcknowledgements(db: Db): Promise<Map<string, string>> {
  return new Map(
    (await db.selectFrom('acknowledgement').selectAll().execute()).map(({ key, reason }) => [key, reason]),
  );
}

export async function setAcknowledgement(db: Db, key: string, reason: string | null): Promise<void> {
  await db.deleteFrom('acknowledgement').where('key', '=', key).execute();
  if (reason !== null) await db.insertInto('acknowledgement').values({ key, reason }).execute();
}
