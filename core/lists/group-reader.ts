import { remembered, unique } from '../collections.ts';
import { formatNamed } from '../formats/catalogue.ts';
import { fieldProblem } from '../formats/codec.ts';
import { FIELD_LABELS, type Fields, type Format } from '../formats/format.ts';
import { merged, parseRange, sizeOf, totalSize } from '../ranges.ts';
import { folded, quoted } from '../text.ts';
import {
  readCardCell,
  roundingDetector,
  withoutZeroFraction,
  type CellCard,
  type CellRules,
  type Doubt,
} from './card-cell.ts';
import type { CardGroup } from './card-groups.ts';
import { partsOf, withoutStatus } from './cell-parts.ts';
import { namesNoCard } from './credential-kinds.ts';
import { formatsCalled, namesSerialNumbers } from './format-names.ts';
import type { RowRules } from './plan.ts';
import { PRESETS, VERKADA_FORMATS } from './presets.ts';
import { readSerial } from './serials.ts';
import { cellText, isProtectedText } from './spreadsheet-text.ts';
import { statedFacility } from './stated-facility.ts';
import { statusMeaning, type Status } from './status.ts';

export type Unread = { skip: string; value: string } | { reject: string; value: string; doubt?: Doubt };
/** With a status if its own cell gives one. */
export type FormattedCard = CellCard & { format: Format; status?: Status };

