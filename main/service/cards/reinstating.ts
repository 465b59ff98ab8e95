import { present } from '#core/collections';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { hasLeft } from '#core/people/person';
import { cardRowsById } from '#db/queries/cards';
import { listEvents } from '#db/queries/events';
import { holdersById } from '#db/queries/holders';
import type { Db } from '#db/schema';
import { getBatch, getCard } from '../lookups/directory.ts';
import type { Handlers } from '../runtime/context.ts';
import { applyCardChanges, REVOKED_UNREAD } from './card-states.ts';

/** Version 1 did not log what a card was before it was revoked, so there the rest of its history has to show it. */
async function wasRead(db: Db, card: Card): Promise<boolean> {
  if (card.holderId !== null || card.state === 'lost') return true;
  const history = await listEvents(db, { card }, 1000);
  if (history.some(({ action, summary }) => action === 'card.spoiled' || summary.startsWith(REVOKED_UNREAD)))
    return false;
  const batch = await getBatch(db, card.batchId);
  const proofs = /^card\.(encoded|verified|issued|returned|lost|reinstated)$/;
  return batch.origin !== 'allocated' || batch.received !== null || history.some(({ action }) => proofs.test(action));
}

async function isStillWanted(db: Db, { holderId, replacedBy }: Card): Promise<boolean> {
  const [person] = holderId === null ? [] : await holdersById(db, [holderId]);
  return !!person?.name && !hasLeft(person) && replacedBy === null;
}

export const reinstatingHandlers: Handlers<'cards.reinstate'> = {
  'cards.reinstate': ({ id, reason, toStock }, context) =>
    context.write(async (change) => {
      const { db } = change;
      const card = await getCard(db, id);
      const name = `Card ${labelOf(card)}`;
      if (card.destroyed)
        refuse(`${name} is recorded as destroyed, so a card with its number is a copy. Keep it, and issue another.`);
      if (card.state !== 'lost' && card.state !== 'revoked')
        refuse(`${name} is ${card.state}. Only a lost or revoked card can be reinstated.`);
      if (!(await wasRead(db, card)))
        refuse(
          `${name} was never read, so it is not known to be on a card and cannot be reinstated. Allocate a new number.`,
        );
      const inStock = card.holderId === null || (toStock ?? !(await isStillWanted(db, card)));
      const patch = {
        reinstated: (present((await cardRowsById(db, [id]))[0]).reinstated ?? 0) + 1,
        replaced_by: null,
        ...(inStock ? ({ state: 'ready', holder_id: null, due_on: null } as const) : ({ state: 'issued' } as const)),
      };
      const summary = inStock ? 'Reinstated into stock' : 'Reinstated';
      await applyCardChanges(change, [{ card, patch, action: 'reinstated', summary, note: reason }]);
      return getCard(db, id);
    }),
};
