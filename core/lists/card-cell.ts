import { fieldProblem, HIGHEST_STORED_NUMBER } from '../formats/codec.ts';
import type { Fields, Format } from '../formats/format.ts';
import { MAX_VALUE_LENGTH } from '../notations/digits.ts';
import type { NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { readingOf } from '../notations/reading.ts';
import { numbersIn, parseRange, sizeOf } from '../ranges.ts';
import { quantity, quoted } from '../text.ts';
import { LIMITS, type ImportChoices } from './mapping.ts';

export type CardFields = Fields & { card: bigint };

/** The choice that would let a rejected row be read. */
export type Doubt = 'commas' | 'exactDigits' | 'facility' | 'format';
export type CellResult = CardFields[] | { skip: string } | { reject: string; doubt?: Doubt };

export interface CellRules {
  /** Undefined for plain card numbers, where a cell that plainly gives both parts is also accepted. */
  notation: NotationId | undefined;
  commas: ImportChoices['commas'];
  looksRounded(digits: string): boolean;
}

export const SCIENTIFIC = /^\d+([.,]\d+)?E[+-]\d+$|^\d+[.,]\d+E\d+$/i;
export const PLAIN_PAIR = /^\d+ ?[,:/|] ?\d+$/;
const GROUPED = /^[1-9]\d{0,2}([,. '’]\d{3})+$/;
const HEX_NOTATION = /hex|raw/;

/** Spreadsheets write a whole number as `1001.0`. */
export const withoutZeroFraction = (text: string): string =>
  text.endsWith('0') && /^\d+[.,]00?$/.test(text) ? text.replace(/[.,]0+$/, '') : text;

function readOne(text: string, notation: NotationId, format: Format, known: Fields): CellResult {
  const parsed = text.length > MAX_VALUE_LENGTH ? null : NOTATIONS[notation].read(text, format);
  if (parsed && 'problem' in parsed) return { reject: parsed.problem };
  const reading = readingOf(parsed, notation, format);
  if (!reading)
    return {
      reject: `${quoted(text)} is not written as “${NOTATIONS[notation].name}”. Correct it, or choose the column’s notation.`,
    };
  if (!reading.valid)
    return { reject: `${quoted(text)} fails the parity of ${format.id}. Check the format and the notation.` };
  return [{ ...known, ...reading.fields }];
}

function readRange(text: string, format: Format, known: Fields): CellResult | null {
  const range = parseRange(text);
  if (!range) return null;
  if (
    (format.fields.facility && known.facility === undefined) ||
    range.first === known.facility ||
    range.first > range.last
  ) {
    return {
      reject: `${quoted(text)} could be a range or two parts of one card. Write the card as facility:card, or give the facility code.`,
    };
  }
  const problem = fieldProblem(format, { card: range.last });
  if (problem) return { reject: problem };
  if (sizeOf(range) > LIMITS.rangeCards)
    return {
      reject: `The range ${quoted(text)} is more than ${quantity(LIMITS.rangeCards)} cards. Check it, or split it over several rows.`,
    };
  return Array.from(numbersIn([range]), (card) => ({ ...known, card }));
}

function readPlain(text: string, { notation, commas }: CellRules, format: Format, known: Fields): CellResult {
  if (/^\d+$/.test(text)) return readOne(text, 'card-only', format, known);
  if (GROUPED.test(text) && commas !== 'pair') {
    if (commas === 'thousands' || notation === 'card-only')
      return readOne(text.replace(/\D/g, ''), 'card-only', format, known);
    return {
      doubt: 'commas',
      reject: `${quoted(text)} could be one number with a thousands separator, a facility code and card, or two cards. Say which.`,
    };
  }
  const range = readRange(text, format, known);
  if (range) return range;
  return readOne(text, notation ?? (PLAIN_PAIR.test(text) || commas === 'pair' ? 'pair' : 'card-only'), format, known);
}

function readValue(cell: string, rules: CellRules, format: Format, known: Fields): CellResult {
  const { notation } = rules;
  // Nearly every cell is a short plain number, and needs none of what follows.
  if ((!notation || notation === 'card-only') && /^\d{1,15}$/.test(cell)) return [{ ...known, card: BigInt(cell) }];
  const text = notation === 'pair' ? cell : withoutZeroFraction(cell);
  if (SCIENTIFIC.test(text))
    return {
      reject: `${quoted(text)} is in scientific notation: a spreadsheet has dropped its last digits. Export the column again as text.`,
    };
  if (!/\d/.test(text) && !(notation && HEX_NOTATION.test(notation) && /^[a-f]+$/i.test(text)))
    return { skip: `${quoted(text)} is not a card number.` };
  if (notation !== 'binary' && !HEX_NOTATION.test(notation ?? '') && rules.looksRounded(text)) {
    return {
      doubt: 'exactDigits',
      reject: `${text} looks rounded: a spreadsheet keeps only 15 digits. Export the column again as text, or say that the digits are exact.`,
    };
  }
  if (!notation || notation === 'card-only') return readPlain(text, rules, format, known);
  return readOne(
    /decimal|joined/.test(notation) && GROUPED.test(text) ? text.replace(/\D/g, '') : text,
    notation,
    format,
    known,
  );
}

/** The cards that one cell names. `known` is what the rest of the row says. */
export function readCardCell(text: string, rules: CellRules, format: Format, known: Fields): CellResult {
  const cards = readValue(text, rules, format, known);
  if (!Array.isArray(cards)) return cards;
  for (const fields of cards) {
    if (format.fields.facility && fields.facility === undefined)
      return { doubt: 'facility', reject: 'The row has no facility code. Fill it in, or give one for the whole file.' };
    if (known.facility !== undefined && fields.facility !== known.facility) {
      return {
        reject: `${quoted(text)} names another facility code than ${known.facility}, which the row has. Correct one of them.`,
      };
    }
    const problem =
      fields.card > HIGHEST_STORED_NUMBER
        ? `The registry holds card numbers up to ${HIGHEST_STORED_NUMBER}.`
        : fieldProblem(format, fields);
    if (problem) return { reject: problem };
  }
  return cards;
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
