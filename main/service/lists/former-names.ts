import { unique } from '#core/collections';
import { nameKey, sameHolder } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Holder, Person } from '#core/model';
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

/** None if the row could mean several people, or somebody who has that name today. */
async function personMeant(db: Db, row: ImportedCard, names: readonly FormerName[]): Promise<Person | undefined> {
  const [former, ...others] = names.filter((name) => namesHolder(row, name));
  if (!former || others.some(({ person }) => person.id !== former.person.id)) return undefined;
  const { person, name, employeeId } = former;
  const lookalikes = await lookalikesOf(db, { ...person, name, employeeId });
  return lookalikes.some((other) => namesHolder(row, other)) ? undefined : person;
}

type OnFound = (given: Holder, personId: number) => void;

async function underPresentNames(
  db: Db,
  rows: readonly ImportedCard[],
  namesFor: (row: ImportedCard) => readonly FormerName[] | undefined,
  onFound?: OnFound,
): Promise<ImportedCard[]> {
  const renamed: ImportedCard[] = [];
  for (const row of rows) {
    const names = namesFor(row);
    const person = names?.length ? await personMeant(db, row, names) : undefined;
    if (!person || !row.holder) {
      renamed.push(row);
      continue;
    }
    onFound?.(row.holder, person.id);
    const employeeId = person.employeeId || row.holder.employeeId;
    renamed.push({ ...row, holder: { ...row.holder, name: person.name, employeeId } });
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

/** Also those that a record had before it was merged into one of these people. */
async function correctedNamesOf(db: Db, ids: ReadonlySet<number>): Promise<FormerName[]> {
  if (ids.size === 0) return [];
  const aliases = new Map(
    (await mergedAway(db)).filter(({ personId }) => ids.has(personId)).map((alias) => [alias.id, alias]),
  );
  const notes = await changeNotesOf(db, [...ids, ...aliases.keys()]);
  return formerNames(
    db,
    notes.flatMap(({ personId, note }) => {
      const name = formerNameIn(note);
      return name ? { personId, ...aliases.get(personId), name } : [];
    }),
  );
}

/** A name that was corrected counts only on that person's own card. `otherHolders` have the row's card here. */
export async function withCorrectedNames(
  db: Db,
  rows: readonly ImportedCard[],
  otherHolders: (row: ImportedCard) => number[],
  onFound?: OnFound,
): Promise<readonly ImportedCard[]> {
  const byPerson = Map.groupBy(
    await correctedNamesOf(db, new Set(rows.flatMap(otherHolders))),
    ({ person }) => person.id,
  );
  if (byPerson.size === 0) return rows;
  return underPresentNames(db, rows, (row) => otherHolders(row).flatMap((id) => byPerson.get(id) ?? []), onFound);
}
