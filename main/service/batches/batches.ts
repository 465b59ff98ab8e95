import { remembered } from '#core/collections';
import { refuse } from '#core/failure';
import type { Batch } from '#core/model';
import { runsOf } from '#core/ranges';
import { counted } from '#core/text';
import { insertHolds, listBatches, releaseHolds, updateBatch } from '#db/queries/batches';
import { changeCards, countChangedSince, deleteBatchCards, takeImportUpdates } from '#db/queries/card-changes';
import { clearCards, pagesOfCardRows } from '#db/queries/cards';
import { listTallies } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import { applyCardChanges, decision } from '../cards/card-states.ts';
import { loansEndedBy } from '../cards/ended-loans.ts';
import { reviewConflicts } from '../conflicts/review.ts';
import { getActiveBatch, getBatch } from '../lookups/directory.ts';
import { countByState, withProgress } from '../lookups/progress.ts';
import { holderIdsFor } from '../people/holders.ts';
import type { Handlers } from '../runtime/context.ts';

async function holdNumbers(db: Db, batch: Batch): Promise<void> {
  const numbers = new Map<number, bigint[]>();
  for await (const rows of pagesOfCardRows(db, batch))
    for (const row of rows) remembered(numbers, row.code_id, (): bigint[] => []).push(row.number);
  for (const [codeId, cards] of numbers) await insertHolds(db, batch.id, codeId, runsOf(cards));
}

export const batchHandlers: Handlers<
  'batches.list' | 'batches.get' | 'batches.cancel' | 'batches.release' | 'batches.handOut'
> = {
  'batches.list': async (filter, { db }) => withProgress(db, await listBatches(db, filter)),

  'batches.get': async ({ id }, { db }) => ({
    ...(await getBatch(db, id)),
    states: countByState(await listTallies(db, { batchId: id })),
  }),

  'batches.cancel': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      const batch = await getActiveBatch(db, id);
      const allocated = batch.origin === 'allocated';
      if (allocated && batch.disclosed)
        refuse(
          `Batch ${id} has been ordered, printed, exported or written, so its numbers may be on cards. Revoke the cards instead.`,
        );
      const changed = await countChangedSince(db, batch);
      if (changed > 0)
        refuse(
          `${counted(changed, 'card has', 'cards have')} changed since batch ${id} was made, so it cannot be undone. Revoke the cards that you do not want.`,
        );

      await holdNumbers(db, batch);
      await deleteBatchCards(db, batch);
      const updates = await takeImportUpdates(db, id);
      const loans = await loansEndedBy(
        db,
        id,
        updates.map(({ card_id }) => card_id),
      );
      await changeCards(
        db,
        updates.map(({ card_id, state, holder_id, printed, order_number, revision_before }) => [
          card_id,
          {
            state,
            holder_id,
            printed,
            order_number,
            revision: revision_before,
            ...(loans.has(card_id) && { due_on: loans.get(card_id) }),
          },
        ]),
      );
      await updateBatch(db, id, { status: 'cancelled' });
      // A later file may have listed these cards too, and must be able to bring them back.
      if (!allocated)
        for (const other of await listBatches(db, { siteId: batch.siteId, origin: 'imported' }))
          if (other.id > id) await updateBatch(db, other.id, { fingerprint: null });
      await reviewConflicts(db, batch);
      await record({
        action: allocated ? 'batch.cancelled' : 'import.undone',
        batchId: id,
        summary: `${allocated ? 'Cancelled' : 'Undid'} batch ${id}, holding its ${counted(batch.count, 'number')}`,
      });
    }),

  'batches.release': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      if ((await getBatch(db, id)).status !== 'cancelled')
        refuse(`Batch ${id} is not holding any numbers. Only a cancelled batch or an undone import does.`);
      await releaseHolds(db, id);
      await updateBatch(db, id, { status: 'released' });
      await record({ action: 'batch.released', batchId: id, summary: `Released the numbers of batch ${id}` });
    }),

  'batches.handOut': ({ id, people }, context) =>
    context.write(async (change) => {
      const cards = await clearCards(change.db, await getActiveBatch(change.db, id), 'ready', people.length);
      if (cards.length < people.length)
        refuse(
          `The list has ${counted(people.length, 'name')}, and the batch only ${counted(cards.length, 'ready card')} clear of conflicts. Shorten the list, settle the conflicts, or program or check more cards.`,
        );
      const holderIds = await holderIdsFor(change.db, people);
      await applyCardChanges(
        change,
        cards.map((card, index) => decision(card, 'issued', holderIds[index])),
      );
      return { issued: cards.length };
    }),
};
