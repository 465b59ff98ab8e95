import { present } from '#core/collections';
import { refuse } from '#core/failure';
import type { Holder } from '#core/model';
import { listed } from '#core/text';
import { holdersLike, insertHolders, updateHolder } from '#db/queries/holders';
import { nextId } from '#db/queries/rows';
import type { Db } from '#db/schema';
import { IdTable } from './id-table.ts';

/** A name and perhaps an employee id is all that a list or a command gives. */
const keyOf = ({ name, employeeId }: Holder): string => (employeeId ? `${name}\n${employeeId}` : name).toLowerCase();

/** Finds or adds holders in bulk. `save` must run before a card refers to a new one. */
export class HolderBook {
  /** The people whose details `lookUp` has added to. */
  readonly filledIn = new Set<number>();
  readonly #db: Db;
  readonly #ids = new IdTable();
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
      if (namesake) {
        this.ambiguous.add(given.name);
        continue;
      }
      this.#ids.set(key, person.id);
      const gaps = (['department', 'title', 'email', 'leavesOn'] as const).filter(
        (field) => given[field] && !person[field],
      );
      if (gaps.length > 0) this.filledIn.add(person.id);
      if (gaps.length > 0)
        await updateHolder(this.#db, { ...person, ...Object.fromEntries(gaps.map((field) => [field, given[field]])) });
    }
  }

  idOf(holder: Holder): number {
    const key = keyOf(holder);
    let id = this.#ids.get(key);
    if (id === undefined) {
      this.#ids.set(key, (id = present(this.#firstNewId) + this.#added++));
      this.#unsaved.push({ ...holder, id });
    }
    return id;
  }

  /** For a holder whom a card has shown to be this person. */
  recognise(holder: Holder, id: number): void {
    if (!this.#ids.has(keyOf(holder))) this.#ids.set(keyOf(holder), id);
  }

  warnings(): string[] {
    const names = [...this.ambiguous].slice(0, 5);
    return names.length > 0
      ? [
          `Several people here are called ${listed(names, 'or')}, so a new card of that name goes to a new person. Merge them with the right one under People.`,
        ]
      : [];
  }

  async save(): Promise<void> {
    await insertHolders(this.#db, this.#unsaved);
    this.#unsaved = [];
  }
}

export async function holderIdsFor(db: Db, holders: readonly Holder[]): Promise<number[]> {
  const book = new HolderBook(db);
  await book.lookUp(holders);
  for (const name of book.ambiguous)
    refuse(
      `Several people are called ${name}. Give the card from the right one’s page under People, or with “sitecode issue --person”.`,
    );
  const ids = holders.map((holder) => book.idOf(holder));
  await book.save();
  return ids;
}

export const holderIdFor = async (db: Db, holder: Holder): Promise<number> =>
  present((await holderIdsFor(db, [holder]))[0]);
