import { present } from '../collections.ts';
import { refuse } from '../failure.ts';
import type { NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { counted } from '../text.ts';
import { checksPassed, decode, isValid } from './codec.ts';
import { span, type Check, type Format, type Layout } from './format.ts';
import { bitLength, frameKey, lowBits, type Frame } from './frame.ts';

export interface Sample {
  frame: Frame;
  printed: bigint | null;
}

export interface Fit {
  format: string;
  strength: 'strong' | 'fair' | 'weak';
  evidence: string;
  /** Every sample's facility code and card number under this format. */
  cards: { facility: bigint | null; card: bigint }[];
}

export interface Proposal {
  layout: Layout;
  /** Whether printed numbers placed the card field. Its top bits stay a guess until a high number is seen. */
  cardFieldFound: boolean;
  allowedChecks: Check[];
}

export interface Identification {
  fits: Fit[];
  proposal: Proposal | null;
}

/** A wrong two-parity rule passes one card up to half of the time, so one card proves little. */
export const CARDS_TO_CONFIRM = 4;
const STRONG_EVIDENCE_BITS = 8;

function fitOf(format: Format, samples: Sample[]): (Fit & { score: number }) | null {
  const readings = samples.map((sample) => ({ ...sample, fields: decode(format, sample.frame) }));
  const agrees = readings.every(
    ({ frame, printed, fields }) => isValid(format, frame) && (printed === null || printed === fields.card),
  );
  if (!agrees) return null;

  const printedMatches = samples.filter((sample) => sample.printed !== null).length;
  const checks = format.checks.length * samples.length;
  const facilities = new Set(readings.map(({ fields }) => fields.facility));
  // Printed numbers place the card field. Only the checks themselves can prove a parity rule.
  const proof = format.checks.length > 0 ? checks : printedMatches * 2;
  const strong = samples.length >= CARDS_TO_CONFIRM && proof >= STRONG_EVIDENCE_BITS;
  const findings = [
    checks > 0
      ? `${counted(checks, 'parity check')} passed on ${counted(samples.length, 'card')}`
      : 'It has no parity, so any card of this length fits',
    printedMatches > 0
      ? `${counted(printedMatches, 'printed number')} matched`
      : 'no printed number was given to place the fields',
  ];
  return {
    format: format.id,
    strength: strong ? 'strong' : checks + printedMatches * 2 >= 4 ? 'fair' : 'weak',
    evidence: `${findings.join('; ')}.`,
    cards: readings.map(({ fields }) => ({ facility: fields.facility ?? null, card: fields.card })),
    score: checks + (facilities.size === 1 && format.fields.facility ? 1 : 0) - (format.unconfirmed ? 1.5 : 0),
  };
}

/** The widest run of bits that spells every printed number. */
function findCardField(samples: Sample[], bits: number): number[] | null {
  const known = samples.flatMap(({ frame, printed }) => (printed === null ? [] : [{ frame, printed }]));
  if (known.length === 0) return null;
  const spells = (last: number, width: number): boolean =>
    known.every(({ frame, printed }) => ((frame.value >> BigInt(bits - last)) & lowBits(width)) === printed);
  let width = Math.max(1, ...known.map(({ printed }) => bitLength(printed)));
  const last = span(1, bits).findLast((position) => position >= width && spells(position, width));
  if (last === undefined) return null;
  while (width < last - 1 && spells(last, width + 1)) width++;
  return span(last - width + 1, last);
}

/** The leading and trailing parity rules that every sample passes, nearest to two even halves first. */
function allowedChecks(samples: Sample[], bits: number): Check[] {
  const candidates = (['even', 'odd'] as const).flatMap((parity) =>
    span(3, bits - 1).flatMap((edge) => [
      { parity, bit: 1, over: span(2, edge) },
      { parity, bit: bits, over: span(edge - 1, bits - 1) },
    ]),
  );
  const distanceFromHalf = (check: Check): number => Math.abs(check.over.length - (bits - 2) / 2);
  return candidates
    .filter((check) => {
      const layout: Layout = { bits, fields: { card: [] }, checks: [check] };
      return samples.every(({ frame }) => checksPassed(layout, frame)[0]);
    })
    .sort((left, right) => distanceFromHalf(left) - distanceFromHalf(right));
}

function propose(samples: Sample[], bits: number): Proposal {
  const found = findCardField(samples, bits);
  const allowed = allowedChecks(samples, bits).filter((check) => !found?.includes(check.bit));
  const checks = [1, bits].flatMap((bit) => allowed.find((check) => check.bit === bit) ?? []);
  const data = span(1, bits).filter((bit) => !checks.some((check) => check.bit === bit));
  const card = found ?? data;
  const before = data.filter((bit) => bit < present(card[0]));
  const after = data.filter((bit) => bit > present(card.at(-1)));
  const fields = { card, ...(before.length > 0 && { facility: before }), ...(after.length > 0 && { issue: after }) };
  return { layout: { bits, fields, checks }, cardFieldFound: found !== null, allowedChecks: allowed };
}

export function identify(scanned: readonly Sample[], formats: readonly Format[]): Identification {
  const samples = [...new Map(scanned.map((sample) => [frameKey(sample.frame), sample])).values()];
  const bits = samples[0]?.frame.bits ?? refuse('Scan or paste at least one card.');
  if (samples.some((sample) => sample.frame.bits !== bits))
    refuse('These cards differ in length, so they are not all of one format. Identify one kind at a time.');
  const fits = formats
    .flatMap((format) => fitOf(format, samples) ?? [])
    .sort((left, right) => right.score - left.score)
    .map(({ format, strength, evidence, cards }) => ({ format, strength, evidence, cards }));
  const convincing = fits.some((fit) => fit.strength !== 'weak');
  return { fits, proposal: convincing || bits < 4 ? null : propose(samples, bits) };
}

const MOST_SAMPLES = 200;

/** A frame a line, with its printed number after a comma or tab. */
export function parseSamples(text: string, notation: NotationId): Sample[] {
  const { name, frameOf } = NOTATIONS[notation];
  const lines = text.split(/\r?\n/).filter((line) => line.trim());
  if (!frameOf)
    refuse('This reader does not send every bit of a card, so it cannot identify a format. Use one that does.');
  if (lines.length > MOST_SAMPLES) refuse(`${MOST_SAMPLES} cards are plenty. Remove some.`);
  return lines.map((line, index) => {
    const [card = '', printed = ''] = line.split(/[,;\t]/).map((part) => part.trim());
    const frame =
      frameOf(card) ?? refuse(`Line ${index + 1} is not written as “${name}”. Correct it, or choose another notation.`);
    if (!/^\d{0,40}$/.test(printed)) refuse(`The printed number on line ${index + 1} must be digits only.`);
    return { frame, printed: printed ? BigInt(printed) : null };
  });
}
