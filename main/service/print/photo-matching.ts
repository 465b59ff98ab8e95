import { unique } from '#core/collections';
import type { PhotoCandidate, PhotoMatch } from '#core/contract/photos';
import { folded } from '#core/text';
import { holdersWithPhotos, pagesOfNamedPeople } from '#db/queries/photos';
import type { Context } from '../runtime/context.ts';

type Found = Map<string, Omit<PhotoCandidate, 'hasPhoto'>[]>;

const MOST_NAMESAKES = 20;

const stemOf = (path: string): string => path.replace(/^.*[/\\]/, '').replace(/\.\w+$/, '');

/** `O'Neil_Ada` and `ada oneil` have the same words. */
const wordsKey = (text: string): string =>
  folded(text)
    .replace(/['’]/g, '')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .sort()
    .join(' ');

/** A file is named for an employee id, for a name, or for both. Nothing looser counts: a wrong face is worse than none. */
export async function matchPhotos(names: readonly string[], { db, progress }: Context): Promise<PhotoMatch[]> {
  const stems = names.map(stemOf);
  const wanted = (keyOf: (stem: string) => string): Found => new Map(stems.map((stem) => [keyOf(stem), []]));
  const [byId, byBoth, byName] = [wanted(folded), wanted(wordsKey), wanted(wordsKey)];
  for await (const people of pagesOfNamedPeople(db)) {
    for (const person of people) {
      const note = (found: Found, key: string): void => {
        const namesakes = key ? found.get(key) : undefined;
        if (namesakes && namesakes.length < MOST_NAMESAKES) namesakes.push(person);
      };
      note(byName, wordsKey(person.name));
      note(byId, folded(person.employeeId));
      if (person.employeeId) note(byBoth, wordsKey(`${person.name} ${person.employeeId}`));
    }
    await progress(0, 0);
  }
  const matches = stems.map((stem) => {
    const withId = [...(byId.get(folded(stem)) ?? []), ...(byBoth.get(wordsKey(stem)) ?? [])];
    const people = withId.length > 0 ? unique(withId) : (byName.get(wordsKey(stem)) ?? []);
    return { by: withId.length > 0 ? ('employee id' as const) : people.length > 0 ? ('name' as const) : null, people };
  });
  const pictured = await holdersWithPhotos(db, unique(matches.flatMap(({ people }) => people.map(({ id }) => id))));
  return matches.map(({ by, people }) => ({
    by,
    people: people.map((person) => ({ ...person, hasPhoto: pictured.has(person.id) })),
  }));
}
