import { NOTATION_IDS, type NotationId } from '../notations/notation.ts';
import type { Concept } from './languages/language.ts';
import { dictionary, withPhrases, wordList, wordsOf } from './languages/vocabulary.ts';
import type { Role } from './mapping.ts';
import { statedFacility } from './stated-facility.ts';

/** What the words of a heading say, before its values are looked at. */
export interface Heading {
  has(...anyOf: Concept[]): boolean;
  /** `other` is a column about something that Sitecode does not keep. */
  role: Role | 'other' | 'secret' | undefined;
  /** Whether every word was understood. */
  sure: boolean;
  /** Which of a row's cards it is about: `2` for “Card 2 status” and for “Second card”. */
  ordinal: string;
  /** Its words for a kind of card other than the usual, such as “fob”. */
  kinds: string[];
  /** As in “Card (FC 77)”. */
  facility: bigint | undefined;
  /** Sitecode's own exports name it in brackets. */
  notation: NotationId | undefined;
}

const CONCEPTS = dictionary((language) => language.headings);
const LONGEST_HEADING = 80;
const SHORTEST_STEM = 4;
const ORDINAL_ENDING = /\b(\d)\.?(?:st|nd|rd|th|er|[eè]re|[eè]me|s?te|de|e|[ºª°])(?!\p{L})/iu;
const ALTERNATIVES = new RegExp(`[/|]|[ _](?:${[...wordList(({ or }) => or)].join('|')})[ _]`, 'i');
const ORDINALS = { first: '1', second: '2', replacement: '2', third: '3' } as const;

/** `kartennummer` and `cardno`, with the letters that German and Dutch put between the parts. */
function compound(word: string): string[] | undefined {
  if (CONCEPTS.has(word)) return [word];
  for (let cut = word.length - 2; cut >= 3; cut--) {
    const [head, rest] = [word.slice(0, cut), word.slice(cut)];
    if (!CONCEPTS.has(head)) continue;
    const tail = compound(rest) ?? (/^[sn].{3}/.test(rest) ? compound(rest.slice(1)) : undefined);
    if (tail) return [head, ...tail];
  }
  return undefined;
}

/** A known word at either end of an unknown one, as in `parkkarte`. */
function stemsOf(word: string): string[] {
  const lengths = Array.from({ length: word.length - 2 - SHORTEST_STEM }, (_, cut) => word.length - 3 - cut);
  const ends = [lengths.map((length) => word.slice(0, length)), lengths.map((length) => word.slice(-length))];
  return ends.flatMap((stems) => stems.find((stem) => CONCEPTS.has(stem)) ?? []);
}

function statusRole(has: Heading['has']): Role | undefined {
  if (has('leaving')) return 'leavesOn';
  if (has('lost')) return 'lost';
  if (has('revoked')) return 'revoked';
  // “Suspended until” is the reverse of an expiry.
  if (has('expiry')) return has('disabled') ? undefined : 'expires';
  if (has('disabled')) return 'disabled';
  if (has('status', 'state')) return has('date') ? undefined : 'state';
  return has('enabled') && !has('date') ? 'enabled' : undefined;
}

function cardRole(has: Heading['has']): Role | undefined {
  const numbered = has('number', 'id', 'code');
  if (has('facility') || (has('site') && numbered)) return 'facility';
  if (has('format') && !(numbered && has('card', 'fob'))) return numbered && has('id') ? 'card' : 'format';
  if (has('printed')) return 'printed';
  if (has('cardData')) return 'cardData';
  if (has('serial') || (has('hex') && has('card', 'fob'))) return 'serial';
  if (has('name') || !has('card', 'fob', 'encoded')) return undefined;
  return has('former', 'last') ? 'formerCard' : 'card';
}

const PERSON: Concept[] = ['name', 'firstName', 'lastName', 'holder', 'employee', 'user'];

function personRole(has: Heading['has']): Heading['role'] {
  if (has('former') && !has('card', 'fob', 'number', 'id', 'code') && has(...PERSON)) return 'other';
  // “Name, Vorname” and “Apellidos y nombre” hold both.
  if (has('firstName') && has('name', 'lastName')) return 'holder';
  if (has('lastName', 'namePrefix')) return 'lastName';
  if (has('firstName')) return 'firstName';
  if (has('number', 'id', 'code') && !has('name')) {
    if (has('employee')) return 'employeeId';
    return has('holder', 'user', 'id') ? 'systemId' : undefined;
  }
  if (has('holder', 'employee', 'user')) return 'holder';
  if (has('card', 'fob', 'site', 'former')) return undefined;
  return has('first') ? 'firstName' : has('last') ? 'lastName' : has('name') ? 'holder' : undefined;
}

