import { nameKey } from '../lists/matching.ts';
import { isUnnamed } from '../lists/row-holder.ts';
import type { Holder, Person } from '../model.ts';
import { folded } from '../text.ts';
import { idKey } from './employee-id.ts';

/** What a column of a staff list can mean. */
export const STAFF_ROLES = [
  'holder',
  'firstName',
  'lastName',
  'employeeId',
  'department',
  'title',
  'email',
  'leavesOn',
] as const;
export type StaffRole = (typeof STAFF_ROLES)[number];

/** `candidates` are the people whom the row may be. Without any, it is somebody new. */
export type Match = { person: Person } | { candidates: Person[]; by: 'name' | 'employee id' };

export function sharesAName(left: string, right: string): boolean {
  const words = nameKey(left).split(' ');
  return (
    isUnnamed(left) ||
    isUnnamed(right) ||
    nameKey(right)
      .split(' ')
      .some((word) => words.includes(word))
  );
}

/** An employee id settles it, unless the name is quite another. A name alone never does. */
export function staffMatcher(people: readonly Person[]): (row: Holder) => Match {
  const byId = Map.groupBy(people, ({ employeeId }) => idKey(employeeId));
  const byName = Map.groupBy(people, ({ name }) => nameKey(name));
  return (row) => {
    const numbered = row.employeeId ? (byId.get(idKey(row.employeeId)) ?? []) : [];
    const named = (byName.get(nameKey(row.name)) ?? []).filter((person) => !row.employeeId || !person.employeeId);
    const [person, rival] =
      numbered.length > 0
        ? numbered.filter(({ name }) => sharesAName(name, row.name))
        : named.filter(({ email }) => email && folded(email) === folded(row.email ?? ''));
    if (person && !rival) return { person };
    return numbered.length > 0 ? { candidates: numbered, by: 'employee id' } : { candidates: named, by: 'name' };
  };
}

/** An empty cell clears nothing, and “Lee, Ann” is no news about Ann Lee. */
export function updatedFrom(person: Person, row: Holder): Person {
  const isSameName = isUnnamed(row.name) || nameKey(row.name) === nameKey(person.name);
  const isSameId = !row.employeeId || idKey(row.employeeId) === idKey(person.employeeId);
  return {
    ...person,
    ...row,
    name: isSameName ? person.name : row.name,
    employeeId: isSameId ? person.employeeId : row.employeeId,
  };
}
