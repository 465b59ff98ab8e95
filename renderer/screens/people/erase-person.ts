import { detailsOf } from '#core/people/person';
import { counted } from '#core/text';
import { call } from '../../api/client.ts';
import { attempt, attemptAfterAsking } from '../../api/feedback.ts';

/** Asks first, saying enough about them that a namesake is not erased in their place. */
export function erasePerson(id: number): Promise<void> {
  return attempt(async () => {
    const { person, cards } = await call('people.get', { id });
    const held = cards.filter(({ state }) => state === 'issued').length;
    const consequence = [
      `${[`Person ${person.id}`, detailsOf(person)].filter(Boolean).join(' · ')}.`,
      'Their name, details, photo and any note that mentions them are erased for good.',
      'Card numbers stay taken. Older backups still hold the name.',
      ...(held > 0 ? [`They still hold ${counted(held, 'card')}, which will go on opening doors.`] : []),
    ].join(' ');
    await attemptAfterAsking(
      { title: `Erase ${person.name}?`, consequence, action: 'Erase person' },
      () => call('holders.erase', { id }),
      'The person is erased.',
    );
  });
}
