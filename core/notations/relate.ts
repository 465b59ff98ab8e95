import type { Format } from '../formats/format.ts';
import { bitLength, hex, lowBits } from '../formats/frame.ts';
import { hexDigits, parseDecimal } from './digits.ts';
import { explain, MIXUP_TEXT, type Explanation } from './explain.ts';
import { NOTATIONS } from './notations.ts';
import { cardLabel } from './reading.ts';

export interface Relation {
  same: boolean;
  sentence: string;
  readings: [Explanation, Explanation] | null;
}

function agree(left: Explanation, right: Explanation): boolean {
  if (left.format !== right.format || left.fields.card !== right.fields.card || (left.mixup && right.mixup))
    return false;
  if (left.frame && right.frame) return left.frame.value === right.frame.value;
  return (
    left.fields.facility === undefined ||
    right.fields.facility === undefined ||
    left.fields.facility === right.fields.facility
  );
}

function described(text: string, { notation, mixup }: Explanation): string {
  return `${text.trim()} is “${NOTATIONS[notation].name}”${mixup ? ` with ${MIXUP_TEXT[mixup]}` : ''}`;
}

/** Whether `rounded` is what a floating-point value with this many significant bits makes of `exact`. */
function isRounding(exact: bigint, rounded: bigint, significantBits: number): boolean {
  const dropped = BigInt(bitLength(exact) - significantBits);
  if (dropped <= 0n) return false;
  const distance = exact > rounded ? exact - rounded : rounded - exact;
  return rounded % (1n << dropped) === 0n && distance <= 1n << (dropped - 1n);
}

/** A reader that is too short for a 7-byte serial number keeps one end of it. */
function sharedBytes(first: string, second: string): string | undefined {
  const [a, b] = [first, second]
    .map((text) => hexDigits(text.trim()))
    .map((digits) => (digits?.length === 14 ? BigInt(`0x${digits}`) : null));
  if (!a || !b) return undefined;
  for (const [bits, reader] of [
    [32, 34],
    [24, 26],
  ] as const) {
    const ends = {
      last: (value: bigint) => value & lowBits(bits),
      first: (value: bigint) => value >> BigInt(56 - bits),
    };
    for (const [end, kept] of Object.entries(ends))
      if (kept(a) === kept(b))
        return `These are different cards, but a ${reader}-bit reader that keeps the ${end} ${bits / 8} bytes of a serial number sees both as ${hex(kept(a), bits / 4)}.`;
  }
  return undefined;
}

function likeness(first: string, second: string): string {
  const [a, b] = [first, second].map((text) => parseDecimal(text.trim()));
  if (a && b && [24, 53].some((bits) => isRounding(a, b, bits) || isRounding(b, a, bits)))
    return 'These are different numbers, but one is the other after floating-point rounding. A spreadsheet or program may have lost its last digits: read the card again.';
  if (a && b && (a >> 1n === b || b >> 1n === a))
    return 'These are different numbers, but one is the other shifted by a bit. A panel whose format starts or ends the number one bit off, as when it counts a parity bit in, shows every card so.';
  return 'No notation, format or wiring fault that Sitecode knows makes these the same card.';
}

/** Says how two values are the same card, if they are. */
export function relate(first: string, second: string, formats: readonly Format[]): Relation {
  const valid = (text: string): Explanation[] => explain(text, formats).filter((reading) => reading.valid);
  const others = valid(second);
  // Agreeing on every bit is better evidence than agreeing on the part that a 26-bit reader keeps.
  const merit = (reading: Explanation): number =>
    reading.score - (reading.mixup && reading.notation.startsWith('em-') ? 30 : 0);
  const [best] = valid(first)
    .flatMap((left) =>
      others.filter((right) => agree(left, right)).map((right): [Explanation, Explanation] => [left, right]),
    )
    .sort((a, b) => merit(b[0]) + merit(b[1]) - merit(a[0]) - merit(a[1]));
  if (best) {
    const [left, right] = best;
    const card = cardLabel(left.fields.facility ?? right.fields.facility, left.fields.card);
    const lossy = best.some((reading) => reading.dropped)
      ? ' A 26-bit reader keeps only the last three bytes of an EM4100 ID.'
      : '';
    return {
      same: true,
      readings: best,
      sentence: `Both are ${left.format} ${card}: ${described(first, left)}, and ${described(second, right)}.${lossy}`,
    };
  }
  return { same: false, readings: null, sentence: sharedBytes(first, second) ?? likeness(first, second) };
}
