import { sum, unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { Stocktake } from '#core/contract/custody';
import type { Card } from '#core/model';
import { counted, quantity } from '#core/text';
import { cardIdsFitting } from '#db/queries/card-lists';
import { cardsInOrder } from '#db/queries/cards';
import { listTallies } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import { getActiveBatch, loadDirectory } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';

type Drawer = Omit<CheckedInput<'stock.compare'>, 'limit'>;

/** How a stocktake's entry in the log begins. The auditor's report finds it by this, so it must not be reworded. */
export const stocktakeOf = (siteId: number): string => `Stocktake at site ${siteId},`;

function whyMisplaced(card: Card, { siteId, batchId }: Drawer): string | null {
  if (card.destroyed) return 'Recorded as destroyed';
  if (card.state === 'issued') return `Issued to ${card.holder}`;
  if (card.state === 'allocated' || card.state === 'unconfirmed') return `Not yet checked in batch ${card.batchId}`;
  if (card.state !== 'ready') return `Recorded as ${card.state}`;
  if (card.siteId !== siteId) return `A spare of ${card.site}`;
  return (batchId ?? card.batchId) === card.batchId ? null : `A spare of batch ${card.batchId}`;
}

async function compare(db: Db, drawer: Drawer, limit: number): Promise<Stocktake> {
  const { siteId, batchId } = drawer;
  // Refuses a site that no longer exists.
  (await loadDirectory(db)).site(siteId);
  const batch = batchId === undefined ? undefined : await getActiveBatch(db, batchId);
  const cards = await cardsInOrder(db, unique(drawer.scanned));
  const scanned = new Set(drawer.scanned);
  const misplaced = cards.flatMap((card) => {
    const why = whyMisplaced(card, drawer);
    return why ? { card, why } : [];
  });
  const spares = await cardIdsFitting(db, { siteId, batch, state: 'ready' }, limit + scanned.size);
  return {
    expected: sum((await listTallies(db, { siteId, batchId, state: 'ready' })).map(({ count }) => count)),
    seen: cards.length - misplaced.length,
    missing: await cardsInOrder(db, spares.filter((id) => !scanned.has(id)).slice(0, limit)),
    misplaced,
  };
}

export const stocktakeHandlers: Handlers<'stock.compare' | 'stock.record'> = {
  'stock.compare': ({ limit, ...drawer }, { db }) => compare(db, drawer, limit),

  'stock.record': ({ strangers, writtenOff, ...drawer }, context) =>
    context.write(async ({ db, record }) => {
      const { expected, seen, misplaced } = await compare(db, drawer, 0);
      const lost = (await cardsInOrder(db, unique(writtenOff))).filter(
        (card) => card.state === 'lost' && whyMisplaced({ ...card, state: 'ready' }, drawer) === null,
      ).length;
      await record({
        action: 'stock.taken',
        summary: `${stocktakeOf(drawer.siteId)} ${drawer.batchId ? `batch ${drawer.batchId}` : 'all batches'}: ${quantity(seen)} of ${counted(expected + lost, 'spare')} seen, ${lost > 0 ? `${quantity(lost)} marked lost, ` : ''}and ${counted(misplaced.length + strangers, 'card')} that should not be there`,
        note: (await loadDirectory(db)).site(drawer.siteId).name,
      });
    }),
};
