import { refuse } from '#core/failure';
import { updateBatch } from '#db/queries/batches';
import { listTallies } from '#db/queries/tallies';
import { getActiveBatch } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';

export const orderMistakeHandlers: Handlers<'batches.takeBackOrder'> = {
  // The batch stays disclosed, since its order sheet may be lying about: it can be programmed or ordered, but not cancelled.
  'batches.takeBackOrder': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      const batch = await getActiveBatch(db, id);
      if (!batch.supplier) refuse(`Batch ${id} has no order on record.`);
      const tallies = await listTallies(db, { batchId: id });
      if (batch.received || tallies.some(({ state }) => state !== 'allocated' && state !== 'revoked'))
        refuse(
          `Cards of batch ${id} have arrived, so its order was sent and cannot be taken back. Correct the supplier or order number instead.`,
        );
      await updateBatch(db, id, { supplier: '', order_number: '' });
      await record({
        action: 'batch.order-taken-back',
        batchId: id,
        summary: `Took back the order of batch ${id}, on the operator’s word that it was never sent`,
        note: `${batch.supplier} ${batch.orderNumber}`.trim(),
      });
    }),
};
