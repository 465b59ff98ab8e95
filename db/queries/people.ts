import { sql, type SelectQueryBuilder, type SqlBool } from 'kysely';
import { unique } from '#core/collections';
import type { PeopleOrder } from '#core/contract/people';
import type { Holder, Person } from '#core/model';
import { spellingsOf } from '#core/people/employee-id';
import { spelling } from '#core/text';
import type { Db, Tables } from '../schema.ts';
import { PERSON_COLUMNS, searchText } from './holders.ts';
import { refreshNamePages } from './name-pages.ts';
import { COUNT, inChunks } from './rows.ts';

type People = SelectQueryBuilder<Tables, 'holder', Person>;

/** Somebody who was erased or merged away has nothing to be searched by, which keeps them off every list. */
const listed = (db: Db): People =>
  db
    .selectFrom('holder')
    .select(PERSON_COLUMNS)
    .where(sql<SqlBool>`search <> ''`);

/** Written out, because that is what lets SQLite use a partial index. */
const isGiven = (column: string): ReturnType<typeof sql<SqlBool>> => sql<SqlBool>`${sql.ref(column)} <> ''`;

const SORT_COLUMNS = { employeeId: 'employee_id', department: 'department', leavesOn: 'leaves_on' } as const;

export interface PeopleListing {
  department?: string;
  sort: PeopleOrder;
  descending: boolean;
  from: number;
  limit: number;
}

/** Those who lack the detail that is sorted by come last, either way. */
export async function listPeople(
  db: Db,
  { department, sort, descending, from, limit }: PeopleListing,
): Promise<Person[]> {
  const way = descending ? 'desc' : 'asc';
  const people = department ? listed(db).where(isGiven('department')).where('department', '=', department) : listed(db);
  if (sort === 'name') return people.orderBy('search', way).orderBy('id', way).limit(limit).offset(from).execute();
  const column = SORT_COLUMNS[sort];
  const having = people.where(isGiven(column));
  const found = await having.orderBy(column, way).orderBy('id', way).limit(limit).offset(from).execute();
  if (found.length === limit) return found;
  const startsInTheRest = from > 0 && found.length === 0;
  const { count } = startsInTheRest
    ? await having.clearSelect().select(COUNT).executeTakeFirstOrThrow()
    : { count: from };
  const rest = people.where(column, '=', '').orderBy('search').orderBy('id');
  return [
    ...found,
    ...(await rest
      .limit(limit - found.length)
      .offset(Math.max(0, from - Number(count)))
      .execute()),
  ];
}

export const pageOfPeople = (db: Db, after: number, limit: number): Promise<Person[]> =>
  listed(db).where('id', '>', after).orderBy('id').limit(limit).execute();

/** Hops along the index from one department to the next, and so never reads their people. */
export async function listDepartments(db: Db, limit: number): Promise<string[]> {
  const departments: string[] = [];
  while (departments.length < limit) {
    const next = await db
      .selectFrom('holder')
      .select('department')
      .where(isGiven('department'))
      .where('department', '>', departments.at(-1) ?? '')
      .orderBy('department')
      .limit(1)
      .executeTakeFirst();
    if (!next) break;
    departments.push(next.department);
  }
  return departments;
}

export async function mergedInto(db: Db, id: number): Promise<number | null> {
  return (
    (await db.selectFrom('holder').select('merged_into').where('id', '=', id).executeTakeFirst())?.merged_into ?? null
  );
}

/** The people who were merged into this one. The history still speaks of them. */
export const aliasesOf = (db: Db, id: number): Promise<Person[]> =>
  db.selectFrom('holder').select(PERSON_COLUMNS).where('merged_into', '=', id).execute();

/** The name and employee id of everybody who was merged away, each with the person who was kept. */
export const mergedAway = (db: Db): Promise<{ id: number; personId: number; name: string; employeeId: string }[]> =>
  db
    .selectFrom('holder')
    .select(['id', 'merged_into as personId', 'name', 'employee_id as employeeId'])
    .where('merged_into', 'is not', null)
    .$narrowType<{ personId: number }>()
    .execute();

export const changeNotesOf = (db: Db, ids: readonly number[]): Promise<{ personId: number; note: string }[]> =>
  inChunks(ids, (chunk) =>
    db
      .selectFrom('event')
      .select(['holder_id as personId', 'note'])
      .where('holder_id', 'in', chunk)
      .where('action', '=', 'person.changed')
      .$narrowType<{ personId: number }>()
      .execute(),
  );

