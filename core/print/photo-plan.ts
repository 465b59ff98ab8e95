import type { PhotoCandidate, PhotoMatch } from '../contract/photos.ts';

export const PHOTO_OUTCOMES = {
  add: 'New photo',
  replace: 'Replaces their photo',
  keep: 'Has a photo already',
  namesakes: 'Fits several people',
  rivals: 'Another file is for them too',
  unmatched: 'Fits nobody',
  'left-out': 'Left out',
} as const;
export type PhotoOutcome = keyof typeof PHOTO_OUTCOMES;

export interface PlannedPhoto {
  outcome: PhotoOutcome;
  person?: PhotoCandidate;
}

/** The user's word on a file, by its place in the list: whose it is, or null to leave it out. */
export type PhotoChoices = ReadonlyMap<number, PhotoCandidate | null>;

export const isStored = ({ outcome }: PlannedPhoto): boolean => outcome === 'add' || outcome === 'replace';

/** Nothing is guessed: neither which namesake a file shows, nor which of two files is the better. */
export function planPhotos(
  matches: readonly PhotoMatch[],
  replace: boolean,
  choices: PhotoChoices = new Map(),
): PlannedPhoto[] {
  const owners = matches.map(({ people }, index) =>
    choices.has(index) ? choices.get(index) : people.length === 1 ? people[0] : undefined,
  );
  const filesOf = Map.groupBy(owners, (person) => person?.id);
  return owners.map((person, index): PlannedPhoto => {
    if (person === null) return { outcome: 'left-out' };
    if (!person) return { outcome: matches[index]?.people.length ? 'namesakes' : 'unmatched' };
    if (person.hasPhoto && !replace) return { outcome: 'keep', person };
    if (filesOf.get(person.id)?.length !== 1) return { outcome: 'rivals', person };
    return { outcome: person.hasPhoto ? 'replace' : 'add', person };
  });
}
