import { toBits } from '../technologies/bits.ts';
import { entryOf, spellingOf, TECHNOLOGIES } from '../technologies/signal.ts';
import { binaryDigits, hexDigits } from './digits.ts';
import type { NotationId } from './notation.ts';
import { readPrintedLine } from './printed-line.ts';

/** A value inside a longer text. */
export interface Found {
  text: string;
  /** Where what surrounds it says so. */
  notation?: NotationId;
  note: string;
}

const LABELS: [RegExp, NotationId][] = [
  [/\braw\W*$/i, 'hid-raw'],
  [/\bem ?4\w*(?: tag)?(?: id)?\W*$|\bem tag id\W*$/i, 'em-hex'],
  [/\bdez ?(?:8|10)\W*$/i, 'em-decimal'],
  [/\b(?:cn|card(?: number| no)?)\W*$/i, 'card-only'],
];
const VALUES =
  /(?<![\p{L}\d.-])(?:[\da-f]{2}(?:[ :][\da-f]{2}){3,}|\d{1,5}[,:/.-]\d{3,}|(?:0x)?(?=[a-f]*\d)[\da-f]{3,})(?![\p{L}\d])/giu;
const TIMES = /\b\d{4}-\d\d-\d\dT?|(?<![\w:])\d\d:\d\d:\d\d(?:\.\d+)?(?!:)/g;
const MOST_VALUES = 6;

/** The print on a card, or a line that labels its facility code and number. */
export function printedIn(text: string): Found[] {
  const line = readPrintedLine(text);
  if (!line || 'problem' in line) return [];
  if (line.facility !== undefined) return [{ text: `${line.facility},${line.card}`, notation: 'pair', note: '' }];
  const note = `The facility code is not printed. ${line.order} is the order number.`;
  return [{ text: String(line.card), notation: 'card-only', note }];
}

/** A whole transmission, as a tool shows it before decoding. It may start anywhere, and be upside down. */
export function transmittedIn(text: string): Found[] {
  const digits = hexDigits(text) ?? '';
  const spellings = [binaryDigits(text) ?? '', digits && toBits(BigInt(`0x${digits}`), digits.length * 4)];
  return TECHNOLOGIES.flatMap((technology): Found[] => {
    const { name, lengths, recognise } = entryOf(technology);
    for (const bits of spellings.filter(({ length }) => lengths.includes(length)))
      for (const sent of [bits, bits.replace(/./g, (bit) => (bit === '0' ? '1' : '0'))])
        for (let start = 0; start < sent.length; start++) {
          const content = recognise(sent.slice(start) + sent.slice(0, start));
          if (!content) continue;
          const spelling = spellingOf({ technology, ...content });
          return [{ ...spelling, note: `These are the ${bits.length} bits that a card sends as ${name}.` }];
        }
    return [];
  });
}

/** The values in a line of a tool's output or a log. */
export function valuesIn(line: string): Found[] {
  if (!/\p{L}{2}/u.test(line.replace(/\b[\da-f]+\b/gi, ''))) return [];
  const text = line.replace(TIMES, ' ').replace(/\bEM 4/gi, 'EM4');
  return [...text.matchAll(VALUES)].slice(0, MOST_VALUES).map(({ 0: value, index }) => ({
    text: value,
    notation: LABELS.find(([label]) => label.test(text.slice(0, index)))?.[1],
    note: `Found in the line: ${value}.`,
  }));
}
