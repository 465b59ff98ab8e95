import { sum, unique } from '#core/collections';
import { partOf, type Part } from '#core/conflicts/plan';
import type { Swap } from '#core/contract/conflicts';
import { refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import { cardsById } from '#db/queries/cards';
import { swapsOfCards, swapsOfConflict, type PlannedCard, type SwapRow } from '#db/queries/swaps';
import { listBatches } from '#db/queries/batches';
import { listTallies } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import { applyCardChanges, COLLECTED, destroyCards, replacing } from '../cards/card-states.ts';
import { assertAsShown } from '../cards/selection.ts';
import { nextSpare } from '../cards/spares.ts';
import { cardMap, getCard } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';

export const waitingIn = (rows: readonly PlannedCard[], part: Part): PlannedCard[] =>
  rows.filter((row) => !row.destroyed && partOf(row.state, row.holder_id !== null) === part);

export async function swapsFrom(db: Db, rows: readonly SwapRow[]): Promise<Swap[]> {
  const ids = rows.flatMap((row) => [row.card_id, row.new_card_id ?? 0]);
  const cards = await cardMap(db, ids);
  return rows.flatMap((row) => {
    const old = cards.get(row.card_id);
    return old ? { old, next: old.state === 'issued' ? (cards.get(row.new_card_id ?? 0) ?? null) : null } : [];
  });
}

/** The card that was set aside, unless it has been spoiled, cancelled or given to somebody else since. */
async function withCardToGive(db: Db, { old, next }: Swap): Promise<Swap> {
  const isGood = next?.siteId === old.siteId && ['allocated', 'unconfirmed', 'ready'].includes(next.state);
  return { old, next: old.state !== 'issued' || isGood ? next : await nextSpare(db, old.siteId, next?.codeId) };
}

export const swappingHandlers: Handlers<'plans.get' | 'plans.find' | 'plans.swap' | 'plans.destroySpares'> = {
  async 'plans.get'({ key, from, limit }, { db }) {
    const rows = await swapsOfConflict(db, key);
    if (!rows[0]) return null;
    const [people, spares] = [waitingIn(rows, 'people'), waitingIn(rows, 'spares')];
    const collected = rows.filter((row) => row.destroyed);
    const swapped = collected.filter((row) => row.new_card_id !== null).length;
    const cutUp = collected.length - swapped;
    const newIds = unique(people.flatMap((row) => row.new_card_id ?? []));
    const batches = [];
    for (const { id, site, firstCardId, count } of newIds.length > 0
      ? await listBatches(db, { origin: 'allocated', active: true })
      : []) {
      if (!newIds.some((cardId) => cardId >= firstCardId && cardId < firstCardId + count)) continue;
      const unmade = (await listTallies(db, { batchId: id })).filter(
        ({ state }) => state === 'allocated' || state === 'unconfirmed',
      );
      batches.push({ id, site, unmade: sum(unmade.map((tally) => tally.count)) });
    }
    return {
      plannedAt: rows[0].planned_at,
      people: { done: swapped, total: swapped + people.length },
      spares: { done: cutUp, total: cutUp + spares.length },
      astray: waitingIn(rows, 'astray').length,
      batches,
      waiting: await swapsFrom(db, people.slice(from, from + limit)),
    };
  },

  async 'plans.find'({ key, cardIds }, { db }) {
    const rows = (await swapsOfConflict(db, key)).filter((row) => !row.destroyed && cardIds.includes(row.card_id));
    return Promise.all((await swapsFrom(db, rows)).map((swap) => withCardToGive(db, swap)));
  },

  'plans.swap': ({ cardId }, context) =>
    context.write(async (change) => {
      const { db } = change;
      const [planned = refuse('No plan waits for that card. Look at the conflict again.')] = await swapsFrom(
        db,
        await swapsOfCards(db, [cardId]),
      );
      const { old, next } = await withCardToGive(db, planned);
      if (old.destroyed)
        refuse(
          `Card ${labelOf(old)} has been handed in already. A second card with its number is its twin: give it back.`,
        );
      if (old.state === 'issued' && !next)
        refuse(`${old.site} has no spare to give ${old.holder}. Program or receive a batch first.`);
      if (next && next.state !== 'ready')
        refuse(
          `${old.holder} is to get ${labelOf(next)}, which is not made yet. Program or check batch ${next.batchId} first.`,
        );
      await destroyCards(change, [old], COLLECTED, 'To settle a conflict');
      if (next) await applyCardChanges(change, replacing(old, next));
      return { old: await getCard(db, cardId), next: next && (await getCard(db, next.id)) };
    }),

  'plans.destroySpares': ({ key, expected }, context) =>
    context.write(async (change) => {
      const spares = waitingIn(await swapsOfConflict(change.db, key), 'spares');
      if (spares.length === 0) refuse('This conflict has no plan with spares left to destroy.');
      assertAsShown(spares.length, expected);
      await destroyCards(
        change,
        await cardsById(
          change.db,
          spares.map((row) => row.card_id),
        ),
        COLLECTED,
        'To settle a conflict',
      );
      return { destroyed: spares.length };
    }),
};
