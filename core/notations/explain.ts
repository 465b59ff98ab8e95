import { findFormat } from '../formats/catalogue.ts';
import type { Format } from '../formats/format.ts';
import { binary, bitLength, fromBinary, hex, lowBits } from '../formats/frame.ts';
import { SERIAL_FORMATS } from '../lists/serials.ts';
import { EM_ID_BITS, EM_KEPT_BITS } from '../technologies/em4100.ts';
import { tidy } from '../text.ts';
import { binaryDigits, MAX_VALUE_LENGTH } from './digits.ts';
import { score } from './evidence.ts';
import { NOTATION_IDS, type NotationId } from './notation.ts';
import { NOTATIONS } from './notations.ts';
import { printedIn, transmittedIn, valuesIn, type Found } from './pasted.ts';
import { readingOf, type Reading } from './reading.ts';

const LONGEST_LINE = 1000;
const LABEL_MERIT = 40;

export type Mixup = 'bytes-reversed' | 'bits-inverted' | 'frame-reversed' | 'each-byte-reversed' | 'negative';

export const MIXUP_TEXT: Record<Mixup, string> = {
  'bytes-reversed': 'bytes reversed',
  'bits-inverted': 'bits inverted, as when the data wires are swapped',
  'frame-reversed': 'the frame sent backwards',
  'each-byte-reversed': 'the bits of each byte reversed, as in the “Unique” form',
  negative: 'shown as a negative 32-bit value',
};

export interface Explanation extends Reading {
  mixup: Mixup | null;
  /** What the value has that this reading leaves out, in hex. Empty if nothing is lost. */
  dropped: string;
  /** Where in the text it was found, and what it drops. */
  note: string;
  /** Higher is likelier. */
  score: number;
}

function reverseBytes(value: bigint, bits: number): bigint {
  return BigInt(`0x${(hex(value, bits / 4).match(/../g) ?? []).reverse().join('')}`);
}

const reverseBits = (value: bigint, bits: number): bigint =>
  fromBinary([...binary({ bits, value })].reverse().join('')).value;

export const droppedBy = (notation: NotationId, value: bigint | null): string =>
  notation.startsWith('em-') && value && value >> BigInt(EM_KEPT_BITS) ? hex(value >> BigInt(EM_KEPT_BITS), 2) : '';

export const droppedNote = (dropped: string): string =>
  dropped && `Drops the top ${dropped.length > 2 ? 'bytes' : 'byte'} (${dropped}), as a 26-bit reader does.`;

/** The values that a mis-wired or mis-set reader would have turned into this one. */
function undone(value: bigint, width: number, notation: NotationId): [Mixup, bigint][] {
  if (notation === 'em-hex' || notation === 'em-decimal') {
    if (bitLength(value) <= EM_KEPT_BITS) return [];
    return [
      ['bytes-reversed', reverseBytes(value, bitLength(value) > 32 ? EM_ID_BITS : 32)],
      ['each-byte-reversed', reverseBytes(reverseBits(value, EM_ID_BITS), EM_ID_BITS)],
    ];
  }
  const candidates: [Mixup, bigint][] = [
    ['bits-inverted', value ^ lowBits(width)],
    ['frame-reversed', reverseBits(value, width)],
  ];
  if (width % 8 === 0) candidates.unshift(['bytes-reversed', reverseBytes(value, width)]);
  return candidates;
}

