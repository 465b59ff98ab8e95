import type { Format } from '../formats/format.ts';
import { bitLength } from '../formats/frame.ts';
import { parseDecimal } from './digits.ts';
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
    const lossy = best.some((reading) => reading.notation.startsWith('em-'))
      ? ' A 26-bit reader keeps only the last three bytes of an EM4100 ID.'
      : '';
    return {
      same: true,
      readings: best,
      sentence: `Both are ${left.format} ${card}: ${described(first, left)}, and ${described(second, right)}.${lossy}`,
    };
  }
  const [a, b] = [first, second].map((text) => parseDecimal(text.trim()));
  const rounded = a && b && [24, 53].some((bits) => isRounding(a, b, bits) || isRounding(b, a, bits));
  const sentence = rounded
    ? 'These are different numbers, but one is the other after floating-point rounding. A spreadsheet or program may have lost its last digits: read the card again.'
    : 'No notation, format or wiring fault that Sitecode knows makes these the same card.';
  return { same: false, readings: null, sentence };
}
