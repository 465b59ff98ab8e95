import { sql, type SelectQueryBuilder } from 'kysely';
import type { StoredTodoKind } from '#core/cards/todo';
import { chunked } from '#core/collections';
import type { Db, Tables } from '../schema.ts';
import { COUNT, inChunks, ROWS_PER_STATEMENT } from './rows.ts';

export type TodoRow = Tables['todo'];

export async function saveTodos(db: Db, rows: readonly TodoRow[]): Promise<void> {
  const distinct = new Map(rows.map((row) => [`${row.kind} ${row.site_id} ${row.card_id}`, row]));
  for (const chunk of chunked(distinct.values(), ROWS_PER_STATEMENT)) {
    await db
      .insertInto('todo')
      .values(chunk)
      .onConflict((clash) =>
        clash.columns(['kind', 'site_id', 'card_id']).doUpdateSet({
          holder_id: sql`excluded.holder_id`,
          former_id: sql`excluded.former_id`,
        }),
      )
      .execute();
  }
}

export const todosOfCards = (db: Db, cardIds: readonly number[]): Promise<TodoRow[]> =>
  inChunks(cardIds, (chunk) => db.selectFrom('todo').selectAll().where('card_id', 'in', chunk).execute());

export async function deleteTodos(db: Db, rows: readonly TodoRow[]): Promise<void> {
  for (const { kind, site_id, card_id } of rows)
    await sql`delete from todo where kind = ${kind} and site_id = ${site_id} and card_id = ${card_id}`.execute(db);
}

/** Nobody must be told to enrol a card that has ended, or to remove one that is in use there. */
export async function dropOutdatedTodos(db: Db, cardIds: readonly number[]): Promise<void> {
  if (cardIds.length === 0) return;
  await sql`delete from todo where card_id in (${sql.join(cardIds)}) and exists (
    select 1 from card join code on code.id = card.code_id where card.id = todo.card_id and case todo.kind
      when 'enrol' then card.state <> 'issued' or code.site_id <> todo.site_id
      when 'remove' then card.state = 'issued' and code.site_id = todo.site_id
      else card.state <> 'revoked' or card.destroyed is not null or code.site_id <> todo.site_id end)`.execute(db);
}

function ofKind(db: Db, kind: StoredTodoKind, siteId?: number): SelectQueryBuilder<Tables, 'todo', object> {
  const query = db.selectFrom('todo').where('kind', '=', kind);
  return siteId === undefined ? query : query.where('site_id', '=', siteId);
}

export interface Window {
  from: number;
  limit: number;
}

export function listTodos(db: Db, kind: StoredTodoKind, siteId?: number, window?: Window): Promise<TodoRow[]> {
  const query = ofKind(db, kind, siteId).selectAll().orderBy('site_id').orderBy('card_id');
  return (window ? query.limit(window.limit).offset(window.from) : query).execute();
}

export async function countTodos(db: Db, kind: StoredTodoKind, siteId?: number): Promise<number> {
  return Number((await ofKind(db, kind, siteId).select(COUNT).executeTakeFirstOrThrow()).count);
}

/** The longest overdue first. */
export async function overdueCardIds(db: Db, day: string, siteId?: number): Promise<number[]> {
  // Adding 0 keeps the engine on the index of loans, which is the narrow one.
  const atSite = siteId === undefined ? sql`` : sql`and code_id + 0 in (select id from code where site_id = ${siteId})`;
  const { rows } = await sql<{ id: number }>`
    select id from card where due_on is not null and due_on < ${day} and state = 'issued' ${atSite}
    order by due_on, id`.execute(db);
  return rows.map(({ id }) => id);
}