function* readings(text: string, format: Format): Generator<[Reading, Mixup | null, dropped: string]> {
  const looksBinary = (binaryDigits(text)?.length ?? 0) >= 24;
  for (const id of looksBinary ? (['binary', 'hid-raw'] as const) : NOTATION_IDS) {
    const { read, integer } = NOTATIONS[id];
    const plain = readingOf(read(text, format), id, format);
    if (!plain) continue;
    const value = integer?.parse(text) ?? null;
    // A 24-bit EM decimal is the same number as the packed one, and says nothing more.
    if (id === 'em-decimal' && (value ?? 0n) <= lowBits(EM_KEPT_BITS)) continue;
    // A failed check is worth reporting only where the value plainly is a frame of this length.
    if (plain.valid || id === 'binary' || (id === 'hid-raw' && format.bits !== 37))
      yield [plain, null, droppedBy(id, value)];
    if (!integer || value === null) continue;
    const width = integer.width(format);
    if (id !== 'binary' && width - bitLength(value) > 16) continue;
    for (const [mixup, original] of undone(value, width, id)) {
      const reading = readingOf(integer.read(original, format), id, format);
      if (reading?.valid && original !== value) yield [reading, mixup, droppedBy(id, original)];
    }
  }
}

const bestFirst = (found: Explanation[]): Explanation[] => found.sort((left, right) => right.score - left.score);

/** Every plausible reading of a text that is one value and nothing else, best first. */
export function explainValue(input: string, formats: readonly Format[]): Explanation[] {
  let text = input.trim();
  if (text.length > MAX_VALUE_LENGTH) return [];
  const signed = /^[-−]\d+$/.test(text) ? -BigInt(text.slice(1)) : 0n;
  const negative = signed < 0n && signed >= -(2n ** 31n);
  if (negative) text = String(signed + 2n ** 32n);

  const found: Explanation[] = [];
  for (const format of formats) {
    for (const [reading, mixup, dropped] of readings(text, format)) {
      if (negative && (mixup || !/decimal|card-only/.test(reading.notation))) continue;
      const fills32Bits = negative && format.fields.card.length === 32 && reading.notation === 'card-only';
      const merit = score(text, reading, format) - (mixup ? 22 : 0) + (fills32Bits ? 30 : 0);
      found.push({
        ...reading,
        mixup: negative ? 'negative' : mixup,
        dropped,
        note: droppedNote(dropped),
        score: merit,
      });
    }
  }
  return bestFirst(found);
}

/** A label is better evidence than the look of a value, if the value bears it out. */
function explainFound({ text, notation, isSerial, note }: Found, formats: readonly Format[]): Explanation[] {
  const all = explainValue(text, formats);
  const labelled = all.filter((reading) => reading.notation === notation && !reading.mixup);
  const isBorneOut = labelled.some(({ valid }) => valid);
  return (isBorneOut ? labelled : all).map((reading) => ({
    ...reading,
    note: `${note} ${reading.note}`.trim(),
    score:
      reading.score +
      (isBorneOut ? LABEL_MERIT : 0) +
      (isSerial && SERIAL_FORMATS.includes(reading.format) ? LABEL_MERIT : 0),
  }));
}

/** The ids of the formats that a line names, or else of those with the length that it gives. */
function formatsNamedIn(text: string, formats: readonly Format[]): string[] {
  if (!/[ :]/.test(text)) return [];
  const named = (text.match(/\b[a-z][\w-]*\d[\w-]*/gi) ?? []).flatMap((word) => findFormat(formats, word) ?? []);
  const bits = Number(/\b(\d\d)[ -]?bits?\b/i.exec(text)?.[1]);
  return (named.length > 0 ? named : formats.filter((format) => format.bits === bits)).map(({ id }) => id);
}

/** Every plausible reading of a value, or of the values in a line of print or of a tool's output. Best first. */
export function explain(input: string, formats: readonly Format[]): Explanation[] {
  if (input.length > LONGEST_LINE) return [];
  const text = tidy(input.normalize('NFKC'));
  const named = formatsNamedIn(text, formats);
  const within = (found: Found[]): Explanation[] =>
    found
      .flatMap((value) => explainFound(value, formats))
      .map((reading) =>
        named.includes(reading.format) ? { ...reading, score: reading.score + LABEL_MERIT } : reading,
      );
  const whole = [...within([...printedIn(text), ...transmittedIn(text)]), ...explainValue(text, formats)];
  if (whole.length > 0) return bestFirst(whole);
  return bestFirst(within(valuesIn(text).flatMap((value) => [...transmittedIn(value.text), value])));
}
