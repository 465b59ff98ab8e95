import { refuse } from '#core/failure';
import type { Person } from '#core/model';
import { idKey } from '#core/people/employee-id';
import { NOBODY } from '#core/people/person';
import { holdersById, insertHolders } from '#db/queries/holders';
import { lookalikesOf, mergedInto } from '#db/queries/people';
import { nextId } from '#db/queries/rows';
import type { Db } from '#db/schema';
import type { Change } from '../runtime/context.ts';

export const withDetails = <Known extends object>(person: Known, details: Partial<Person>): Known => ({
  ...person,
  ...Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)),
});

export async function findPerson(db: Db, id: number): Promise<Person> {
  const [person] = await holdersById(db, [id]);
  return person ?? refuse(`There is no person ${id}. The People screen and “sitecode person list” show them.`);
}

/** For a change, which must not land on somebody other than the one who was named. */
export async function getPerson(db: Db, id: number): Promise<Person> {
  const [person, keptId] = [await findPerson(db, id), await mergedInto(db, id)];
  if (keptId) refuse(`Person ${id} was merged into person ${keptId}. Use that one.`);
  return person;
}

export async function getNamedPerson(db: Db, id: number): Promise<Person> {
  const person = await getPerson(db, id);
  return person.name ? person : refuse(`Person ${id} has been erased. Add them again if they are back.`);
}

export async function addPerson({ db, record }: Change, details: Partial<Person>): Promise<Person> {
  const person = { ...withDetails(NOBODY, details), id: await nextId(db, 'holder') };
  await insertHolders(db, [person]);
  await record({ action: 'person.added', holderId: person.id, summary: `Added person ${person.id}` });
  return person;
}

export async function lookalikeWarnings(db: Db, person: Person): Promise<string[]> {
  return (await lookalikesOf(db, person))
    .slice(0, 3)
    .map(
      (other) =>
        `${other.name} (person ${other.id}) has the same ${other.employeeId && idKey(other.employeeId) === idKey(person.employeeId) ? 'employee id' : 'name'}. If they are one person, merge the two.`,
    );
}
