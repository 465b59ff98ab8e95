import { HID_FORMATS } from '../formats/built-in/hid.ts';
import { DEFAULT_FORMAT } from '../formats/catalogue.ts';
import { dataWidth } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import { binary, bitLength, fromBinary, hex, lowBits } from '../formats/frame.ts';
import { binaryDigits, hexDigits, MAX_VALUE_LENGTH } from './digits.ts';
import { NOTATION_IDS, type NotationId } from './notation.ts';
import { NOTATIONS } from './notations.ts';
import { readingOf, type Reading } from './reading.ts';

export type Mixup = 'bytes-reversed' | 'bits-inverted' | 'frame-reversed' | 'negative';

export const MIXUP_TEXT: Record<Mixup, string> = {
  'bytes-reversed': 'bytes reversed',
  'bits-inverted': 'bits inverted, as when the data wires are swapped',
  'frame-reversed': 'the frame sent backwards',
  negative: 'shown as a negative 32-bit value',
};

export interface Explanation extends Reading {
  mixup: Mixup | null;
  /** Higher is likelier. */
  score: number;
}

function reverseBytes(value: bigint, bits: number): bigint {
  return BigInt(`0x${(hex(value, bits / 4).match(/../g) ?? []).reverse().join('')}`);
}

/** The values that a mis-wired or mis-set reader would have turned into this one. */
function undone(value: bigint, width: number, notation: NotationId): [Mixup, bigint][] {
  if (notation === 'em-hex' || notation === 'em-decimal') {
    return bitLength(value) > 24 ? [['bytes-reversed', reverseBytes(value, bitLength(value) > 32 ? 40 : 32)]] : [];
  }
  const candidates: [Mixup, bigint][] = [
    ['bits-inverted', value ^ lowBits(width)],
    ['frame-reversed', fromBinary([...binary({ bits: width, value })].reverse().join('')).value],
  ];
  if (width % 8 === 0) candidates.unshift(['bytes-reversed', reverseBytes(value, width)]);
  return candidates;
}

/** How much the look of a value speaks for a notation. */
const SHAPE_MERIT: Record<NotationId, number> = {
  binary: 60,
  pair: 40,
  'hid-raw': 16,
  'counted-hex': 22,
  'card-only': 18,
  'packed-decimal': 16,
  joined: 14,
  'hex-pair': 14,
  'packed-hex': 14,
  'left-hex': 12,
  'marked-hex': 10,
  'frame-hex': 8,
  'em-hex': 8,
  'em-decimal': 6,
  'frame-decimal': 4,
};

function score(text: string, reading: Reading, format: Format): number {
  const { notation, fields } = reading;
  let merit = SHAPE_MERIT[notation];
  if (format.id === DEFAULT_FORMAT) merit += 30;
  else if (HID_FORMATS.includes(format) || format.custom) merit += 12;
  else if (format.unconfirmed) merit -= 8;
  if (!reading.valid) merit -= 25;
  else if (NOTATIONS[notation].whole) merit += 4 * Math.min(format.checks.length, 3);
  if (notation === 'card-only' && format.id !== DEFAULT_FORMAT && format.fields.facility) merit -= 10;
  if (fields.facility === 0n) merit -= 14;
  const looksDecimal = /^[1-9]\d*$/.test(text) || /^0{3}\d{7}$/.test(text);
  if (looksDecimal && /hex|raw/.test(notation)) merit -= 14;
  const digits = hexDigits(text)?.length ?? 0;
  if (notation === 'em-hex') merit += digits === 10 ? 6 : -10;
  if (notation === 'packed-hex' && digits * 4 === dataWidth(format)) merit += 6;
  // Almost any short value is a 37-bit raw value if it is allowed enough leading zeros.
  if (notation === 'hid-raw' && digits < 9) merit -= 30;
  return merit;
}

function* readings(text: string, format: Format): Generator<[Reading | null, Mixup | null]> {
  const looksBinary = (binaryDigits(text)?.length ?? 0) >= 24;
  for (const id of looksBinary ? (['binary', 'hid-raw'] as const) : NOTATION_IDS) {
    const { read, integer } = NOTATIONS[id];
    const plain = readingOf(read(text, format), id, format);
    if (!plain) continue;
    // A 24-bit EM decimal is the same number as the packed one, and says nothing more.
    if (id === 'em-decimal' && (integer?.parse(text) ?? 0n) <= lowBits(24)) continue;
    // A failed check is worth reporting only where the value plainly is a frame of this length.
    if (plain.valid || id === 'binary' || (id === 'hid-raw' && format.bits !== 37)) yield [plain, null];
    const value = integer?.parse(text) ?? null;
    if (!integer || value === null) continue;
    const width = integer.width(format);
    if (id !== 'binary' && width - bitLength(value) > 16) continue;
    for (const [mixup, original] of undone(value, width, id)) {
      const reading = readingOf(integer.read(original, format), id, format);
      if (reading?.valid && original !== value) yield [reading, mixup];
    }
  }
}

/** Every plausible reading of a value, best first. */
export function explain(input: string, formats: readonly Format[]): Explanation[] {
  let text = input.trim();
  if (text.length > MAX_VALUE_LENGTH) return [];
  const signed = /^[-−]\d+$/.test(text) ? -BigInt(text.slice(1)) : 0n;
  const negative = signed < 0n && signed >= -(2n ** 31n);
  if (negative) text = String(signed + 2n ** 32n);

  const found: Explanation[] = [];
  for (const format of formats) {
    for (const [reading, mixup] of readings(text, format)) {
      if (!reading || (negative && (mixup || !/decimal|card-only/.test(reading.notation)))) continue;
      const fills32Bits = negative && format.fields.card.length === 32 && reading.notation === 'card-only';
      const merit = score(text, reading, format) - (mixup ? 22 : 0) + (fills32Bits ? 30 : 0);
      found.push({ ...reading, mixup: negative ? 'negative' : mixup, score: merit });
    }
  }
  return found.sort((left, right) => right.score - left.score);
}
