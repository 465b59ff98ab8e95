import { unique } from '../collections.ts';
import { spelling } from '../text.ts';

/** Letters that are no base with an accent, as they are typed without them. */
const PLAIN: Record<string, string> = {
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
};
/** As German and Nordic passports write them. */
const SPELLED_OUT: Record<string, string> = { ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa' };

const respelled = (text: string, letters: Record<string, string>): string =>
  text.replace(/[^ -~]/g, (letter) => letters[letter] ?? letter);

/** `O'Neil_Ada` has the words `oneil` and `ada`. */
export const wordsIn = (text: string): string[] =>
  respelled(spelling(text), PLAIN)
    .replace(/['’\p{Cf}]/gu, '')
    .split(/[^\p{L}\p{M}\p{N}]+/u)
    .filter(Boolean);

/** The words of each way to type a name. */
export const waysToType = (name: string): string[][] =>
  unique([name.toLowerCase(), respelled(name.toLowerCase(), SPELLED_OUT)]).map(wordsIn);

export const inAnyOrder = (words: readonly string[]): string => words.toSorted().join(' ');

/** The name starting at each of its words, so also with the family name first. */
export const rotationsOf = (words: readonly string[]): string[][] =>
  words.map((_, first) => [...words.slice(first), ...words.slice(0, first)]);

const breaksOf = (words: readonly string[]): string[] => words.map((_, last) => words.slice(0, last + 1).join(''));

/** `MaryJane ONeil` is `Mary Jane ONeil` with words run together. `Anna Dams` is not `Ann Adams`. */
export function differsOnlyInSpaces(one: readonly string[], other: readonly string[]): boolean {
  const [fewer, more] = one.length < other.length ? [one, other] : [other, one];
  return one.join('') === other.join('') && breaksOf(fewer).every((start) => breaksOf(more).includes(start));
}