export const NO_CARD: Unread = { value: '', skip: 'The row has no card.' };
const SERIAL_ONLY = 'This is a serial number, not a facility code and card number.';
const SPREADSHEET_ERROR = /^(#{3,}|#(REF!|VALUE!|NAME\?|NUM!|N\/A|DIV\/0!))$/;
const NUMERIC_ROLES = ['facility', 'issue', 'oem', 'manufacturer', 'tech', 'site'] as const;
/** A person may be lent a handful of cards in a run, but not thousands. */
const MOST_CARDS_OF_ONE_HOLDER = 20;

/** Systems with several slots for a person's cards fill the unused ones with 0. */
export const isEmptySlot = (value: string): boolean => /^0+(\.0)?$/.test(value);

/** So do some for a person without any card. A card that really is number 0 comes with its facility code or format. */
export const hasZeroForNoCard = (cells: string[], { card = -1, facility, format }: CardGroup['columns']): boolean =>
  cells[card]?.startsWith('0') === true &&
  isEmptySlot(cells[card]) &&
  !cellText(cells, format) &&
  !/[1-9]/.test(cellText(cells, facility));

const notACard = (value: string): Unread => ({ value, skip: `${quoted(value)} is not a card number.` });

function wholeNumber(text: string, isHex: boolean): bigint | null {
  if (!isHex && /^\d{1,15}$/.test(text)) return BigInt(Number(text));
  const plain = text.normalize('NFKC').replace(/^(?:'|fc[ :]*(?=\d))/i, '');
  if (/^0x[\da-f]{1,16}$/i.test(plain)) return BigInt(plain);
  if (isHex) return /^[\da-f]{1,16}$/i.test(text) ? BigInt(`0x${text}`) : null;
  return /^\d{1,40}$/.test(plain) ? BigInt(plain) : null;
}

/** A range that lies in two columns, spelled as one in a single cell is. Empty for any other row. */
function rangeOf(cells: string[], { card, lastCard, cardCount }: CardGroup['columns']): string {
  if (lastCard === undefined && cardCount === undefined) return '';
  const [first = '', last, count = ''] = [card, lastCard, cardCount].map((position) =>
    withoutZeroFraction(cellText(cells, position)),
  );
  if (last) return `${first} to ${last}`;
  if (!count) return '';
  return /^\d{1,40} \d{1,9}$/.test(`${first} ${count}`)
    ? `${first} to ${BigInt(first) + BigInt(count) - 1n}`
    : `${first} × ${count}`;
}

/** Ranges of one facility code that overlap are likelier to be pairs, as `3001-5001` and `3002-5002` are. */
function rangesOverlap(sample: readonly string[][], { columns }: CardGroup): boolean {
  return [...Map.groupBy(sample, (cells) => cellText(cells, columns.facility)).values()].some((rows) => {
    const ranges = rows
      .flatMap((cells) => parseRange(cellText(cells, columns.card)) ?? [])
      .filter((range) => sizeOf(range) > MOST_CARDS_OF_ONE_HOLDER);
    return (
      new Set(ranges.map(({ first }) => first)).size > 1 && totalSize(merged(ranges)) * 10n < totalSize(ranges) * 6n
    );
  });
}

/** A last zero proves that the cells are text. In a text file, so do decimals that are all of one length. */
function keepsZeros(values: string[], isText: boolean): boolean {
  const fractions = values.flatMap((value) => /^\d+\.(\d+)$/.exec(value)?.[1] ?? []);
  return (
    fractions.some((digits) => digits.endsWith('0')) ||
    (isText && new Set(fractions.map(({ length }) => length)).size === 1)
  );
}

/** `101, 102` may be two small cards, unless the site or another row has 101 for a facility code. */
function smallCardsDetector(values: string[], { facility, siteFacilities }: RowRules): (text: string) => boolean {
  const heads = unique(values).flatMap((value) => /^(\d{1,3}) ?[,/|] ?\d/.exec(value)?.[1] ?? []);
  const codes = new Set([
    ...heads.filter((head, at) => heads.indexOf(head) < at),
    ...[facility, ...siteFacilities].map(String),
  ]);
  return (text) => {
    const [, first, second] = /^([1-9]\d{1,2}) ?[,/|] ?([1-9]\d{1,2})$/.exec(text) ?? [];
    return first !== undefined && first.length === second?.length && !codes.has(first);
  };
}

function formatFinder(rules: RowRules, formats: readonly Format[]): (name: string) => Format[] | 'serial' {
  const preset = rules.structure.preset ? PRESETS[rules.structure.preset] : undefined;
  const names = new Map([
    ...Object.entries({ ...VERKADA_FORMATS, ...preset?.formatNames }).map(([name, id]) => [folded(name), id] as const),
    ...(rules.formatNames ?? []).map(({ name, format }) => [folded(name), formatNamed(formats, format).id] as const),
  ]);
  const found = new Map<string, Format[] | 'serial'>();
  return (cell) =>
    remembered(found, cell, () => {
      const name = names.get(folded(cell)) ?? names.get(withoutZeroFraction(cell).replace(/^0+(?=\d)/, '')) ?? cell;
      const called = formatsCalled(name, formats, rules.siteFormats);
      return called.length === 0 && namesSerialNumbers(name) ? 'serial' : called;
    });
}

function serialReader(
  { columns, isHex }: CardGroup,
  rules: RowRules,
  formats: readonly Format[],
  values: string[],
): (cells: string[]) => FormattedCard[] | Unread {
  const hex = isHex || /hex/.test(rules.notation ?? '') || values.some((value) => /\d.*[a-f]|[a-f].*\d|:/i.test(value));
  return (cells) => {
    const [value, cards] = [cellText(cells, columns.card), [] as FormattedCard[]];
    for (const part of partsOf(cells[columns.card ?? -1] ?? '', 'list', () => false)) {
      const serial = readSerial(part, hex);
      if (serial) cards.push({ format: formatNamed(formats, serial.format), fields: { card: serial.card } });
      else if (/\p{N}/u.test(part))
        return {
          value,
          reject: `${quoted(part)} is not a serial number of 4 or 7 bytes in ${hex ? 'hex' : 'decimal'}. Correct it.`,
        };
    }
    return cards.length > 0 ? cards : NO_CARD;
  };
}

/** Reads the numbers of one of a row's cards. */
export function groupReader(
  group: CardGroup,
  rules: RowRules,
  formats: readonly Format[],
  sample: readonly string[][],
): (cells: string[], hasHolder: boolean) => FormattedCard[] | Unread {
  const { columns } = group;
  const values = sample.map((cells) => cellText(cells, columns.card));
  if (group.kind === 'serial') return serialReader(group, rules, formats, values);

  const preset = rules.structure.preset ? PRESETS[rules.structure.preset] : undefined;
  const formatsFor = formatFinder(rules, formats);
  const numericRoles = NUMERIC_ROLES.filter((role) => columns[role] !== undefined);
  const detector = roundingDetector(values);
  const [isNoCard, facilityInName] = [new Map<string, boolean>(), new Map<string, bigint | null>()];
  const forSpares: CellRules = {
    notation: rules.notation ?? group.notation,
    facility: rules.facility,
    offsets: rules.offsets,
    commas: rules.commas ?? preset?.commas,
    dashes: rules.dashes ?? preset?.dashes ?? (group.formatName && columns.facility === undefined ? 'pair' : undefined),
    decimals: rules.decimals ?? (keepsZeros(values, rules.isText) ? 'exact' : undefined),
    likelyRange: rangesOverlap(sample, group) ? MOST_CARDS_OF_ONE_HOLDER : Infinity,
    mayBeSmallCards: smallCardsDetector(values, rules),
    // A workbook says which cells are numbers, so a long one in a text cell is exact.
    looksRounded: rules.exactDigits || !rules.isText ? () => false : detector,
  };
  const forHolders: CellRules = { ...forSpares, likelyRange: MOST_CARDS_OF_ONE_HOLDER };

  const isPlainColumn =
    (forSpares.notation ?? 'card-only') === 'card-only' &&
    !(rules.offsets ?? preset?.readCell) &&
    (columns.lastCard ?? columns.cardCount) === undefined;

  function formatOf(cells: string[], value: string): Format | Unread {
    const name = group.formatName ?? cellText(cells, columns.format);
    if (!name)
      return (
        rules.format ?? { value, doubt: 'format', reject: 'The row names no format. Choose one for the whole file.' }
      );
    const called = formatsFor(name);
    if (called === 'serial') return { value, skip: SERIAL_ONLY };
    const [first, withoutFacility] = called;
    const hasFacility = (): boolean =>
      /[1-9]/.test(cellText(cells, columns.facility)) ||
      /\d[-:/,]\d/.test(value) ||
      (columns.facility === undefined &&
        rules.facility !== undefined &&
        (rules.facilityOnlyFor ?? first?.id) === first?.id);
    if (first) return withoutFacility && !hasFacility() ? withoutFacility : first;
    return /\p{N}/u.test(value)
      ? { value, doubt: 'formatName', reject: `The format ${quoted(name)} is not known. Say which format it is.` }
      : notACard(value);
  }

  /** What the rest of the row, or the name of the format or the column, says about the card. */
  function fieldsOf(cells: string[], format: Format): Fields | { problem: string } {
    const known: Fields = {};
    for (const role of numericRoles) {
      const text = withoutZeroFraction(cellText(cells, columns[role]));
      const number = text === '' ? undefined : wholeNumber(text, role === 'facility' && group.hasHexFacility);
      if (number === null)
        return { problem: `The ${FIELD_LABELS[role]} ${quoted(text)} is not a whole number. Correct it.` };
      if (number !== undefined && (format.fields[role] || (role === 'facility' && number !== 0n))) known[role] = number;
    }
    const name = cellText(cells, columns.format);
    const stated =
      group.facility ?? (name ? remembered(facilityInName, name, () => statedFacility(name)?.facility ?? null) : null);
    if (stated !== null) known.facility ??= stated;
    return known;
  }

  return (cells, hasHolder) => {
    const kind = cellText(cells, columns.kind);
    // The value stays out of the note, since it may be a PIN.
    if (kind && remembered(isNoCard, kind, () => namesNoCard(kind)))
      return { value: '', skip: `A credential of the type ${quoted(kind)} is not a card.` };
    const together = cellText(cells, columns.cardData);
    const value = together || cellText(cells, columns.card);
    if (value === '') return cellText(cells, columns.serial) ? { value, skip: SERIAL_ONLY } : NO_CARD;
    if (SPREADSHEET_ERROR.test(value))
      return {
        value,
        reject: `The card cell holds the spreadsheet error ${value}, so its number is lost. Correct it there and save again.`,
      };
    if (!/[\da-f]/i.test(value) && !/\p{N}/u.test(value)) return notACard(value);
    const format = formatOf(cells, value);
    if ('value' in format) return format;

    const known = together ? {} : fieldsOf(cells, format);
    if ('problem' in known) return /\d/.test(value) ? { value, reject: known.problem } : notACard(value);

    // Nearly every cell is one short plain number, and needs none of what follows.
    if (isPlainColumn && !together && /^\d{1,15}$/.test(value)) {
      const fields = { ...known, card: BigInt(Number(value)) };
      if (fields.facility !== undefined && !fieldProblem(format, fields)) return [{ format, fields }];
    }

    const cell = together || rangeOf(cells, columns) || (cells[columns.card ?? -1] ?? '');
    let cellRules = hasHolder ? forHolders : forSpares;
    if ((rules.facilityOnlyFor ?? format.id) !== format.id) cellRules = { ...cellRules, facility: undefined };
    if (together) cellRules = { ...cellRules, notation: undefined, commas: undefined };
    if (together || isProtectedText(cell)) cellRules = { ...cellRules, looksRounded: () => false };
    const parts = partsOf(cell, cellRules.commas, (digits) =>
      known.facility === undefined
        ? !fieldProblem(format, { facility: BigInt(digits) })
        : known.facility === BigInt(digits),
    );
    const cards: FormattedCard[] = [];
    let skip = '';
    for (const part of parts) {
      const { text, status } = withoutStatus(part);
      const own = preset?.readCell?.(text) ?? { text };
      const result = 'skip' in own ? own : readCardCell(own.text, cellRules, format, known);
      if ('reject' in result) return { value, ...result };
      if ('fields' in result)
        cards.push({
          format,
          fields: result.fields,
          last: result.last,
          printed: result.printed,
          order: result.order,
          status: status && statusMeaning(status.means, status.wording),
        });
      else if ('text' in own && parts.length > 1 && /\d/.test(value))
        return {
          value,
          reject: `${quoted(part)} stands among card numbers and is not one. Move it to a column of its own.`,
        };
      else skip = result.skip;
    }
    return cards.length > 0 ? cards : skip ? { value, skip } : NO_CARD;
  };
}
