import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { listBatches } from '#db/queries/batches';
import { firstClearCard } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { getCard, loadDirectory } from '../lookups/directory.ts';
import { addPerson, getPerson } from '../people/person.ts';
import type { Handlers } from '../runtime/context.ts';
import { applyCardChanges, giving } from './card-states.ts';
import { allocateMore, nextSpare, usualCode } from './spares.ts';

const ON_THE_SPOT = 'Made on the spot';

async function takeSpare(db: Db, siteId: number): Promise<Card> {
  const { name } = (await loadDirectory(db)).site(siteId);
  return (
    (await nextSpare(db, siteId)) ??
    refuse(`${name} has no spare card that is ready and clear of conflicts. Program or receive a batch first.`)
  );
}

export const givingHandlers: Handlers<'cards.spare' | 'cards.prepare' | 'cards.give' | 'cards.extend'> = {
  'cards.spare': async ({ siteId, likeCardId }, { db }) =>
    nextSpare(db, siteId, likeCardId && (await getCard(db, likeCardId)).codeId),

  'cards.prepare': ({ siteId }, context) =>
    context.write(async (change) => {
      const { db } = change;
      const directory = await loadDirectory(db);
      for (const batch of await listBatches(db, { siteId, unfinished: true })) {
        const isFree = batch.name === ON_THE_SPOT && !batch.supplier && !batch.needsCheck;
        if (isFree && (await firstClearCard(db, batch, 'allocated'))) return { batchId: batch.id };
      }
      const code =
        (await usualCode(db, directory, siteId)) ??
        refuse(`${directory.site(siteId).name} has no facility code yet. Add one under Sites.`);
      return { batchId: (await allocateMore(change, context, code, 1, ON_THE_SPOT)).id };
    }),

  'cards.give': ({ to, card: wanted, until }, context) =>
    context.write(async (change) => {
      const { db } = change;
      const person = await ('personId' in to ? getPerson(db, to.personId) : addPerson(change, to.newPerson));
      const card = await ('id' in wanted ? getCard(db, wanted.id) : takeSpare(db, wanted.nextAt));
      await applyCardChanges(change, [giving(card, person.id, until ?? null)]);
      return getCard(db, card.id);
    }),

  'cards.extend': ({ id, until }, context) =>
    context.write(async (change) => {
      const card = await getCard(change.db, id);
      if (card.state !== 'issued') refuse(`Card ${labelOf(card)} is ${card.state}, so nobody has it on loan.`);
      const summary = until ? `Now lent until ${until}` : 'No longer a loan';
      await applyCardChanges(change, [{ card, patch: { due_on: until }, action: 'extended', summary }]);
      return getCard(change.db, id);
    }),
};
