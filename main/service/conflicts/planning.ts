import { present } from '#core/collections';
import type { Conflict } from '#core/conflicts/conflicts';
import { losers, partOf, type Part } from '#core/conflicts/plan';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { counted } from '#core/text';
import { insertRows } from '#db/queries/rows';
import { deleteSwaps, swapsOfConflict } from '#db/queries/swaps';
import type { Db } from '#db/schema';
import { allocateMore, usualCode } from '../cards/spares.ts';
import { loadDirectory } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';
import { conflictCards, GONE, listConflicts } from './conflict-list.ts';

/** Each side is an option, and one number on hundreds of cards is not a matter of sides. */
const MOST_SIDES = 8;

export async function getConflict(db: Db, key: string): Promise<Conflict> {
  return (await listConflicts(db, [key]))[0] ?? refuse(GONE);
}

const inPart = (cards: readonly Card[], part: Part): Card[] =>
  cards.filter((card) => partOf(card.state, card.holderId !== null) === part);

export const planningHandlers: Handlers<'plans.options' | 'plans.start' | 'plans.drop'> = {
  async 'plans.options'({ key }, { db }) {
    const groups = await conflictCards(db, key, 0, (await getConflict(db, key)).count);
    return present(groups[0])
      .slice(0, MOST_SIDES)
      .map(({ site, batchId, holder }, side) => {
        const going = groups.flatMap((group) => losers(group, side));
        const count = (part: Part): number => inPart(going, part).length;
        return {
          side,
          site,
          batchId,
          holder: groups.length === 1 ? holder : null,
          people: count('people'),
          spares: count('spares'),
          astray: count('astray'),
        };
      });
  },

  'plans.start': ({ key, keep }, context) =>
    context.write(async (change) => {
      const { db, record } = change;
      const conflict = await getConflict(db, key);
      const keeper =
        conflict.parties[keep] ??
        refuse(`This conflict has ${counted(conflict.parties.length, 'side')}. Choose one of them.`);
      if ((await swapsOfConflict(db, key)).some(({ destroyed }) => !destroyed))
        refuse('This conflict already has a plan. Carry on with it, or drop it first.');
      const going = (await conflictCards(db, key, 0, conflict.count)).flatMap((group) => losers(group, keep));
      if (going.length === 0) refuse('This conflict is settled, and needs no plan.');
      const directory = await loadDirectory(db);
      const newCards = new Map<number, number>();
      const batchIds: number[] = [];
      for (const [siteId, held] of Map.groupBy(inPart(going, 'people'), (card) => card.siteId)) {
        const code = present(await usualCode(db, directory, siteId, present(held[0]).format));
        const batch = await allocateMore(change, context, code, held.length, 'Replacements');
        held.forEach((card, index) => newCards.set(card.id, batch.firstCardId + index));
        batchIds.push(batch.id);
      }
      const planned_at = new Date().toISOString();
      await insertRows(
        db,
        'swap',
        going.map(({ id }) => ({ card_id: id, new_card_id: newCards.get(id) ?? null, planned_at })),
      );
      await record({
        action: 'conflict.planned',
        summary: `Planned to settle a conflict of kind ${conflict.kind}: ${counted(going.length, 'card')} to collect, ${counted(newCards.size, 'card')} to give`,
        note: `${conflict.headline}. ${keeper.site} keeps the numbers.`,
      });
      return { batchIds };
    }),

  'plans.drop': ({ key }, context) =>
    context.write(async ({ db, record }) => {
      const { kind, headline } = await getConflict(db, key);
      const swaps = await swapsOfConflict(db, key);
      if (swaps.length === 0) refuse('This conflict has no plan.');
      await deleteSwaps(
        db,
        swaps.map((swap) => swap.card_id),
      );
      await record({
        action: 'conflict.plan-dropped',
        summary: `Dropped the plan for a conflict of kind ${kind}`,
        note: headline,
      });
    }),
};
