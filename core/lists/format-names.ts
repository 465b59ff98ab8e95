import { remembered } from '../collections.ts';
import { BUILT_IN_FORMATS, findFormat } from '../formats/catalogue.ts';
import type { Format } from '../formats/format.ts';
import { wordList, wordsOf } from './languages/vocabulary.ts';
import { statedFacility } from './stated-facility.ts';

const PLAIN_WORDS = wordList((language) => language.formatWords);
const WITHOUT = wordList((language) => language.without);
const LONGEST_NAME = 100;

/** What a bare length means in the trade: the format with a facility code, then the one without. */
const USUAL_BY_LENGTH: Record<string, string[]> = {
  26: ['H10301'],
  34: ['H10306'],
  35: ['C1k35s'],
  37: ['H10304', 'H10302'],
  48: ['C1k48s'],
};

export const USUAL_LENGTH = new RegExp(`^(${Object.keys(USUAL_BY_LENGTH).join('|')})$`);

export const namesSerialNumbers = (name: string): boolean => /mifare|desfire|csn|fasc-?n|nfc/i.test(name);

const nameKey = (name: string): string =>
  wordsOf(name.toLowerCase())
    .join('')
    .replace(/bits?$/, '');
const NAME_KEYS = new WeakMap<Format, string>();

/** An id such as `H10301` anywhere in the name, also when it is written `H 10301`. */
function byId(words: string[], formats: readonly Format[]): Format | undefined {
  const ids = words.slice(1).map((word, at) => `${words[at]}${word}`);
  return ids
    .filter((id) => /^[a-z]\d{5,}$/.test(id))
    .map((id) => findFormat(formats, id))
    .find(Boolean);
}

function byLength(words: string[], formats: readonly Format[], used: readonly string[]): Format[] {
  const corporate = /corp(orate)? 1000|c 1 k|c 1000/;
  const rest = words.join(' ').replace(corporate, '').split(' ');
  const [length = '', ...others] = rest.filter((word) => word && !PLAIN_WORDS.has(word) && !WITHOUT.has(word));
  const isCorporate = corporate.test(words.join(' '));
  if (others.length > 0) return [];
  const ours = isCorporate ? [] : used.filter((id) => String(findFormat(formats, id)?.bits) === length);
  const bits = length || (isCorporate ? '35' : '');
  const usual = /^\d+$/.test(bits) ? (USUAL_BY_LENGTH[bits] ?? []) : [];
  // A name that says whose format it is means that one. A bare length means the site's own, if it has just one.
  const ids = ours.length === 1 && !words.some((word) => /^(hid|standard|sia)$/.test(word)) ? ours : usual;
  const found = ids.flatMap((id) => findFormat(formats, id) ?? []);
  if (words.some((word) => WITHOUT.has(word))) return found.filter((format) => !format.fields.facility);
  return words.includes('facility') || words.includes('fc') ? found.filter((format) => format.fields.facility) : found;
}

/**
 * The formats that a vendor's name for one can mean: none if it is not known, and two where only the presence of a
 * facility code tells. `used` are the ids of the site's formats.
 */
export function formatsCalled(name: string, formats = BUILT_IN_FORMATS, used: readonly string[] = []): Format[] {
  if (name.length > LONGEST_NAME) return [];
  const stated = formats.some((format) => format.name === name || format.id === name)
    ? undefined
    : statedFacility(name);
  if (stated) return formatsCalled(stated.rest, formats, used).filter((format) => format.fields.facility);
  const words = wordsOf(name.replace(/\bw\/o\b/i, 'without'));
  const key = nameKey(name);
  const exact =
    findFormat(formats, name.replace(/ \(unconfirmed\)$/, '')) ??
    byId(words, formats) ??
    formats.find((format) => remembered(NAME_KEYS, format, () => nameKey(format.name)) === key);
  return exact ? [exact] : byLength(words, formats, used);
}

/** The formats that a longer text names, as “Badges, 37-bit” does. */
export function formatsIn(text: string, formats: readonly Format[], used: readonly string[]): Format[] {
  const [name] = /\bH103\d\d\b/i.exec(text) ?? /\b\d\d[ -]?bits?\b/i.exec(text) ?? [];
  return name ? formatsCalled(name, formats, used) : [];
}
