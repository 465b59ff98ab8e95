import { present } from '#core/collections';
import { refuse } from '#core/failure';
import { nameKey } from '#core/lists/matching';
import { isUnnamed } from '#core/lists/row-holder';
import type { Holder, Person } from '#core/model';
import { idKey } from '#core/people/employee-id';
import { hasLeft, NOBODY } from '#core/people/person';
import { sharesAName } from '#core/people/staff-list';
import { listed, quantity } from '#core/text';
import { holdersLike, insertHolders, updateHolder } from '#db/queries/holders';
import { lookalikesOf, namesKnownBefore, peopleNumbered } from '#db/queries/people';
import { nextId } from '#db/queries/rows';
import type { Db } from '#db/schema';
import { IdTable } from './id-table.ts';

const MOST_NAMED = 5;

/** A known employee id that came with another name, and whether it was taken as that person. */
interface OtherName {
  text: string;
  isTaken: boolean;
}

/** A name and perhaps an employee id is all that a list or a command gives. */
const keyOf = ({ name, employeeId }: Holder): string => (employeeId ? `${name}\n${employeeId}` : name).toLowerCase();

function firstFew(texts: readonly string[]): string {
  const more = texts.length - MOST_NAMED;
  return [...texts.slice(0, MOST_NAMED), ...(more > 0 ? [`${quantity(more)} more`] : [])].join('; ');
}

/** Finds or adds holders in bulk. `save` must run before a card refers to a new one. */
export class HolderBook {
  /** The people whose details `lookUp` has added to. */
  readonly filledIn = new Set<number>();
  readonly #db: Db;
  readonly #ids = new IdTable();
  readonly #otherNames = new Map<string, OtherName>();
  /** Those of the other names that a card was given to. */
  readonly #used = new Set<OtherName>();
  /** New people who may be somebody already here. A name alone does not settle that. */
  readonly #maybeKnown = new Set<string>();
  /** The names of those who were found and have left, by id, and the ones that a card was given to. */
  readonly #leavers = new Map<number, string>();
  readonly #leaversUsed = new Set<string>();
  #unsaved: (Holder & { id: number })[] = [];
  #firstNewId: number | undefined;
  #added = 0;
  /** Names that fit several people. `idOf` takes none of them, and adds another person. */
  readonly ambiguous = new Set<string>();

  constructor(db: Db) {
    this.#db = db;
  }

