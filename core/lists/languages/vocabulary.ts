import { folded } from '../../text.ts';
import { DUTCH } from './dutch.ts';
import { ENGLISH } from './english.ts';
import { FRENCH } from './french.ts';
import { GERMAN } from './german.ts';
import type { Language } from './language.ts';
import { SPANISH } from './spanish.ts';

/** All are read at once, because one file can mix them. Where two share a word, the earlier one's meaning holds. */
export const LANGUAGES: Language[] = [ENGLISH, GERMAN, FRENCH, SPANISH, DUTCH];

const LONGEST_PHRASE = 4;

export const wordList = (pick: (language: Language) => string | undefined): Set<string> =>
  new Set(LANGUAGES.flatMap((language) => pick(language)?.match(/\S+/g) ?? []));

export function dictionary<Meaning extends string>(
  pick: (language: Language) => Partial<Record<Meaning, string>>,
): Map<string, Meaning> {
  const meanings = new Map<string, Meaning>();
  for (const language of LANGUAGES)
    for (const [meaning, words] of Object.entries(pick(language)) as [Meaning, string][])
      for (const word of words.split(/\s+/)) if (!meanings.has(word)) meanings.set(word, meaning);
  return meanings;
}

/** `cardNo2` and `CARD_NO 2` are both card, no, 2. */
export function wordsOf(text: string): string[] {
  const spaced = text.normalize('NFKC').replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ');
  return (
    folded(spaced)
      .replaceAll('ß', 'ss')
      .match(/\p{L}+|\d+/gu) ?? []
  );
}

/** Joins the neighbours that make a known phrase, such as “hot stamp”. */
export function withPhrases(words: readonly string[], known: ReadonlyMap<string, unknown>): string[] {
  const joined: string[] = [];
  for (let at = 0; at < words.length;) {
    let length = Math.min(LONGEST_PHRASE, words.length - at);
    while (length > 1 && !known.has(words.slice(at, at + length).join(''))) length--;
    joined.push(words.slice(at, (at += length)).join(''));
  }
  return joined;
}
