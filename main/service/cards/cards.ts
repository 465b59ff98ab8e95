import { isDead } from '#core/cards/states';
import { sum } from '#core/collections';
import type { CardOrder } from '#core/contract/cards';
import { refuse } from '#core/failure';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import type { Code } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { ascending } from '#core/ranges';
import { sortedCardIds } from '#db/queries/card-lists';
import { cardsById, cardsByNumber, cardsInOrder, pageOfCards } from '#db/queries/cards';
import { conflictsWithCards } from '#db/queries/conflicts';
import { listEvents } from '#db/queries/events';
import { listTallies } from '#db/queries/tallies';
import { listConflicts } from '../conflicts/conflict-list.ts';
import { getBatch, getCard, loadDirectory, type Directory } from '../lookups/directory.ts';
import { holderIdFor } from '../people/holders.ts';
import type { Handlers } from '../runtime/context.ts';
import { applyCardChanges, COLLECTED, decision, destroyCards, replacing } from './card-states.ts';
import { nextSpare } from './spares.ts';

function codeOrder({ codes, ownerOf }: Directory, sort: CardOrder): number[] {
  const first = (code: Code): string => (sort === 'site' ? ownerOf(code) : sort === 'format' ? code.format : '');
  return codes
    .toSorted(
      (left, right) =>
        first(left).localeCompare(first(right)) || ascending(left.facility ?? -1n, right.facility ?? -1n),
    )
    .map(({ id }) => id);
}

export const cardHandlers: Handlers<
  'cards.page' | 'cards.find' | 'cards.get' | 'cards.mark' | 'cards.replace' | 'cards.destroy'
> = {
  async 'cards.page'({ siteId, batchId, codeId, state, after, sort, ...window }, { db }) {
    const filter = { siteId, codeId, state, batch: batchId === undefined ? undefined : await getBatch(db, batchId) };
    const cards = sort
      ? await cardsInOrder(
          db,
          await sortedCardIds(db, filter, { ...window, sort, codeOrder: codeOrder(await loadDirectory(db), sort) }),
        )
      : await pageOfCards(db, filter, after === undefined ? undefined : await getCard(db, after), window.limit);
    return { cards, total: sum((await listTallies(db, { ...filter, batchId })).map((tally) => tally.count)) };
  },

  async 'cards.find'({ facility, card, ...input }, { db }) {
    const directory = await loadDirectory(db);
    const format = directory.format(input.format);
    const codes = directory.codes.filter((code) => code.format === format.id && code.facility === facility);
    return card > HIGHEST_STORED_NUMBER
      ? []
      : cardsByNumber(
          db,
          codes.map((code) => code.id),
          [card],
        );
  },

  async 'cards.get'({ id }, { db }) {
    const card = await getCard(db, id);
    const [replacement = null] = card.replacedBy ? await cardsById(db, [card.replacedBy]) : [];
    return {
      card,
      replacement,
      history: await listEvents(db, { card }, 200),
      conflicts: await listConflicts(
        db,
        (await conflictsWithCards(db, [id])).map(({ key }) => key),
      ),
      spare: card.holderId && !replacement ? await nextSpare(db, card.siteId, card.codeId) : null,
    };
  },

  'cards.mark': ({ id, state, holder, note }, context) =>
    context.write(async (change) => {
      const holderId = holder && state === 'issued' ? await holderIdFor(change.db, holder) : null;
      await applyCardChanges(change, [decision(await getCard(change.db, id), state, holderId, note)]);
      return getCard(change.db, id);
    }),

  'cards.replace': ({ id, replacementId, as }, context) =>
    context.write(async (change) => {
      const [card, replacement] = [await getCard(change.db, id), await getCard(change.db, replacementId)];
      const swap = replacing(card, replacement);
      await applyCardChanges(change, isDead(card.state) ? swap : [decision(card, as), ...swap]);
      return getCard(change.db, replacementId);
    }),

  'cards.destroy': ({ id, note }, context) =>
    context.write(async (change) => {
      const card = await getCard(change.db, id);
      if (card.destroyed) refuse(`Card ${labelOf(card)} is already recorded as destroyed.`);
      await destroyCards(change, [card], COLLECTED, note);
    }),
};
