import { MOST_PEOPLE_FOUND, type ListedPerson, type PeopleOrder } from '#core/contract/people';
import type { Person } from '#core/model';
import { cardsById, cardsInOrder } from '#db/queries/cards';
import { listEvents } from '#db/queries/events';
import { searchHolders } from '#db/queries/holders';
import {
  aliasesOf,
  cardIdsOf,
  holdingsOf,
  listDepartments,
  listPeople,
  lookalikesOf,
  mergedInto,
  pageOfPeople,
} from '#db/queries/people';
import type { Db } from '#db/schema';
import type { Handlers } from '../runtime/context.ts';
import { findPerson } from './person.ts';

const [MOST_CARDS_SHOWN, MOST_EVENTS_SHOWN, MOST_DEPARTMENTS] = [200, 200, 500];

export async function withCards(db: Db, people: readonly Person[]): Promise<ListedPerson[]> {
  const holdings = await holdingsOf(
    db,
    people.map(({ id }) => id),
  );
  const counts = new Map(holdings.map(({ holderId, count }) => [holderId, count]));
  const cards = new Map(
    (
      await cardsById(
        db,
        holdings.map(({ firstCardId }) => firstCardId),
      )
    ).map((card) => [card.holderId, card]),
  );
  return people.map((person) => ({
    ...person,
    cardCount: counts.get(person.id) ?? 0,
    card: cards.get(person.id) ?? null,
  }));
}

function sorted(people: Person[], sort: PeopleOrder, descending: boolean): Person[] {
  const { compare } = new Intl.Collator('en', { numeric: true, sensitivity: 'base' });
  return people.sort(
    (left, right) =>
      Number(!left[sort]) - Number(!right[sort]) || compare(left[sort], right[sort]) * (descending ? -1 : 1),
  );
}

export const findingHandlers: Handlers<
  'holders.search' | 'people.list' | 'people.page' | 'people.departments' | 'people.get'
> = {
  'holders.search': ({ text }, { db }) => searchHolders(db, text, 20),

  async 'people.list'({ text, ...listing }, { db }) {
    const { department, sort, descending, from, limit } = listing;
    const matches = await searchHolders(db, text, MOST_PEOPLE_FOUND);
    const fitting = matches.filter((person) => !department || person.department === department);
    const people = text
      ? sorted(fitting, sort, descending).slice(from, from + limit + 1)
      : await listPeople(db, { ...listing, limit: limit + 1 });
    return {
      people: await withCards(db, people.slice(0, limit)),
      more: people.length > limit,
      cutShort: matches.length === MOST_PEOPLE_FOUND,
    };
  },

  'people.page': ({ after = 0 }, { db }) => pageOfPeople(db, after, 5000),

  'people.departments': (_input, { db }) => listDepartments(db, MOST_DEPARTMENTS),

  async 'people.get'({ id }, { db }) {
    const person = await findPerson(db, (await mergedInto(db, id)) ?? id);
    const cardIds = await cardIdsOf(db, person.id);
    const holderIds = [person, ...(await aliasesOf(db, person.id))].map((known) => known.id);
    return {
      person,
      cards: await cardsInOrder(db, cardIds.slice(0, MOST_CARDS_SHOWN)),
      moreCards: cardIds.length > MOST_CARDS_SHOWN,
      history: await listEvents(db, { holderIds }, MOST_EVENTS_SHOWN),
      lookalikes: await lookalikesOf(db, person),
    };
  },
};
