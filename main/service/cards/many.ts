import { canMark } from '#core/cards/states';
import { MOST_CARDS_SELECTED, type SelectionSummary } from '#core/contract/cards';
import { refuse } from '#core/failure';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { sizeOf, smaller } from '#core/ranges';
import { quantity } from '#core/text';
import { cardsInRange } from '#db/queries/cards';
import { assertForwards } from '../lookups/codes.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { holderIdFor } from '../people/holders.ts';
import type { Handlers } from '../runtime/context.ts';
import { applyCardChanges, COLLECTED, decision, destroyCards } from './card-states.ts';
import { pagesOfIds, selectedIds } from './selection.ts';

export const manyHandlers: Handlers<'cards.inRange' | 'cards.select' | 'cards.summarise' | 'cards.markMany'> = {
  async 'cards.inRange'({ facility, range, siteId, batchId, ...input }, { db }) {
    assertForwards(range);
    if (sizeOf(range) > MOST_CARDS_SELECTED)
      refuse(`That is more than ${quantity(MOST_CARDS_SELECTED)} cards. Give a shorter range.`);
    if (range.first > HIGHEST_STORED_NUMBER) return [];
    const directory = await loadDirectory(db);
    const format = directory.format(input.format);
    const found: Card[][] = [];
    for (const code of directory.codes) {
      if (code.format === format.id && code.facility === facility && (siteId ?? code.siteId) === code.siteId)
        found.push(await cardsInRange(db, code.id, { ...range, last: smaller(range.last, HIGHEST_STORED_NUMBER) }));
    }
    return found.flat().filter((card) => (batchId ?? card.batchId) === card.batchId);
  },

  'cards.select': ({ selection }, { db }) => selectedIds(db, selection),

  async 'cards.summarise'({ selection }, { db, progress }) {
    const ids = await selectedIds(db, selection);
    const states: SelectionSummary['states'] = {};
    for await (const cards of pagesOfIds(db, ids)) {
      for (const card of cards) {
        const state = card.destroyed ? 'destroyed' : card.state;
        states[state] = (states[state] ?? 0) + 1;
      }
      await progress(0, 0);
    }
    return { count: ids.length, states };
  },

  'cards.markMany': ({ selection, expected, state, holder, skip, note }, context) =>
    context.write(async (change) => {
      const ids = await selectedIds(change.db, selection, expected);
      const holderId = holder && state === 'issued' ? await holderIdFor(change.db, holder) : null;
      const isFit = (card: Card): boolean => (state === 'destroyed' ? !card.destroyed : canMark(card.state, state));
      let [changed, skipped] = [0, 0];
      for await (const page of pagesOfIds(change.db, ids)) {
        const cards = skip ? page.filter(isFit) : page;
        if (state === 'destroyed') {
          const gone = cards.find((card) => card.destroyed);
          if (gone) refuse(`Card ${labelOf(gone)} is already recorded as destroyed.`);
          await destroyCards(change, cards, COLLECTED, note);
        } else
          await applyCardChanges(
            change,
            cards.map((card) => decision(card, state, holderId, note)),
          );
        changed += cards.length;
        skipped += page.length - cards.length;
        await context.progress(changed + skipped, ids.length);
      }
      if (changed === 0) refuse(`None of these cards can be marked ${state}, so nothing was changed.`);
      return { changed, skipped };
    }),
};
