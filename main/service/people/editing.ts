import { refuse } from '#core/failure';
import type { Person } from '#core/model';
import { DETAIL_NAMES, DETAILS } from '#core/people/person';
import { listed } from '#core/text';
import { cardsById } from '#db/queries/cards';
import type { NewEvent } from '#db/queries/events';
import { updateHolder } from '#db/queries/holders';
import { cardIdsOf, foldInto } from '#db/queries/people';
import { applyCardChanges } from '../cards/card-states.ts';
import type { Handlers } from '../runtime/context.ts';
import { addPerson, getNamedPerson, lookalikeWarnings, withDetails } from './person.ts';

/** Null if nothing differs. The old values go in the note, which is erased with the person. */
export function changeOf(before: Person, after: Person): NewEvent | null {
  const changed = DETAILS.filter((detail) => before[detail] !== after[detail]);
  if (changed.length === 0) return null;
  const was = changed.flatMap((detail) => (detail === 'name' ? `“${before.name}”` : before[detail] || []));
  return {
    action: 'person.changed',
    holderId: before.id,
    summary: `Changed the ${listed(changed.map((detail) => DETAIL_NAMES[detail]))} of person ${before.id}`,
    note: was.length > 0 ? `Was ${was.join(', ')}` : '',
  };
}

/** The name that a note of `changeOf` says they had. */
export const formerNameIn = (note: string): string | undefined => /^Was “(.+)”/.exec(note)?.[1];

export const editingHandlers: Handlers<'people.add' | 'people.edit' | 'people.merge'> = {
  'people.add': (details, context) =>
    context.write(async (change) => {
      const person = await addPerson(change, details);
      return { person, warnings: await lookalikeWarnings(change.db, person) };
    }),

  'people.edit': (details, context) =>
    context.write(async ({ db, record }) => {
      const before = await getNamedPerson(db, details.id);
      const person = withDetails(before, details);
      const event = changeOf(before, person);
      if (event) {
        await updateHolder(db, person);
        await record(event);
      }
      const isRenamed = person.name !== before.name || person.employeeId !== before.employeeId;
      return { person, warnings: isRenamed ? await lookalikeWarnings(db, person) : [] };
    }),

  'people.merge': ({ keepId, otherId }, context) =>
    context.write(async (change) => {
      const { db, record } = change;
      if (keepId === otherId) refuse('That is the same person twice. Choose the one to keep, and another.');
      const [kept, other] = [await getNamedPerson(db, keepId), await getNamedPerson(db, otherId)];
      // One record having left says nothing of the other, which may be the same person come back.
      const gaps = DETAILS.filter((detail) => detail !== 'leavesOn' && !kept[detail]);
      const person = withDetails(kept, Object.fromEntries(gaps.map((detail) => [detail, other[detail]])));
      await applyCardChanges(
        change,
        (await cardsById(db, await cardIdsOf(db, otherId))).map((card) => ({
          card,
          patch: { holder_id: keepId },
          action: 'merged',
          summary: `Passed from person ${otherId} in a merger`,
        })),
      );
      await foldInto(db, keepId, otherId);
      await updateHolder(db, person);
      await record({
        action: 'person.merged',
        holderId: keepId,
        summary: `Merged person ${otherId} into person ${keepId}`,
        note: DETAILS.map((detail) => other[detail])
          .filter(Boolean)
          .join(', '),
      });
      const dropped = DETAILS.filter(
        (detail) => detail !== 'name' && other[detail] && other[detail] !== person[detail],
      );
      return {
        person,
        warnings: dropped.map((detail) => `The ${DETAIL_NAMES[detail]} ${other[detail]} was not kept.`),
      };
    }),
};