/** Those with any of these employee ids, but for letter case and leading zeros. */
export const peopleNumbered = (db: Db, employeeIds: readonly string[]): Promise<Person[]> =>
  inChunks(unique(employeeIds.flatMap(spellingsOf)), (chunk) =>
    listed(db).where(isGiven('employee_id')).where('employee_id', 'in', chunk).execute(),
  );

/**
 * A search text is the name, then a space and the employee id if there is one, so those of one name lie in a range.
 * Other scripts sort after zzzz, and a server's collation may not put U+FFFF last, so both ends are tried.
 */
function rangesOf(name: string): [first: string, last: string][] {
  const start = searchText(name, '');
  return ['zzzz', '\uffff'].map((lastId) => [start, `${start} ${lastId}`]);
}

export async function lookalikesOf(db: Db, { id, name, employeeId }: Person): Promise<Person[]> {
  if (name === '') return [];
  const others = listed(db).where('id', '<>', id);
  const named: Person[] = [];
  for (const [first, last] of rangesOf(name))
    named.push(...(await others.where('search', '>=', first).where('search', '<=', last).limit(200).execute()));
  const numbered = employeeId
    ? await others.where(isGiven('employee_id')).where('employee_id', 'in', spellingsOf(employeeId)).limit(20).execute()
    : [];
  const found = [...numbered, ...named.filter((other) => spelling(other.name) === spelling(name))];
  return [...new Map(found.map((other) => [other.id, other])).values()].slice(0, 20);
}

/** The names that these holders share with a person whose row is below `before`, where no employee ids tell them apart. */
export async function namesKnownBefore(db: Db, holders: readonly Holder[], before: number): Promise<string[]> {
  const known = await inChunks(unique(holders.map(({ name }) => name)), async (chunk) => {
    const given = sql.join(chunk.flatMap(rangesOf).map(([first, last]) => sql`(${first}, ${last})`));
    const { rows } = await sql<{ name: string; employee_id: string }>`
      select name, employee_id from (values ${given}) as given cross join holder
      where search >= given.column1 and search <= given.column2 and id < ${before}
        and (search = given.column1 or employee_id <> '')`.execute(db);
    return rows;
  });
  if (known.length === 0) return [];
  const byName = Map.groupBy(known, ({ name }) => spelling(name));
  return holders
    .filter(({ name, employeeId }) => byName.get(spelling(name))?.some((other) => !employeeId || !other.employee_id))
    .map(({ name }) => name);
}

export async function cardIdsOf(db: Db, holderId: number): Promise<number[]> {
  const rows = await db
    .selectFrom('card')
    .select('id')
    .where('holder_id', '=', holderId)
    .orderBy(sql`case when state = 'issued' then 0 when destroyed is null then 1 else 2 end`)
    .orderBy('id')
    .execute();
  return rows.map(({ id }) => id);
}

export interface Holding {
  holderId: number;
  count: number;
  firstCardId: number;
}

/** For those of these people who hold a card now. Without ids, for everybody who does. */
export async function holdingsOf(db: Db, holderIds?: readonly number[]): Promise<Holding[]> {
  const query = db
    .selectFrom('card')
    .select(['holder_id', COUNT, sql<bigint>`min(id)`.as('first')])
    .where('holder_id', 'is not', null)
    .where('state', '=', 'issued')
    .groupBy('holder_id');
  const rows = await (holderIds
    ? inChunks(holderIds, (chunk) => query.where('holder_id', 'in', chunk).execute())
    : query.execute());
  return rows.map((row) => ({
    holderId: Number(row.holder_id),
    count: Number(row.count),
    firstCardId: Number(row.first),
  }));
}

/** All but the cards, which change through the history. The other keeps a name and id, for old events and exports. */
export async function foldInto(db: Db, keepId: number, otherId: number): Promise<void> {
  await db.updateTable('holder').set({ merged_into: keepId }).where('merged_into', '=', otherId).execute();
  await db
    .updateTable('holder')
    .set({ merged_into: keepId, search: '', department: '', title: '', email: '', leaves_on: '' })
    .where('id', '=', otherId)
    .execute();
  await refreshNamePages(db, otherId);
  if (!(await db.selectFrom('photo').select('holder_id').where('holder_id', '=', keepId).executeTakeFirst()))
    await db.updateTable('photo').set({ holder_id: keepId }).where('holder_id', '=', otherId).execute();
  await db.deleteFrom('photo').where('holder_id', '=', otherId).execute();
  await db.updateTable('import_update').set({ holder_id: keepId }).where('holder_id', '=', otherId).execute();
  await db.updateTable('todo').set({ holder_id: keepId }).where('holder_id', '=', otherId).execute();
  await db.updateTable('todo').set({ former_id: keepId }).where('former_id', '=', otherId).execute();
}
