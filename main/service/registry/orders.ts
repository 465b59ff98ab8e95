import { refuse } from '#core/failure';
import { crossReferences } from '#core/import/cross-reference';
import { counted, quoted } from '#core/text';
import { updateBatch } from '#db/queries/batches';
import { changeCards, type CardPatch, type CardRow } from '#db/queries/card-changes';
import { pagesOfCardRows, printedColumn } from '#db/queries/cards';
import { listTallies } from '#db/queries/tallies';
import type { Handlers } from '../runtime/context.ts';
import { getActiveBatch } from './directory.ts';

export const orderHandlers: Handlers<'batches.order' | 'batches.crossReference'> = {
  'batches.order': ({ id, supplier, orderNumber }, context) =>
    context.write(async ({ db, record }) => {
      const batch = await getActiveBatch(db, id);
      const exists =
        batch.origin !== 'allocated' ||
        (await listTallies(db, { batchId: id })).some(({ state }) => state !== 'allocated');
      if (exists && !batch.supplier)
        refuse(
          `Some numbers of batch ${id} are already on cards, so ordering it would make duplicates. Allocate a new batch to order.`,
        );
      await updateBatch(db, id, { supplier, order_number: orderNumber, disclosed: 1 });
      await record({
        action: 'batch.ordered',
        batchId: id,
        summary: `${batch.supplier ? 'Changed the order of' : 'Ordered'} batch ${id}`,
        note: `${supplier} ${orderNumber}`.trim(),
      });
    }),

  async 'batches.crossReference'({ id, file }, context) {
    const { readAllRows } = await import('#main/files/table');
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
