import { randomBytes } from 'node:crypto';
import { unique } from '#core/collections';
import type { Holder, Person } from '#core/model';
import { folded } from '#core/text';
import type { Db, Tables } from '../schema.ts';
import { refreshNamePages, searchTextsWith } from './name-pages.ts';
import { inChunks, insertRows } from './rows.ts';

export type HolderRow = Tables['holder'];

export const PERSON_COLUMNS = [
  'id',
  'name',
  'employee_id as employeeId',
  'department',
  'title',
  'email',
  'leaves_on as leavesOn',
] as const;

export const searchText = (name: string, employeeId: string): string =>
  folded(employeeId ? `${name} ${employeeId}` : name);

export const ERASED_DETAILS = {
  name: '',
  employee_id: '',
  search: '',
  department: '',
  title: '',
  email: '',
  leaves_on: '',
};

/** Lasting ids are a random start, drawn once, and a count. That keeps a large import's index in order. */
const UID_START = randomBytes(9).toString('base64url');
let uidsGiven = 0;

/** Their ids must ascend. */
export async function insertHolders(db: Db, holders: readonly (Holder & { id: number })[]): Promise<void> {
  await insertRows(
    db,
    'holder',
    holders.map(({ id, name, employeeId, department = '', title = '', email = '', leavesOn = '' }) => ({
      id,
      uid: UID_START + (uidsGiven++).toString(36).padStart(4, '0'),
      name,
      employee_id: employeeId,
      search: searchText(name, employeeId),
      department,
      title,
      email,
      leaves_on: leavesOn,
    })),
  );
  const [first, last] = [holders[0], holders.at(-1)];
  if (first && last) await refreshNamePages(db, first.id, last.id);
}

export async function updateHolder(db: Db, { id, employeeId, leavesOn, ...details }: Person): Promise<void> {
  const search = searchText(details.name, employeeId);
  const before = await db.selectFrom('holder').select('search').where('id', '=', id).executeTakeFirst();
  await db
    .updateTable('holder')
    .set({ ...details, employee_id: employeeId, leaves_on: leavesOn, search })
    .where('id', '=', id)
    .execute();
  if (search !== before?.search) await refreshNamePages(db, id);
}

export function holdersById(db: Db, ids: readonly number[]): Promise<Person[]> {
  return inChunks(ids, (chunk) =>
    db.selectFrom('holder').select(PERSON_COLUMNS).where('id', 'in', chunk).orderBy('id').execute(),
  );
}

/** Those with the same name and employee id as any of these, but for letter case and accents. */
export function holdersLike(db: Db, holders: readonly Holder[]): Promise<Person[]> {
  return inChunks(unique(holders.map(({ name, employeeId }) => searchText(name, employeeId))), (chunk) =>
    db.selectFrom('holder').select(PERSON_COLUMNS).where('search', 'in', chunk).orderBy('id').execute(),
  );
}

/** Finds every word of the text, in any order, in a name or employee id. */
export async function searchHolders(db: Db, text: string, limit: number): Promise<Person[]> {
  const found = await inChunks(await searchTextsWith(db, text, limit), (chunk) =>
    db.selectFrom('holder').select(PERSON_COLUMNS).where('search', 'in', chunk).limit(limit).execute(),
  );
  return found.sort((left, right) => left.id - right.id).slice(0, limit);
}

export async function eraseHolder(db: Db, id: number): Promise<void> {
  await db.updateTable('holder').set(ERASED_DETAILS).where('id', '=', id).execute();
  await refreshNamePages(db, id);
  await db.deleteFrom('photo').where('holder_id', '=', id).execute();
}
