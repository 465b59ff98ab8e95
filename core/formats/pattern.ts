import { refuse } from '../failure.ts';
import { quoted } from '../text.ts';
import { soundLayout } from './custom.ts';
import { span, type Check, type FieldName, type Layout } from './format.ts';
import { MAX_FRAME_BITS } from './frame.ts';

const FIELD_LETTERS: Record<string, FieldName> = {
  F: 'facility',
  A: 'facility',
  S: 'facility',
  B: 'card',
  X: 'card',
  C: 'card',
  I: 'issue',
  M: 'manufacturer',
  T: 'tech',
};

const lettersOf = (line: string): string[] => [...line.replace(/\s/g, '')];
const parityNamed = (letter: string): Check['parity'] => (letter === 'E' ? 'even' : 'odd');

/** Datasheets rarely keep a mask row's indent, so try it as printed, then against each end of the frame. */
function readMask(line: string, bits: number, openBits: Set<number>): Check {
  const marks = lettersOf(line);
  const letter = marks.find((mark) => mark === 'E' || mark === 'O');
  if (letter) {
    const indent = line.search(/\S/) / (/\S \S/.test(line) ? 2 : 1);
    for (const offset of [indent, 0, bits - marks.length]) {
      if (!Number.isInteger(offset) || offset < 0 || offset + marks.length > bits) continue;
      const marked = marks.flatMap((mark, index) => ('EOX'.includes(mark) ? [offset + index + 1] : []));
      const bit = marked.find((position) => marks[position - offset - 1] === letter && openBits.has(position));
      if (bit === undefined) continue;
      openBits.delete(bit);
      return { parity: parityNamed(letter), bit, over: marked.filter((position) => position !== bit) };
    }
  }
  return refuse(
    `The row ${quoted(line.trim())} has no E or O under a P of the first row. Pad it with dots to line it up.`,
  );
}

/** ZKTeco's one-line form: the first and last letters check the half of the frame next to them. */
function halves(letters: string[]): Check[] {
  const bits = letters.length;
  const middle = Math.floor(bits / 2);
  return letters.flatMap((letter, index) => {
    if (letter !== 'E' && letter !== 'O') return [];
    if (index > 0 && index < bits - 1)
      refuse(`The parity bit at ${index + 1} is not at either end. Write it as P, and add a row that marks its span.`);
    return [
      { parity: parityNamed(letter), bit: index + 1, over: index === 0 ? span(2, middle) : span(middle + 1, bits - 1) },
    ];
  });
}

/** Reads a layout as a datasheet prints it: a row of field letters, then a row for each parity bit. */
export function parsePattern(text: string): Layout {
  const isBitNumbering = (line: string): boolean => /^[\d\s]*$/.test(line) || /^\s*MSB\s+LSB\s*$/.test(line);
  const [first, ...masks] = text
    .toUpperCase()
    .split(/\r\n?|\n/)
    .filter((line) => !isBitNumbering(line));
  const letters = lettersOf(
    first ?? refuse('Paste a pattern such as PFFFFFFFFBBBBBBBBBBBBBBBBP, with its parity rows.'),
  );
  if (letters.length > MAX_FRAME_BITS)
    refuse(`The pattern has ${letters.length} bits, and a format can have ${MAX_FRAME_BITS}.`);

  const fields: Layout['fields'] = { card: [] };
  const ones: number[] = [];
  const openBits = new Set<number>();
  letters.forEach((letter, index) => {
    const name = letter === 'S' && letters.includes('F') ? 'site' : FIELD_LETTERS[letter];
    if (name) (fields[name] ??= []).push(index + 1);
    else if (letter === 'P' || (masks.length > 0 && 'EO'.includes(letter))) openBits.add(index + 1);
    else if (letter === '1') ones.push(index + 1);
    else if (!'EO0'.includes(letter)) {
      refuse(
        `The letter ${quoted(letter)} at bit ${index + 1} is not known. Use F, A or S for the facility code, B, X or C for the card number, and P, E or O for parity.`,
      );
    }
  });
  const checks = masks.length > 0 ? masks.map((line) => readMask(line, letters.length, openBits)) : halves(letters);
  const [unexplained] = openBits;
  if (unexplained)
    refuse(`Parity bit ${unexplained} has no row of its own. Add one, such as EXXXXXXXXXXXX, below the pattern.`);
  return soundLayout({ bits: letters.length, fields, ones, checks });
}
