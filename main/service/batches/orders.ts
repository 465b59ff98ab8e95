import { refuse } from '#core/failure';
import { crossReferences } from '#core/batches/cross-reference';
import { labelOf } from '#core/notations/reading';
import type { Batch } from '#core/model';
import { counted, quoted } from '#core/text';
import { updateBatch } from '#db/queries/batches';
import { changeCards, type CardPatch, type CardRow } from '#db/queries/card-changes';
import { firstCollidingCard, pagesOfCardRows, printedColumn } from '#db/queries/cards';
import { listTallies } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import type { Handlers } from '../runtime/context.ts';
import { getActiveBatch } from '../lookups/directory.ts';

/** A supplier makes every number of the batch, so none of them may be on a card already. */
async function assertOrderable(db: Db, batch: Batch): Promise<void> {
  const tallies = await listTallies(db, { batchId: batch.id });
  if (batch.origin !== 'allocated' || tallies.some(({ state }) => state !== 'allocated'))
    refuse(
      `Some numbers of batch ${batch.id} are already on cards, so ordering it would make duplicates. Allocate a new batch to order.`,
    );
  if (batch.needsCheck)
    refuse(
      `Since the restore, it is not known whether cards of batch ${batch.id} exist. Finish a batch check first, or allocate a new batch to order.`,
    );
  const colliding = await firstCollidingCard(db, batch);
  if (colliding)
    refuse(
      `Card ${labelOf(colliding)} now collides with an existing card, so ordering batch ${batch.id} would make duplicates. Allocate a new batch to order.`,
    );
}

export const orderHandlers: Handlers<'batches.order' | 'batches.crossReference'> = {
  'batches.order': ({ id, supplier, orderNumber }, context) =>
    context.write(async ({ db, record }) => {
      const batch = await getActiveBatch(db, id);
      if (!batch.supplier) await assertOrderable(db, batch);
      await updateBatch(db, id, { supplier, order_number: orderNumber, disclosed: 1 });
      await record({
        action: 'batch.ordered',
        batchId: id,
        summary: `${batch.supplier ? 'Changed the order of' : 'Ordered'} batch ${id}`,
        note: `${supplier} ${orderNumber}`.trim(),
      });
    }),

  async 'batches.crossReference'({ id, file }, context) {
    const { readAllRows } = await import('#main/tables/table');
    const rows = await readAllRows(file.bytes);
    return context.write(async ({ db, record }) => {
      const batch = await getActiveBatch(db, id);
      const cards = new Map<bigint, CardRow>();
      for await (const page of pagesOfCardRows(db, batch)) for (const card of page) cards.set(card.number, card);
      const changes = new Map<number, CardPatch>();
      const seen = new Set<string>();
      for (const { line, printed, encoded } of crossReferences(rows, batch.facility)) {
        const card = /^\d{1,40}$/.test(encoded) ? cards.get(BigInt(encoded)) : undefined;
        if (!card)
          refuse(
            `Line ${line}: ${quoted(encoded)} is not a card of batch ${id}, so nothing was loaded. Check that this is the right list, with the printed number first.`,
          );
        if (changes.has(card.id) || seen.has(printed))
          refuse(
            `Line ${line} repeats a number from an earlier line, so nothing was loaded. Ask the supplier which is right.`,
          );
        seen.add(printed);
        changes.set(card.id, { printed: printedColumn(printed, card.number) });
      }
      if (changes.size === 0)
        refuse('The file has no pairs of numbers. Each row needs a printed number and then its card number.');
      await changeCards(db, changes);
      await updateBatch(db, id, { numbering: 'sequence' });
      await record({
        action: 'batch.cross-referenced',
        batchId: id,
        summary: `Loaded ${counted(changes.size, 'printed number')} for batch ${id}`,
        note: file.name,
      });
      return { updated: changes.size };
    });
  },
};
