import { NOTATION_IDS, type NotationId } from '../notations/notation.ts';
import type { Concept } from './languages/language.ts';
import { dictionary, withPhrases, wordsOf } from './languages/vocabulary.ts';
import type { Role } from './mapping.ts';

/** What the words of a heading say, before its values are looked at. */
export interface Heading {
  has(...anyOf: Concept[]): boolean;
  /** `other` is a column about something that Sitecode does not keep. */
  role: Role | 'other' | 'secret' | undefined;
  /** Whether every word was understood. */
  sure: boolean;
  /** Which of a row's cards it is about: `2` for “Card 2 status” and for “Second card”. */
  ordinal: string;
  /** Sitecode's own exports name it in brackets. */
  notation: NotationId | undefined;
}

const CONCEPTS = dictionary((language) => language.headings);
const LONGEST_HEADING = 80;
const SHORTEST_STEM = 4;
const ORDINALS = { first: '1', second: '2', third: '3' } as const;

/** `kartennummer` and `cardno`, with the letters that German and Dutch put between the parts. */
function compound(word: string): Concept[] | undefined {
  const whole = CONCEPTS.get(word);
  if (whole) return [whole];
  for (let cut = word.length - 2; cut >= 3; cut--) {
    const [head, rest] = [CONCEPTS.get(word.slice(0, cut)), word.slice(cut)];
    const tail = head && (compound(rest) ?? (/^[sn].{3}/.test(rest) ? compound(rest.slice(1)) : undefined));
    if (head && tail) return [head, ...tail];
  }
  return undefined;
}

/** A known word at either end of an unknown one, as in `parkkarte`. */
function stemsOf(word: string): Concept[] {
  const ends: (Concept | undefined)[] = [];
  for (let length = word.length - 3; length >= SHORTEST_STEM; length--) {
    ends[0] ??= CONCEPTS.get(word.slice(0, length));
    ends[1] ??= CONCEPTS.get(word.slice(-length));
  }
  return ends.filter((concept) => concept !== undefined);
}

function statusRole(has: Heading['has']): Role | undefined {
  if (has('leaving')) return 'leavesOn';
  if (has('lost')) return 'lost';
  if (has('revoked')) return 'revoked';
  if (has('expiry')) return 'expires';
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

function personRole(has: Heading['has']): Role | undefined {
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
  email: 'email',
  department: 'department',
  title: 'title',
} as const satisfies Partial<Record<Concept, Role>>;

function roleOf(has: Heading['has']): Heading['role'] {
  if (has('secret')) return 'secret';
  if (has('other', 'address', 'detail')) return 'other';
  const status = has('notes') ? undefined : statusRole(has);
  if (status) return status;
  if (has('date')) return undefined;
  const plain = (Object.keys(PLAIN_ROLES) as (keyof typeof PLAIN_ROLES)[]).find((concept) => has(concept));
  return plain ? PLAIN_ROLES[plain] : (cardRole(has) ?? personRole(has));
}

export function readHeading(text: string): Heading {
  const notation = NOTATION_IDS.find((id) => text.toLowerCase().endsWith(`(${id})`));
  const plain = (notation ? text.slice(0, -notation.length - 2) : text)
    .slice(0, LONGEST_HEADING)
    .replace(/(?<!^)#|^#(?!\p{L})|\bn\.?[°º]|№/giu, ' number ');
  const concepts = new Set<Concept>();
  let [sure, ordinal] = [text.length <= LONGEST_HEADING, ''];
  for (const word of withPhrases(
    wordsOf(plain.replace(/\(.*\)/, ' ').replace(/\b(\d)(st|nd|rd|th)\b/i, '$1')),
    CONCEPTS,
  )) {
    if (/^(\d{1,2}|[abc])$/.test(word)) ordinal = word.replace(/^0/, '');
    else {
      const known = compound(word);
      sure &&= known !== undefined;
      for (const concept of known ?? stemsOf(word)) concepts.add(concept);
    }
  }
  // Brackets mostly hold help for whoever fills in the file, so only these words count there.
  for (const word of wordsOf(/\(.*\)/.exec(plain)?.[0] ?? '')) {
    const concept = CONCEPTS.get(word);
    if (/^\d$/.test(word)) ordinal ||= word;
    if (concept && ['former', 'printed', 'encoded', 'hex', 'second', 'secret'].includes(concept)) concepts.add(concept);
  }
  const has: Heading['has'] = (...anyOf) => anyOf.some((concept) => concepts.has(concept));
  const worded = (['first', 'second', 'third'] as const).find((concept) => has(concept));
  return { has, role: roleOf(has), sure, ordinal: (worded ? ORDINALS[worded] : '') + ordinal, notation };
}

/** Among columns of one role, the higher is the likelier to be the real one. */
export function rankOf({ has, sure }: Heading): number {
  const byWord = has('encoded') ? 4 : has('number') ? 3 : has('code') ? 2 : has('id', 'user') ? 0 : 1;
  return (sure ? 10 : 0) + byWord + (has('name', 'holder') ? 0.5 : 0);
}
