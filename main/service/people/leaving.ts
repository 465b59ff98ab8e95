import { refuse } from '#core/failure';
import { hasLeft } from '#core/people/person';
import { counted, today } from '#core/text';
import { cardsById } from '#db/queries/cards';
import { updateHolder } from '#db/queries/holders';
import { cardIdsOf } from '#db/queries/people';
import { applyCardChanges, COLLECTED, decision, destroyCards } from '../cards/card-states.ts';
import type { Handlers } from '../runtime/context.ts';
import { getPerson } from './person.ts';

export const leavingHandlers: Handlers<'people.leave'> = {
  'people.leave': ({ id, returned, destroyReturned }, context) =>
    context.write(async (change) => {
      const { db, record } = change;
      const person = await getPerson(db, id);
      const held = (await cardsById(db, await cardIdsOf(db, id))).filter((card) => card.state === 'issued');
      const cameBack = new Set(returned);
      const [back, kept] = [
        held.filter((card) => cameBack.has(card.id)),
        held.filter((card) => !cameBack.has(card.id)),
      ];
      if (back.length < cameBack.size)
        refuse('A card that came back is no longer theirs, so nothing was changed. Look at their cards again.');
      if (held.length === 0 && hasLeft(person)) refuse(`${person.name} left on ${person.leavesOn}, and holds no card.`);
      if (destroyReturned) await destroyCards(change, back, COLLECTED, 'The holder left');
      else
        await applyCardChanges(
          change,
          back.map((card) => decision(card, 'ready', null, 'The holder left')),
        );
      await applyCardChanges(
        change,
        kept.map((card) => decision(card, 'revoked', null, 'The holder left with it')),
      );
      if (person.name && !hasLeft(person)) await updateHolder(db, { ...person, leavesOn: today() });
      await record({
        action: 'person.left',
        holderId: id,
        summary: `Person ${id} left, giving back ${back.length} of ${counted(held.length, 'card')}`,
      });
      return { returned: back.length, revoked: kept.length };
    }),
};
