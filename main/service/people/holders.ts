import { refuse } from '#core/failure';
import type { Holder } from '#core/model';
import { eraseFromFreeText } from '#db/queries/free-text';
import {
  eraseHolder,
  holdersAfter,
  holdersById,
  insertHolders,
  searchHolders,
  type StoredHolder,
} from '#db/queries/holders';
import { nextId } from '#db/queries/rows';
import type { Db } from '#db/schema';
import type { Handlers, Topic } from '../runtime/context.ts';
import { IdTable } from './id-table.ts';

/** Namesakes are one person unless their employee ids differ. */
const keyOf = ({ name, employeeId }: Holder): string => (employeeId ? `${name}\n${employeeId}` : name).toLowerCase();

export async function holderIdFor(db: Db, holder: Holder): Promise<number> {
  const known = (await searchHolders(db, `${holder.name} ${holder.employeeId}`, 10_000)).find(
    (candidate) => keyOf(candidate) === keyOf(holder),
  );
  if (known) return known.id;
  const id = await nextId(db, 'holder');
  await insertHolders(db, [{ id, ...holder }]);
  return id;
}

/** Finds or adds holders in bulk. `save` must run before a card refers to a new one. */
export class HolderBook {
  readonly #ids = new IdTable();
  #unsaved: StoredHolder[] = [];
  #lastId = 0;

  readonly #db: Db;

  constructor(db: Db) {
    this.#db = db;
  }

  /** Must come before `idOf` is asked about any of them. */
  async lookUp(holders: readonly Holder[]): Promise<void> {
    if (holders.length === 0) return;
    for (let page; (page = await holdersAfter(this.#db, this.#lastId, 20_000)).length > 0;)
      for (const holder of page) this.#ids.set(keyOf(holder), (this.#lastId = holder.id));
  }

  idOf(holder: Holder): number {
    const key = keyOf(holder);
    let id = this.#ids.get(key);
    if (id === undefined) {
      this.#ids.set(key, (id = ++this.#lastId));
      this.#unsaved.push({ id, name: holder.name, employeeId: holder.employeeId });
    }
    return id;
  }

  async save(): Promise<void> {
    await insertHolders(this.#db, this.#unsaved);
    this.#unsaved = [];
  }
}

export const holderHandlers: Handlers<Topic<'holders'>> = {
  'holders.search': ({ text }, { db }) => searchHolders(db, text, 20),

  async 'holders.erase'({ id }, context) {
    await context.write(async ({ db, record }) => {
      const [holder] = await holdersById(db, [id]);
      if (!holder?.name) refuse('That name has already been erased.');
      await eraseHolder(db, id);
      await eraseFromFreeText(db, id, holder.name);
      await record({ action: 'holder.erased', holderId: id, summary: `Erased the name of holder ${id}` });
    });
    await context.workspace.registry.engine.compact();
  },
};
