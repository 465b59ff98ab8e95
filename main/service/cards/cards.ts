import { isDead } from '#core/cards/states';
import { sum } from '#core/collections';
import { refuse } from '#core/failure';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { listBatches } from '#db/queries/batches';
import { cardsById, cardsByNumber, firstClearCard, pageOfCards } from '#db/queries/cards';
import { conflictsWithCards } from '#db/queries/conflicts';
import { listEvents } from '#db/queries/events';
import { listTallies, type Tally } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import { listConflicts } from '../conflicts/conflict-list.ts';
import { getBatch, getCard, loadDirectory } from '../lookups/directory.ts';
import { holderIdFor } from '../people/holders.ts';
import type { Handlers, Topic } from '../runtime/context.ts';
import { applyCardChanges, decision, destroyCards } from './card-states.ts';

/** Of the same code if there is one, and from the oldest box. Imported cards come last: nobody may know where they are. */
async function spareFor(db: Db, card: Card): Promise<Card | null> {
  const tallies = await listTallies(db, { siteId: card.siteId, state: 'ready' });
  const ours = new Set((await listBatches(db, { siteId: card.siteId, origin: 'allocated' })).map(({ id }) => id));
  const rank = (tally: Tally): number => (tally.code_id === card.codeId ? 0 : 2) + (ours.has(tally.batch_id) ? 0 : 1);
  tallies.sort((left, right) => rank(left) - rank(right) || left.batch_id - right.batch_id);
  for (const tally of tallies) {
    const spare = await firstClearCard(db, await getBatch(db, tally.batch_id), 'ready');
    if (spare) return spare;
  }
  return null;
}

export const cardHandlers: Handlers<Exclude<Topic<'cards'>, 'cards.search'>> = {
  async 'cards.page'({ siteId, batchId, state, after, limit }, { db }) {
    const batch = batchId === undefined ? undefined : await getBatch(db, batchId);
    const cards = await pageOfCards(
      db,
      { siteId, batch, state },
      after === undefined ? undefined : await getCard(db, after),
      limit,
    );
    return { cards, total: sum((await listTallies(db, { siteId, batchId, state })).map((tally) => tally.count)) };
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
      spare: card.holderId && !replacement ? await spareFor(db, card) : null,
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
      if (card.holderId === null)
        refuse(`Card ${labelOf(card)} has no holder to give a replacement to. Revoke it instead.`);
      if (card.replacedBy) refuse(`Card ${labelOf(card)} has already been replaced. Replace its replacement instead.`);
      if (replacement.siteId !== card.siteId)
        refuse(`Card ${labelOf(replacement)} belongs to ${replacement.site}. Choose a ready card of ${card.site}.`);
      await applyCardChanges(change, [
        ...(isDead(card.state) ? [] : [decision(card, as)]),
        decision(replacement, 'issued', card.holderId),
        {
          card,
          patch: { replaced_by: replacement.id },
          action: 'replaced',
          summary: `Replaced by ${labelOf(replacement)}`,
        },
      ]);
      return getCard(change.db, replacementId);
    }),

  'cards.destroy': ({ id, note }, context) =>
    context.write(async (change) => {
      const card = await getCard(change.db, id);
      if (card.destroyed) refuse(`Card ${labelOf(card)} is already recorded as destroyed.`);
      await destroyCards(change, [card], 'Recorded as collected and destroyed', note);
    }),
};
