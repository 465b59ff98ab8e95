import { unique } from '#core/collections';
import type { PhotoCandidate, PhotoMatch } from '#core/contract/photos';
import { idKey } from '#core/people/employee-id';
import { differsOnlyInSpaces, inAnyOrder, rotationsOf, waysToType, wordsIn } from '#core/print/photo-names';
import { folded } from '#core/text';
import { holdersWithPhotos, pagesOfNamedPeople } from '#db/queries/photos';
import type { Context } from '../runtime/context.ts';

type Person = Omit<PhotoCandidate, 'hasPhoto'>;

interface Search {
  stem: string;
  words: string[];
  /** Who fits, from the closest kind of fit to the loosest. */
  found: Record<'id' | 'paddedId' | 'name' | 'spacedName', Set<Person>>;
}

const MOST_NAMESAKES = 20;

function searchFor(path: string): Search {
  const stem = path.replace(/^.*[/\\]/, '').replace(/\.\w+$/, '');
  const found: Search['found'] = { id: new Set(), paddedId: new Set(), name: new Set(), spacedName: new Set() };
  return { stem, words: wordsIn(stem), found };
}

function closest({ found }: Search): { by: PhotoMatch['by']; people: Person[] } {
  const people = Object.values(found).find(({ size }) => size > 0);
  if (!people) return { by: null, people: [] };
  return { by: people === found.id || people === found.paddedId ? 'employee id' : 'name', people: [...people] };
}

/** A file is named for an employee id, for a name, or for both. No part of one counts: a wrong face is worse than none. */
export async function matchPhotos(names: readonly string[], { db, progress }: Context): Promise<PhotoMatch[]> {
  const searches = names.map(searchFor);
  const byId = Map.groupBy(searches, ({ stem }) => idKey(stem));
  const byWords = Map.groupBy(searches, ({ words }) => inAnyOrder(words));
  const byLetters = Map.groupBy(searches, ({ words }) => words.join(''));

  function tryOn(person: Person): void {
    const note = (found: Set<Person>): void => void (found.size < MOST_NAMESAKES && found.add(person));
    const { name, employeeId } = person;
    for (const { stem, found } of (employeeId && byId.get(idKey(employeeId))) || [])
      note(folded(stem) === folded(employeeId) ? found.id : found.paddedId);
    for (const words of waysToType(name).filter(({ length }) => length > 0)) {
      for (const { found } of (employeeId && byWords.get(inAnyOrder([...words, ...wordsIn(employeeId)]))) || [])
        note(found.id);
      for (const { found } of byWords.get(inAnyOrder(words)) ?? []) note(found.name);
      for (const rotated of rotationsOf(words))
        for (const search of byLetters.get(rotated.join('')) ?? [])
          if (differsOnlyInSpaces(search.words, rotated)) note(search.found.spacedName);
    }
  }

  for await (const people of pagesOfNamedPeople(db)) {
    people.forEach(tryOn);
    await progress(0, 0);
  }
  const matches = searches.map(closest);
  const pictured = await holdersWithPhotos(db, unique(matches.flatMap(({ people }) => people.map(({ id }) => id))));
  return matches.map(({ by, people }) => ({
    by,
    people: people.map((person) => ({ ...person, hasPhoto: pictured.has(person.id) })),
  }));
}
