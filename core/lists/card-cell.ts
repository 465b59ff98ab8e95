import { cardDigits, fieldProblem, HIGHEST_STORED_NUMBER, highestValue } from '../formats/codec.ts';
import type { Fields, Format } from '../formats/format.ts';
import { MAX_VALUE_LENGTH } from '../notations/digits.ts';
import type { NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { readingOf } from '../notations/reading.ts';
import { readPrintedLine } from '../notations/printed-line.ts';
import { larger, parseRange, sizeOf, type Range } from '../ranges.ts';
import { quantity, quoted } from '../text.ts';
import { SHORT_THEN_LONG } from './cell-parts.ts';
import { mentionsAnEnd } from './status-words.ts';
import { LIMITS, type ImportChoices } from './mapping.ts';

export type CardFields = Fields & { card: bigint };

/** One card, or with `last` the range that starts at it. */
export interface CellCard {
  fields: CardFields;
  last?: bigint;
  printed?: string;
  order?: string;
}

/** The choice that would let a rejected row be read. */
export type Doubt =
  'commas' | 'dashes' | 'decimals' | 'exactDigits' | 'facility' | 'format' | 'formatName' | 'notation';
export type CellResult = CellCard | { skip: string } | { reject: string; doubt?: Doubt };

export interface CellRules extends Pick<ImportChoices, 'commas' | 'dashes' | 'decimals' | 'offsets'> {
  /** Undefined for plain card numbers, where a cell that plainly gives both parts is also accepted. */
  notation: NotationId | undefined;
  /** The facility code for a card that has none in its cell or its row. */
  facility: bigint | undefined;
  /** The longest range that is believed without asking. */
  likelyRange: number;
  looksRounded(digits: string): boolean;
  mayBeSmallCards(text: string): boolean;
}

export const SCIENTIFIC = /^\d+([.,]\d+)?E[+-]\d+$|^\d+[.,]\d+E\d+$/i;
const PLAIN_PAIR = /^\d+ ?[,:/|] ?\d+$/;
export const GROUPED = /^[1-9]\d{0,2}([,. '’]\d{3})+$/;
const HEX_NOTATION = /hex|raw/;

/** Spreadsheets write a whole number as `1001.0`. */
export const withoutZeroFraction = (text: string): string =>
  text.endsWith('0') && /^\d+[.,]00?$/.test(text) ? text.replace(/[.,]0+$/, '') : text;

function readOne(text: string, notation: NotationId, format: Format): CellResult {
  const parsed = text.length > MAX_VALUE_LENGTH ? null : NOTATIONS[notation].read(text, format);
  if (parsed && 'problem' in parsed)
    return { doubt: notation === 'pair' ? 'commas' : 'notation', reject: parsed.problem };
  const reading = readingOf(parsed, notation, format);
  if (!reading)
    return {
      doubt: 'notation',
      reject: `${quoted(text)} is not written as “${NOTATIONS[notation].name}”. Correct it, or choose the column’s notation.`,
    };
  if (!reading.valid)
    return { reject: `${quoted(text)} fails the parity of ${format.id}. Check the format and the notation.` };
  return { fields: reading.fields };
}

function readNumber(digits: string, { offsets }: CellRules): CellResult {
  const shown = BigInt(digits);
  const offset = offsets?.filter((amount) => amount <= shown).reduce(larger, 0n);
  return { fields: { card: offset ? shown - offset : shown } };
}

function readDashed(text: string, range: Range, rules: CellRules, format: Format, known: Fields): CellResult {
  const facility = known.facility ?? rules.facility;
  const isLikely =
    range.first <= range.last &&
    sizeOf(range) <= rules.likelyRange &&
    (facility !== undefined || !format.fields.facility);
  const isWorded = !/\d\s*\p{Pd}\s*\d/u.test(text);
  const meaning = isWorded
    ? 'range'
    : (rules.dashes ?? (range.first === facility ? 'pair' : isLikely ? 'range' : undefined));
  if (meaning === 'pair') return { fields: { facility: range.first, card: range.last } };
  if (meaning === 'printed') return { fields: { card: range.last }, printed: /\d+/.exec(text)?.[0] };
  if (!meaning)
    return {
      doubt: 'dashes',
      reject: `${quoted(text)} could be a range, a facility code and card, or a printed and an encoded number. Say which.`,
    };
  if (range.first > range.last)
    return { reject: `The range ${quoted(text)} runs backwards. Put the lower number first.` };
  const problem = fieldProblem(format, { card: range.last });
  if (problem) return { reject: problem };
  if (sizeOf(range) > LIMITS.rangeCards)
    return {
      reject: `The range ${quoted(text)} is more than ${quantity(LIMITS.rangeCards)} cards. Check it, or split it over several rows.`,
    };
  return { fields: { card: range.first }, last: range.last };
}

function readPlain(text: string, rules: CellRules, format: Format, known: Fields): CellResult {
  const { notation, commas } = rules;
  if (/^\d{1,40}$/.test(text)) return readNumber(text, rules);
  if ((GROUPED.test(text) && commas !== 'pair') || SHORT_THEN_LONG.test(text)) {
    if (GROUPED.test(text) && (commas === 'thousands' || notation === 'card-only'))
      return readNumber(text.replace(/\D/g, ''), rules);
    return {
      doubt: 'commas',
      reject: `${quoted(text)} could be one number with a thousands separator, a facility code and card, or two cards. Say which.`,
    };
  }
  if (!commas && !notation && known.facility === undefined && rules.mayBeSmallCards(text))
    return { doubt: 'commas', reject: `${quoted(text)} could be a facility code and card, or two cards. Say which.` };
  const range = parseRange(text);
  if (range) return readDashed(text, range, rules, format, known);
  return readOne(text, notation ?? (PLAIN_PAIR.test(text) || commas === 'pair' ? 'pair' : 'card-only'), format);
}

/** A spreadsheet takes `42.20000` for a fraction, and drops its zeros. */
function readPair(text: string, { decimals }: CellRules, format: Format): CellResult {
  const [, facility, card = ''] = /^(\d+)\.(\d+)$/.exec(text) ?? [];
  const padded = card.padEnd(cardDigits(format), '0');
  if (!facility || padded === card || decimals === 'exact') return readOne(text, 'pair', format);
  if (decimals === 'padded') return readOne(`${facility}.${padded}`, 'pair', format);
  return {
    doubt: 'decimals',
    reject: `${quoted(text)} may have lost its last zeros in a spreadsheet: it could be card ${BigInt(padded)} or card ${BigInt(card)}. Say which.`,
  };
}

function readValue(cell: string, rules: CellRules, format: Format, known: Fields): CellResult {
  const { notation } = rules;
  // Nearly every cell is a short plain number, and needs none of what follows.
  if ((!notation || notation === 'card-only') && /^\d{1,15}$/.test(cell)) return readNumber(cell, rules);
  const text = notation === 'pair' ? cell : withoutZeroFraction(cell);
  const isHex = HEX_NOTATION.test(notation ?? '');
  if (SCIENTIFIC.test(text))
    return {
      reject: `${quoted(text)} is in scientific notation: a spreadsheet has dropped its last digits. Export the column again as text.`,
    };
  if (!/\p{N}/u.test(text) && !(isHex && /^[a-f]+$/i.test(text)))
    return { skip: `${quoted(text)} is not a card number.` };
  if (notation !== 'binary' && !isHex && rules.looksRounded(text)) {
    return {
      doubt: 'exactDigits',
      reject: `${text} looks rounded: a spreadsheet keeps only 15 digits. Export the column again as text, or say that the digits are exact.`,
    };
  }
  const line = /[ .,:=(]|^fc/i.test(text) && !mentionsAnEnd(text) ? readPrintedLine(text) : null;
  if (line) {
    if ('problem' in line) return { reject: line.problem };
    const { order, ...fields } = line;
    return { fields, order };
  }
  if (!notation || notation === 'card-only') return readPlain(text, rules, format, known);
  if (notation === 'pair') return readPair(text, rules, format);
  if (!/decimal|joined/.test(notation)) return readOne(text, notation, format);
  const digits = GROUPED.test(text) ? text.replace(/\D/g, '') : text;
  // Lists mix whole numbers with bare ones, which are too short to have a facility code in front.
  const isBare =
    /packed|joined/.test(notation) &&
    /^\d+$/.test(digits) &&
    digits.length <= cardDigits(format) &&
    (known.facility ?? rules.facility) !== undefined &&
    BigInt(digits) <= highestValue(format, 'card');
  return readOne(digits, isBare ? 'card-only' : notation, format);
}

/** The card or range that one part of a cell names. `known` is what the rest of the row says. */
export function readCardCell(text: string, rules: CellRules, format: Format, known: Fields): CellResult {
  const result = readValue(text, rules, format, known);
  if (!('fields' in result)) return result;
  const fields = (result.fields = { ...known, ...result.fields });
  if (format.fields.facility && (fields.facility ??= rules.facility) === undefined)
    return { doubt: 'facility', reject: 'The row has no facility code. Fill it in, or give one for the whole file.' };
  if (known.facility !== undefined && fields.facility !== known.facility) {
    return {
      doubt: 'commas',
      reject: `${quoted(text)} names another facility code than ${known.facility}, which the row has. Correct one of them.`,
    };
  }
  if (fields.card > HIGHEST_STORED_NUMBER)
    return { reject: `The registry holds card numbers up to ${HIGHEST_STORED_NUMBER}.` };
  const problem = fieldProblem(format, fields);
  return problem ? { doubt: 'notation', reject: problem } : result;
}

/** Excel keeps 15 digits and writes zeros for the rest. An exact neighbour shows that such a number is real. */
export function roundingDetector(sample: readonly string[]): (digits: string) => boolean {
  const isLong = (text: string): boolean => text.length > 15 && /^0*[1-9]\d{15,40}$/.test(text);
  const endsInZeros = (text: string): boolean => /^0*[1-9]\d{14}0+$/.test(text);
  const exact = sample.filter((text) => isLong(text) && !endsInZeros(text)).map(BigInt);
  let previous = 0n;
  return (text) => {
    if (!isLong(text)) return false;
    const value = BigInt(text);
    if (!endsInZeros(text)) previous = value;
    else if (value < 10n ** 16n) return exact.length === 0;
    return ![previous, ...exact].some((other) => other - value < 10n && value - other < 10n);
  };
}
