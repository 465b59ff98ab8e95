import type { CardState } from '#core/cards/states';
import type { BatchProgress } from '#core/contract/batches';
import type { Batch } from '#core/model';
import { listTallies, type Tally } from '#db/queries/tallies';
import type { Db } from '#db/schema';

export function countByState(tallies: readonly Tally[]): Partial<Record<CardState, number>> {
  const states: Partial<Record<CardState, number>> = {};
  for (const { state, count } of tallies) states[state] = (states[state] ?? 0) + count;
  return states;
}

export async function withProgress(db: Db, batches: readonly Batch[]): Promise<BatchProgress[]> {
  const tallies = Map.groupBy(
    await listTallies(db, { batchId: batches.length === 1 ? batches[0]?.id : undefined }),
    (tally) => tally.batch_id,
  );
  return batches.map((batch) => ({ ...batch, states: countByState(tallies.get(batch.id) ?? []) }));
}