const PLAIN_ROLES = {
  notes: 'notes',
  order: 'order',
  batch: 'batch',
  issue: 'issue',
  oem: 'oem',
  manufacturer: 'manufacturer',
  tech: 'tech',
  siteField: 'site',
  department: 'department',
  title: 'title',
  honorific: 'title',
} as const satisfies Partial<Record<Concept, Role>>;

function roleOf(has: Heading['has']): Heading['role'] {
  if (has('secret')) return 'secret';
  if (has('email') && !has('other', 'detail')) return 'email';
  if (has('other', 'address', 'detail', 'type', 'count', 'start', 'initials', 'notCard')) return 'other';
  const status = has('notes') ? undefined : statusRole(has);
  if (status) return status;
  if (has('date')) return undefined;
  const plain = (Object.keys(PLAIN_ROLES) as (keyof typeof PLAIN_ROLES)[]).find((concept) => has(concept));
  return plain ? PLAIN_ROLES[plain] : (cardRole(has) ?? personRole(has));
}

/** Brackets mostly hold help for whoever fills in the file. What counts there is a lone known word, and these. */
const IN_BRACKETS: Concept[] = ['former', 'printed', 'encoded', 'hex', 'second', 'replacement', 'secret'];

function wordsInBrackets(text: string): string[] {
  const words = withPhrases(wordsOf(/\(.*\)/.exec(text)?.[0] ?? ''), CONCEPTS);
  return words.filter((word) => {
    const concept = CONCEPTS.get(word);
    if (!concept) return /^\d$/.test(word);
    return IN_BRACKETS.includes(concept) || (words.length === 1 && concept !== 'other');
  });
}

/** In “Card FC 2” a small number counts the cards, unless it is in brackets. */
function ownFacility(text: string): ReturnType<typeof statedFacility> {
  const stated = statedFacility(text);
  if (!stated || (stated.facility < 10n && !text.includes('('))) return undefined;
  return readHeading(stated.rest).has('card', 'fob', 'format', 'number') ? stated : undefined;
}

export function readHeading(text: string): Heading {
  const notation = NOTATION_IDS.find((id) => text.toLowerCase().endsWith(`(${id})`));
  const short = (notation ? text.slice(0, -notation.length - 2) : text).slice(0, LONGEST_HEADING);
  const stated = ownFacility(short);
  const plain = (stated?.rest ?? short).replace(/(?<!^)#|^#(?!\p{L})|\bn\.?[°º]|№/giu, ' number ');
  const outside = plain.replace(/\(.*\)/, ' ').replace(ORDINAL_ENDING, '$1');
  const known: string[] = [];
  let [sure, ordinal] = [text.length <= LONGEST_HEADING, ''];
  for (const word of [...withPhrases(wordsOf(outside), CONCEPTS), ...wordsInBrackets(plain)]) {
    if (/^(\d{1,2}|[abc])$/.test(word)) ordinal ||= word.replace(/^0/, '');
    else {
      const parts = compound(word);
      sure &&= parts !== undefined;
      known.push(...(parts ?? stemsOf(word)));
    }
  }
  const concepts = new Set(known.map((word) => CONCEPTS.get(word)));
  const has: Heading['has'] = (...anyOf) => anyOf.some((concept) => concepts.has(concept));
  if (has('door') && !has('card')) concepts.add('other');
  const worded = (['first', 'second', 'replacement', 'third'] as const).find((concept) => has(concept));
  return {
    has,
    role: roleOf(has),
    sure,
    ordinal: (worded ? ORDINALS[worded] : '') + ordinal,
    kinds: known.filter((word) => CONCEPTS.get(word) === 'fob').map((word) => word.replace(/s$/, '')),
    facility: stated?.facility,
    notation,
  };
}

/** “Card/PIN” may hold either, where “Card PIN” holds PINs. */
export const offersCards = (text: string): boolean =>
  text
    .slice(0, LONGEST_HEADING)
    .split(ALTERNATIVES)
    .some((part) => readHeading(part).role === 'card');

/** Among columns of one role, the higher is the likelier to be the real one. */
export function rankOf({ has, sure }: Heading): number {
  const byWord = has('encoded') ? 4 : has('number') ? 3 : has('code') ? 2 : has('id', 'user') ? 0 : 1;
  return (sure ? 10 : 0) + byWord + (has('name', 'holder') ? 0.5 : 0);
}
