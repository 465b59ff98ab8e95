import { hash } from 'node:crypto';
import { sql } from 'kysely';
import { now } from '#core/clock';
import type { Batch, HistoryEntry } from '#core/model';
import { pagesOf } from '../copy.ts';
import type { Db, Tables } from '../schema.ts';
import { anyContaining, insertRows } from './rows.ts';

export interface Actor {
  operator: string;
  workstation: string;
}

export interface NewEvent {
  action: string;
  /** Hashed, so it must hold no name or free text. */
  summary: string;
  batchId?: number;
  cardId?: number;
  holderId?: number | null;
  /** Outside the hash, so that it can be erased. */
  note?: string;
}

export type EventRow = Tables['event'];

/** Stored hashes depend on this exact list: never change it. */
export function chained(previous: string, event: Omit<EventRow, 'hash' | 'first_hash'>): string {
  const { id, at, operator, workstation, action, summary, batch_id, card_id, holder_id } = event;
  return hash(
    'sha256',
    JSON.stringify([previous, id, at, operator, workstation, action, summary, batch_id, card_id, holder_id]),
  );
}

export interface ChainLink {
  id: number;
  hash: string;
}

export async function lastEvent(db: Db): Promise<ChainLink & { at: string }> {
  const last = await db
    .selectFrom('event')
    .select(['id', 'hash', 'at'])
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  return last ?? { id: 0, hash: '', at: '' };
}

/** Also finds an event that a restore has linked in elsewhere, though that reads the whole log. */
export async function hasEvent(db: Db, { id, hash }: ChainLink): Promise<boolean> {
  const events = db.selectFrom('event').select('id');
  return (
    id === 0 ||
    (await events.where('id', '=', id).where('hash', '=', hash).executeTakeFirst()) !== undefined ||
    (await events.where('first_hash', '=', hash).executeTakeFirst()) !== undefined
  );
}

/** Whether the other history has all of this one, and more. It works on a registry of any version. */
export async function isOutgrownBy(db: Db, other: Db): Promise<boolean> {
  const { id, hash } = await lastEvent(db);
  const same = other.selectFrom('event').select('id').where('id', '=', id).where('hash', '=', hash);
  return (await lastEvent(other)).id > id && (await same.executeTakeFirst()) !== undefined;
}

export async function wasMovedAfter(db: Db, { id }: ChainLink): Promise<boolean> {
  return (
    (await db
      .selectFrom('event')
      .select('id')
      .where('id', '>', id)
      .where('action', '=', 'registry.moved')
      .executeTakeFirst()) !== undefined
  );
}

export async function wasExported(db: Db, batch: Pick<Batch, 'id' | 'createdAt'>): Promise<boolean> {
  const { rows } = await sql`
    select 1 from event where action = 'cards.exported' and "at" >= ${batch.createdAt}
    and coalesce(batch_id, ${batch.id}) = ${batch.id} limit 1`.execute(db);
  return rows.length > 0;
}

export async function recordEvents(
  db: Db,
  { operator, workstation }: Actor,
  events: readonly NewEvent[],
): Promise<void> {
  let previous: ChainLink = await lastEvent(db);
  const at = now().toISOString();
  const rows = events.map(({ action, summary, batchId, cardId, holderId, note = '' }) => {
    const event = {
      id: previous.id + 1,
      at,
      operator,
      workstation,
      action,
      summary,
      batch_id: batchId ?? null,
      card_id: cardId ?? null,
      holder_id: holderId ?? null,
      note,
    };
    return (previous = { ...event, hash: chained(previous.hash, event) });
  });
  await insertRows(db, 'event', rows);
}

/** The first place where the history is not as it was written. */
export async function chainProblem(db: Db): Promise<string | null> {
  let previous: ChainLink = { id: 0, hash: '' };
  for await (const events of pagesOf(db, 'event')) {
    for (const event of events) {
      if (event.id !== previous.id + 1) return `The history was altered: event ${previous.id + 1} was removed.`;
      if (event.hash !== chained(previous.hash, event)) return `The history was altered: event ${event.id} was edited.`;
      previous = event;
    }
  }
  const wiped = previous.id === 0 && (await db.selectFrom('site').select('id').limit(1).executeTakeFirst());
  return wiped ? 'The history was altered: every event was removed.' : null;
}

export interface EventFilter {
  search?: string;
  /** A card's history includes what happened to its whole batch. */
  card?: { id: number; batchId: number };
  holderIds?: readonly number[];
  before?: number;
}

/** Newest first. */
export function listEvents(
  db: Db,
  { search, card, holderIds, before }: EventFilter,
  limit: number,
): Promise<HistoryEntry[]> {
  let query = db
    .selectFrom('event')
    .leftJoin('holder', 'holder.id', 'event.holder_id')
    .select(['event.id', 'at', 'operator', 'workstation', 'action', 'summary', 'holder.name as holder', 'note'])
    .orderBy('event.id', 'desc')
    .limit(limit);
  if (before) query = query.where('event.id', '<', before);
  // An auditor's report gives a hash, and may have broken it over two lines. The first is enough.
  const wantedHash = search?.replaceAll(' ', '').toLowerCase() ?? '';
  if (/^[\da-f]{24,64}$/.test(wantedHash))
    query = query.where(({ or, eb }) =>
      or([eb('hash', 'like', `${wantedHash}%`), eb('first_hash', 'like', `${wantedHash}%`)]),
    );
  else if (search)
    query = query.where(
      anyContaining(['at', 'operator', 'workstation', 'action', 'summary', 'holder.name', 'note'], search),
    );
  if (holderIds) query = query.where('holder_id', 'in', holderIds);
  if (card) query = query.where(({ or, eb }) => or([eb('card_id', '=', card.id), eb('batch_id', '=', card.batchId)]));
  return query.execute();
}
