import type { Holder, Person } from '#core/model';
import { idKey } from '#core/people/employee-id';
import { holdersById, updateHolder } from '#db/queries/holders';
import type { Db } from '#db/schema';

const DETAILS = ['employeeId', 'department', 'title', 'email', 'leavesOn'] as const;

export const hasDetails = (holder: Holder): boolean => DETAILS.some((detail) => holder[detail]);

/** The people who hold the cards that a file lists. Their cards prove who they are, however the file spells them. */
export class KnownHolders {
  readonly #people: Map<number, Person>;
  readonly #changed = new Set<Person>();

  constructor(people: Person[]) {
    this.#people = new Map(people.map((person) => [person.id, person]));
  }

  static async among(db: Db, ids: number[]): Promise<KnownHolders> {
    return new KnownHolders(await holdersById(db, ids));
  }

  /** Fills in what the person lacks. A namesake is somebody whom an earlier row has given another employee id. */
  fillIn(id: number, given: Holder): 'filled' | 'complete' | 'namesake' {
    const person = this.#people.get(id);
    // Somebody who was erased stays forgotten, whatever the doors still know.
    if (!person?.name) return 'complete';
    if (given.employeeId && person.employeeId && idKey(given.employeeId) !== idKey(person.employeeId))
      return 'namesake';
    const gaps = DETAILS.filter((detail) => given[detail] && !person[detail]);
    for (const detail of gaps) person[detail] = given[detail] ?? '';
    if (gaps.length > 0) this.#changed.add(person);
    return gaps.length > 0 ? 'filled' : 'complete';
  }

  async save(db: Db): Promise<void> {
    for (const person of this.#changed) await updateHolder(db, person);
  }
}
