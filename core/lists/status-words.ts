import { folded } from '../text.ts';
import type { StatusWord } from './languages/language.ts';
import { dictionary, withPhrases, wordList, wordsOf } from './languages/vocabulary.ts';
import type { StatusMeaning } from './mapping.ts';

const WORDS = dictionary((language) => language.statuses);
const NEGATIONS = wordList((language) => language.statuses.not);
const NEVER = wordList((language) => language.statuses.never);
const END_STEMS = new RegExp([...wordList(({ statuses }) => `${statuses.lost} ${statuses.revoked}`)].join('|'));
const LONGEST_STATUS = 400;

const wordsIn = (text: string): string[] => withPhrases(wordsOf(text.slice(0, LONGEST_STATUS)), WORDS);

/** `-`, `n/a` and `never`: a cell that is filled in and says nothing. */
export const saysNothing = (text: string): boolean => /^[\s\p{Pd}.]*$/u.test(text) || NEVER.has(wordsIn(text).join(''));

export function yesOrNo(text: string): boolean | undefined {
  if (/^(-?1(\.0)?|[✓✔☑])$/.test(text)) return true;
  if (/^0(\.0)?$/.test(text)) return false;
  const word = /^\p{L}+$/u.test(text) ? WORDS.get(wordsIn(text).join('')) : undefined;
  return word === 'yes' ? true : word === 'no' ? false : undefined;
}

/** Whether a text speaks of a loss or a revocation at all, even to deny it. */
export const mentionsAnEnd = (text: string): boolean =>
  END_STEMS.test(folded(text.normalize('NFKC'))) &&
  wordsIn(text).some((word) => ['lost', 'revoked'].includes(WORDS.get(word) ?? ''));

/** Whether a text is such a status and nothing else, as “Lost” is and “Lost her keys” is not. */
export const isOnlyStatus = (text: string): boolean => wordsIn(text).every((word) => WORDS.has(word));

/** One bad word is enough to stop a card, but it takes every word to call it live. */
export function meaningOfStatus(text: string): StatusMeaning | undefined {
  // “1 - Active” is a code and its name.
  const words = wordsIn(text.replace(/^\d{1,2}\W+/, ''));
  const meanings = words.map((word) => WORDS.get(word));
  const says = (meaning: StatusWord): boolean => meanings.includes(meaning);
  const stopped = (['lost', 'revoked', 'off'] as const).find(says);
  if (says('found') || text.includes('?')) return undefined;
  if (words.some((word) => NEGATIONS.has(word))) return says('live') && !stopped ? 'off' : undefined;
  if (stopped) return stopped;
  return says('live') && meanings.every((meaning) => meaning === 'live' || meaning === 'filler') ? 'live' : undefined;
}