  /** Must come before `idOf` is asked about any of them. It also fills in details that a known person lacks. */
  async lookUp(holders: readonly Holder[]): Promise<void> {
    this.#firstNewId ??= await nextId(this.#db, 'holder');
    if (this.#firstNewId === 1) return;
    const wanted = new Map(holders.map((holder) => [keyOf(holder), holder]));
    const unseen = [...wanted].flatMap(([key, holder]) => (this.#ids.has(key) ? [] : holder));
    for (const [key, [person, namesake]] of Map.groupBy(await holdersLike(this.#db, unseen), keyOf)) {
      const given = wanted.get(key);
      if (!given || !person || this.#ids.has(key)) continue;
      if (namesake) this.ambiguous.add(given.name);
      else await this.#takeAs(given, person);
    }
    await this.#lookUpByEmployeeId(unseen.filter((holder) => holder.employeeId && !this.#ids.has(keyOf(holder))));
  }

  /** As in a staff list, an employee id settles it unless the name is quite another. */
  async #lookUpByEmployeeId(holders: readonly Holder[]): Promise<void> {
    const numbered = await peopleNumbered(
      this.#db,
      holders.map(({ employeeId }) => employeeId),
    );
    // Two names under one id in one file are two people, and that id tells nothing.
    const earlier = numbered.filter(({ id }) => id < present(this.#firstNewId));
    const byId = Map.groupBy(earlier, ({ employeeId }) => idKey(employeeId));
    for (const given of holders) {
      const [person, rival] = byId.get(idKey(given.employeeId)) ?? [];
      if (!person || rival) continue;
      const isTaken = sharesAName(given.name, person.name);
      if (isTaken) await this.#takeAs(given, person);
      if (nameKey(given.name) !== nameKey(person.name) && !isUnnamed(given.name))
        this.#otherNames.set(keyOf(given), {
          text: `${given.name} and ${person.name} (${person.employeeId})`,
          isTaken,
        });
    }
  }

  async #takeAs(given: Holder, person: Person): Promise<void> {
    this.#ids.set(keyOf(given), person.id);
    if (hasLeft(person)) this.#leavers.set(person.id, person.name);
    const gaps = (['department', 'title', 'email', 'leavesOn'] as const).filter(
      (field) => given[field] && !person[field],
    );
    if (gaps.length === 0) return;
    this.filledIn.add(person.id);
    await updateHolder(this.#db, Object.assign(person, Object.fromEntries(gaps.map((field) => [field, given[field]]))));
  }

  idOf(holder: Holder): number {
    const key = keyOf(holder);
    const otherName = this.#otherNames.get(key);
    if (otherName) this.#used.add(otherName);
    let id = this.#ids.get(key);
    if (id === undefined) {
      this.#ids.set(key, (id = present(this.#firstNewId) + this.#added++));
      this.#unsaved.push({ ...holder, id });
    }
    const leaver = this.#leavers.get(id);
    if (leaver) this.#leaversUsed.add(leaver);
    return id;
  }

  /** For a holder whom a card has shown to be this person. */
  recognise(holder: Holder, id: number): void {
    if (this.#ids.has(keyOf(holder))) return;
    this.#ids.set(keyOf(holder), id);
    this.#otherNames.delete(keyOf(holder));
  }

  warnings(): string[] {
    const names = [...this.ambiguous].slice(0, MOST_NAMED);
    const [taken, added] = [true, false].map((wanted) =>
      firstFew([...this.#used].flatMap(({ text, isTaken }) => (isTaken === wanted ? text : []))),
    );
    const [maybeKnown, leavers] = [firstFew([...this.#maybeKnown]), firstFew([...this.#leaversUsed])];
    return [
      names.length > 0 &&
        `Several people here are called ${listed(names, 'or')}, so a new card of that name goes to a new person. Merge them with the right one under People.`,
      maybeKnown &&
        `Added as new people, because only the name matches somebody here: ${maybeKnown}. If they are the same, merge them under People.`,
      leavers &&
        `Cards were added for people who have left: ${leavers}. Under People, end any that are in use, or clear the leaving date.`,
      taken && `Taken as one person by employee id, and the name here was kept: ${taken}.`,
      added &&
        `The same employee id but quite another name, so a new person was added: ${added}. If they are one person, merge them under People.`,
    ].flatMap((warning) => warning || []);
  }

  async save(): Promise<void> {
    const before = this.#firstNewId ?? 1;
    if (before > 1)
      for (const name of await namesKnownBefore(this.#db, this.#unsaved, before))
        if (!this.ambiguous.has(name)) this.#maybeKnown.add(name);
    await insertHolders(this.#db, this.#unsaved);
    this.#unsaved = [];
  }
}

const refuseAmbiguous = (name: string): never =>
  refuse(
    `Several people are called ${name}. Give the card from the right one’s page under People, or with “sitecode issue --person”.`,
  );

export async function holderIdsFor(db: Db, holders: readonly Holder[]): Promise<number[]> {
  const book = new HolderBook(db);
  await book.lookUp(holders);
  for (const name of book.ambiguous) refuseAmbiguous(name);
  const ids = holders.map((holder) => book.idOf(holder));
  await book.save();
  return ids;
}

/** A bare name that somebody typed means the one person of that name, whether or not they have an employee id. */
export async function holderIdFor(db: Db, holder: Holder): Promise<number> {
  const [person, namesake] = holder.employeeId ? [] : await lookalikesOf(db, { ...NOBODY, name: holder.name, id: 0 });
  if (namesake) refuseAmbiguous(holder.name);
  return person?.id ?? present((await holderIdsFor(db, [holder]))[0]);
}
