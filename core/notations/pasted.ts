import { readHeading } from '../lists/heading.ts';
import { inverted, rotationsOf, toBits } from '../technologies/bits.ts';
import { proximityEntryOf, spellingOf, PROXIMITY_TECHNOLOGIES } from '../technologies/signal.ts';
import { binaryDigits, hexDigits } from './digits.ts';
import type { NotationId } from './notation.ts';
import { readPrintedLine } from './printed-line.ts';

/** A value inside a longer text. */
export interface Found {
  text: string;
  /** Where what surrounds it says so. */
  notation?: NotationId;
  isSerial?: boolean;
  note: string;
}

const LABELS: [RegExp, NotationId][] = [
  [/\braw\W*$/i, 'hid-raw'],
  [/\bem ?4\w*(?: tag)?(?: id)?\W*$|\bem tag id\W*$/i, 'em-hex'],
  [/\bdez ?(?:8|10)\W*$/i, 'em-decimal'],
  [/\b(?:cn|card(?: number| no)?)\W*$/i, 'card-only'],
  [/\b(?:uid|csn)\W*$/i, 'packed-hex'],
];
const VALUES =
  /(?<![\p{L}\d.-])(?:[\da-f]{2}(?:[ :][\da-f]{2}){2,}|\d{1,5}[,:/.-]\d{3,}|(?:0x)?(?=[a-f]*\d)[\da-f]{3,})(?![\p{L}\d])/giu;
/** A frame may be spaced out into its fields. */
const BITS = /(?<![\p{L}\d])[01]+(?: [01]+)+(?![\p{L}\d])(?<=(?:[01] ?){24})/u;
const TIMES = /\b\d{4}-\d\d-\d\dT?|(?<![\w:])\d\d:\d\d:\d\d(?:\.\d+)?(?!:)/g;
/** A log's own place in its source, as in `[wiegand:061]`. */
const SOURCE_LINES = /\[[\p{L}_.]+:\d+\]/gu;
const MOST_VALUES = 6;

/** A facility code and a card number that each follow a label, in any of the languages that headings are read in. */
function labelledPair(text: string): { facility: bigint; card: bigint } | null {
  const found = new Map<string | undefined, string>();
  for (const [, before = '', digits = ''] of text.matchAll(/(\D+)(\d{1,20})(?![\p{L}\d])/gu)) {
    const words = before.match(/[\p{L}°º]+/gu) ?? [];
    const headings = [3, 2, 1].map((count) => readHeading(words.slice(-count).join(' ')));
    const heading = headings.find(({ sure }) => sure);
    const role = heading?.has('site') && !heading.role ? 'facility' : heading?.role;
    if (!found.has(role)) found.set(role, digits);
  }
  const [facility, card] = [found.get('facility'), found.get('card')];
  return facility && card ? { facility: BigInt(facility), card: BigInt(card) } : null;
}

/** The print on a card, or a line that labels its facility code and number. */
export function printedIn(text: string): Found[] {
  const line: ReturnType<typeof readPrintedLine> = readPrintedLine(text) ?? labelledPair(text);
  if (!line || 'problem' in line) return [];
  if (line.facility !== undefined) return [{ text: `${line.facility},${line.card}`, notation: 'pair', note: '' }];
  const note = `The facility code is not printed. ${line.order} is the order number.`;
  return [{ text: String(line.card), notation: 'card-only', note }];
}

/** A whole transmission, as a tool shows it before decoding. It may start anywhere, and be upside down. */
export function transmittedIn(text: string): Found[] {
  const digits = hexDigits(text) ?? '';
  const spellings = [binaryDigits(text) ?? '', digits && toBits(BigInt(`0x${digits}`), digits.length * 4)];
  return PROXIMITY_TECHNOLOGIES.flatMap((technology): Found[] => {
    const { name, lengths, recognise } = proximityEntryOf(technology);
    for (const bits of spellings.filter(({ length }) => lengths.includes(length)))
      for (const sent of [bits, inverted(bits)].flatMap(rotationsOf)) {
        const content = recognise(sent);
        if (!content) continue;
        const spelling = spellingOf({ technology, ...content });
        return [{ ...spelling, note: `These are the ${bits.length} bits that a card sends as ${name}.` }];
      }
    return [];
  });
}

/** The values in a line of a tool's output or a log. */
export function valuesIn(line: string): Found[] {
  const unwrapped = /^["'“([]*(?:1?#)?(.*?)["'”)\].,;]*$/.exec(line)?.[1] ?? line;
  if (!/\p{L}{2}/u.test(line.replace(/\b[\da-f]+\b/gi, '')))
    return unwrapped === line ? [] : [{ text: unwrapped, note: '' }];
  const text = line
    .replace(TIMES, ' ')
    .replace(SOURCE_LINES, ' ')
    .replace(/\bEM 4/gi, 'EM4');
  const [bits] = BITS.exec(text) ?? [];
  if (bits) return [{ text: bits, notation: 'binary', note: 'Found in the line as bits.' }];
  return [...text.matchAll(VALUES)].slice(0, MOST_VALUES).map(({ 0: value, index }) => {
    const notation = LABELS.find(([label]) => label.test(text.slice(0, index)))?.[1];
    // Tools also call the whole packed value the card number.
    const isTooLong = notation === 'card-only' && !/^0?\d{1,6}$/.test(value);
    return {
      text: value,
      notation: isTooLong ? undefined : notation,
      isSerial: notation === 'packed-hex',
      note: `Found in the line: ${value}.`,
    };
  });
}
