import { unique } from '#core/collections';
import { nameKey, sameHolder } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Person } from '#core/model';
import { holdersById } from '#db/queries/holders';
import { changeNotesOf, lookalikesOf, mergedAway } from '#db/queries/people';
import type { Db } from '#db/schema';
import { formerNameIn } from '../people/editing.ts';

/** What an access system may still call a person. */
interface FormerName {
  person: Person;
  name: string;
  employeeId: string;
}

const namesHolder = (row: ImportedCard, { name, employeeId }: Pick<Person, 'name' | 'employeeId'>): boolean =>
  sameHolder(row, { holder: name, employeeId }) === true;

async function formerNames(
  db: Db,
  names: { personId: number; name: string; employeeId?: string }[],
): Promise<FormerName[]> {
  const people = await holdersById(db, unique(names.map(({ personId }) => personId)));
  const byId = new Map(people.map((person) => [person.id, person]));
  return names.flatMap(({ personId, name, employeeId }) => {
    const person = byId.get(personId);
    return person?.name ? { person, name, employeeId: employeeId || person.employeeId } : [];
  });
}

/** A row is left as it is if it could mean several people, or somebody who has that name today. */
async function underPresentName(db: Db, row: ImportedCard, names: readonly FormerName[]): Promise<ImportedCard> {
  const [former, ...others] = names.filter((name) => namesHolder(row, name));
  if (!former || others.some(({ person }) => person.id !== former.person.id)) return row;
  const { person, name, employeeId } = former;
  const lookalikes = await lookalikesOf(db, { ...person, name, employeeId });
  if (lookalikes.some((other) => namesHolder(row, other))) return row;
  return { ...row, holder: { ...row.holder, name: person.name, employeeId: person.employeeId } };
}

async function underPresentNames(
  db: Db,
  rows: readonly ImportedCard[],
  namesFor: (row: ImportedCard) => readonly FormerName[] | undefined,
): Promise<ImportedCard[]> {
  const renamed: ImportedCard[] = [];
  for (const row of rows) {
    const names = namesFor(row);
    renamed.push(names?.length ? await underPresentName(db, row, names) : row);
  }
  return renamed;
}

export type Renaming = (rows: readonly ImportedCard[]) => Promise<readonly ImportedCard[]>;

/** Somebody has said that these names are one person's, so that holds for any card. */
export async function renamingOfMerged(db: Db): Promise<Renaming> {
  const byName = Map.groupBy(await formerNames(db, await mergedAway(db)), ({ name }) => nameKey(name));
  return async (rows) =>
    byName.size === 0 ? rows : underPresentNames(db, rows, (row) => byName.get(nameKey(row.holder?.name ?? '')));
}

/** A name that was corrected counts only on that person's own card. `otherHolders` have the row's card here. */
export async function withCorrectedNames(
  db: Db,
  rows: readonly ImportedCard[],
  otherHolders: (row: ImportedCard) => number[],
): Promise<readonly ImportedCard[]> {
  const notes = await changeNotesOf(db, unique(rows.flatMap(otherHolders)));
  const names = notes.flatMap(({ personId, note }) => {
    const name = formerNameIn(note);
    return name ? { personId, name } : [];
  });
  if (names.length === 0) return rows;
  const byPerson = Map.groupBy(await formerNames(db, names), ({ person }) => person.id);
  return underPresentNames(db, rows, (row) => otherHolders(row).flatMap((id) => byPerson.get(id) ?? []));
}
