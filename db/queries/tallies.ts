import { sql } from 'kysely';
import type { CardState } from '#core/cards/states';
import type { Db, Tables } from '../schema.ts';
import { COUNT } from './rows.ts';

export type Tally = Tables['tally'];

/** Collects changes to the card counts, to be saved in the transaction that makes them. */
export class TallyChanges {
  readonly #changes = new Map<string, Tally>();
  #latest: Tally | undefined;

  add(batchId: number, codeId: number, state: CardState, count: number): void {
    let tally = this.#latest;
    // Neighbouring cards nearly always share a tally, and this runs for every card of an import.
    if (tally?.batch_id !== batchId || tally.code_id !== codeId || tally.state !== state) {
      const key = `${batchId} ${codeId} ${state}`;
      tally = this.#changes.get(key) ?? { batch_id: batchId, code_id: codeId, state, count: 0 };
      this.#changes.set(key, (this.#latest = tally));
    }
    tally.count += count;
  }

  async save(db: Db): Promise<void> {
    for (const tally of this.#changes.values()) {
      if (tally.count === 0) continue;
      await db
        .insertInto('tally')
        .values(tally)
        .onConflict((clash) =>
          clash.columns(['batch_id', 'code_id', 'state']).doUpdateSet({ count: sql`tally."count" + excluded."count"` }),
        )
        .execute();
      if (tally.count < 0)
        await db.deleteFrom('tally').where('batch_id', '=', tally.batch_id).where('count', '=', 0).execute();
    }
  }
}

export interface TallyFilter {
  siteId?: number;
  batchId?: number;
  codeId?: number;
  state?: CardState;
}

export function listTallies(db: Db, { siteId, batchId, codeId, state }: TallyFilter = {}): Promise<Tally[]> {
  let query = db.selectFrom('tally').selectAll();
  if (siteId !== undefined)
    query = query.where('code_id', 'in', db.selectFrom('code').select('id').where('site_id', '=', siteId));
  if (batchId !== undefined) query = query.where('batch_id', '=', batchId);
  if (codeId !== undefined) query = query.where('code_id', '=', codeId);
  if (state) query = query.where('state', '=', state);
  return query.execute();
}

export async function countCardsAfresh(db: Db): Promise<Tally[]> {
  const rows = await db
    .selectFrom('card')
    .select(['batch_id', 'code_id', 'state', COUNT])
    .groupBy(['batch_id', 'code_id', 'state'])
    .execute();
  return rows.map((row) => ({ ...row, count: Number(row.count) }));
}
