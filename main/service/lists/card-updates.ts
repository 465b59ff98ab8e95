import type { BatchRow } from '#db/queries/batches';
import { changeCards, saveImportUpdates, type CardPatch } from '#db/queries/card-changes';
import { cardRowsById } from '#db/queries/cards';
import type { Db } from '#db/schema';

/** Changes cards for an import, and keeps how they were, so that it can be undone. */
export async function updateCards(db: Db, batch: BatchRow, patches: Map<number, CardPatch>): Promise<void> {
  const { id: batch_id, first_card_id } = batch;
  const earlier = await cardRowsById(
    db,
    [...patches.keys()].filter((id) => id < first_card_id),
  );
  await saveImportUpdates(
    db,
    earlier.map(({ id, state, holder_id, printed, order_number, revision }) => ({
      batch_id,
      card_id: id,
      state,
      holder_id,
      printed,
      order_number,
      revision_before: revision,
      revision: (revision ?? 0) + 1,
    })),
  );
  // A card that this same import added has not "changed since".
  await changeCards(
    db,
    [...patches].map(([id, patch]) => [id, id < first_card_id ? patch : { ...patch, revision: null }]),
  );
}
