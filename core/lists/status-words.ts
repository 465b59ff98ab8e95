import { folded } from '../text.ts';
import type { StatusWord } from './languages/language.ts';
import { dictionary, LANGUAGES, withPhrases, wordList, wordsOf } from './languages/vocabulary.ts';
import type { StatusMeaning } from './mapping.ts';

const WORDS = dictionary((language) => language.statuses);
for (const { statuses, endings = '' } of LANGUAGES)
  for (const meaning of ['live', 'off', 'lost', 'revoked'] as const)
    for (const word of statuses[meaning]?.match(/\S{4,}/g) ?? [])
      for (const ending of endings.split(' ')) if (!WORDS.has(word + ending)) WORDS.set(word + ending, meaning);
for (const word of wordList(({ headings }) => headings.card)) if (!WORDS.has(word)) WORDS.set(word, 'filler');

const NEGATIONS = wordList((language) => language.statuses.not);
const NEVER = wordList((language) => language.statuses.never);
export const END_STEMS = new RegExp([...wordList(({ statuses }) => `${statuses.lost} ${statuses.revoked}`)].join('|'));
const LONGEST_STATUS = 400;

const wordsIn = (text: string): string[] => withPhrases(wordsOf(text.slice(0, LONGEST_STATUS)), WORDS);

/** `-`, `n/a`, `never` and `0000-00-00`: a cell that is filled in and says nothing. */
export const saysNothing = (text: string): boolean =>
  /^[\s\p{Pd}.]*$|^0+[-/.]00[-/.]00[0: ]*$/u.test(text) || NEVER.has(wordsIn(text).join(''));

export function yesOrNo(text: string): boolean | undefined {
  if (/^(-?1(\.0)?|[✓✔☑✅]\ufe0f?)$/.test(text)) return true;
  if (/^(0(\.0)?|[✗✘☐❌]\ufe0f?)$/.test(text)) return false;
  const word = /^\p{L}+$/u.test(text) ? WORDS.get(wordsIn(text).join('')) : undefined;
  return word === 'yes' ? true : word === 'no' ? false : undefined;
}

/** Whether a text speaks of a loss or a revocation at all, even to deny it. */
export const mentionsAnEnd = (text: string): boolean =>
  END_STEMS.test(folded(text.normalize('NFKC'))) &&
  wordsIn(text).some((word) => ['lost', 'revoked'].includes(WORDS.get(word) ?? ''));

/** Whether a text is such a status and nothing else, as “Lost” is and “Lost her keys” is not. */
export const isOnlyStatus = (text: string): boolean => wordsIn(text).every((word) => WORDS.has(word));

/** Whether a text has a word for any status that stops a card. */
export const mentionsAStop = (text: string): boolean =>
  wordsIn(text).some((word) => ['lost', 'revoked', 'off'].includes(WORDS.get(word) ?? ''));

/** One bad word is enough to stop a card, but it takes every word to call it live. */
export function meaningOfStatus(text: string): StatusMeaning | undefined {
  // “1 - Active” is a code and its name.
  const words = wordsIn(text.replace(/^\d{1,2}\W+/, ''));
  const meanings = words.map((word) => WORDS.get(word));
  const says = (meaning: StatusWord): boolean => meanings.includes(meaning);
  const stopped = (['lost', 'revoked', 'off'] as const).find(says);
  if (says('found') || text.includes('?')) return undefined;
  if (words.some((word) => NEGATIONS.has(word))) return says('live') && !stopped ? 'off' : undefined;
  // In “Active (was lost)” it is the unknown word that decides.
  if (stopped) return says('live') && meanings.includes(undefined) ? undefined : stopped;
  return says('live') && meanings.every((meaning) => meaning === 'live' || meaning === 'filler') ? 'live' : undefined;
}
