import { folded } from '../text.ts';
import { wordList } from './languages/vocabulary.ts';

const anyOf = (words: Set<string>): string => `(?:${[...words].join('|')})`;
const FACILITY = anyOf(wordList(({ headings }) => headings.facility));
const SITE = anyOf(wordList(({ headings }) => headings.site));
const CODE = anyOf(wordList(({ headings }) => headings.code));
const STATEMENT = new RegExp(
  `(?<!\\p{L})(?:(?:${FACILITY}|${SITE})[ -]?${CODE}|${CODE} (?:de |du |d')?(?:${FACILITY}|${SITE})|${FACILITY})[\\s.:=#_-]*(\\d{1,9})(?!\\d|[ -]?bit)`,
  'u',
);
const LONGEST_TEXT = 300;

/** The facility code that a title, a heading or a format's name gives in words, as in “26 bit FC 77”, and the rest. */
export function statedFacility(text: string): { facility: bigint; rest: string } | undefined {
  if (!/\d/.test(text)) return undefined;
  const plain = folded(text.slice(0, LONGEST_TEXT));
  const [statement, digits] = STATEMENT.exec(plain) ?? [];
  return statement && digits ? { facility: BigInt(digits), rest: plain.replace(statement, ' ') } : undefined;
}
