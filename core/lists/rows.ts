import { remembered } from '../collections.ts';
import { findFormat } from '../formats/catalogue.ts';
import { FIELD_LABELS, type Fields, type Format } from '../formats/format.ts';
import type { NotationId } from '../notations/notation.ts';
import type { Holder } from '../model.ts';
import type { CardState } from '../cards/states.ts';
import { quoted, tidy } from '../text.ts';
import {
  readCardCell,
  roundingDetector,
  SCIENTIFIC,
  withoutZeroFraction,
  type CardFields,
  type CellRules,
  type Doubt,
} from './card-cell.ts';
import { headingKey, type ImportChoices, type Row } from './mapping.ts';
import { PRESETS, VERKADA_FORMATS, type Preset } from './presets.ts';
import { fromSpreadsheetText, isProtectedText } from './spreadsheet-text.ts';
import type { Structure } from './structure.ts';

export interface ImportedCard {
  line: number;
  format: Format;
  fields: CardFields;
  holder: Holder | null;
  printed: string | null;
  order: string | null;
  /** What the file says, if it says anything. */
  state: CardState | null;
  /** False for a card that is listed but switched off, which can be switched on again. */
  enabled: boolean;
  /** A status that says neither that the card is in use nor that it is gone for good. */
  unclearStatus: string;
  /** The batch column of Sitecode's own export, which tells twins apart. */
  sourceBatch: string;
}

export type RowResult =
  ImportedCard[] | { skip: string; value: string } | { reject: string; value: string; doubt?: Doubt };

/** Everything that has been settled about a file before its rows are read. */
export interface RowRules extends Pick<ImportChoices, 'facility' | 'commas' | 'exactDigits'> {
  structure: Structure;
  format: Format | undefined;
  notation: NotationId | undefined;
  /** A text row with more cells than the header has had a value split by an unquoted separator. */
  strictWidth: boolean;
}

const FORMAT_NAMES: Record<string, string> = {
  ...Object.fromEntries(Object.entries(VERKADA_FORMATS).map(([name, id]) => [headingKey(name), id])),
  hidcorporate100035: 'C1k35s',
  hidcorporate100048: 'C1k48s',
};
const STANDARD_26_BIT = /^(standard|hid)?(wiegand)?26(bits?)?(wiegand|standard)?$/;
const SERIAL_FORMAT = /mifare|desfire|csn|fascn|nfc/;

const STATE_WORDS: [RegExp, CardState][] = [
  [/(?<!not )\b(lost|stolen|missing)\b/i, 'lost'],
  [/(?<!not )\b(revoked|invalid|void(ed)?|cancell?ed|destroyed|terminated)\b/i, 'revoked'],
  [/^spoiled\b/i, 'spoiled'],
  [/^(allocated|unconfirmed)$/i, 'allocated'],
];
const SWITCHED_OFF = /^(0|no|n|false|disabled|inactive|deactivated|suspended|expired)$/i;
const IN_USE =
  /^(|1|yes|y|true|ok|active|valid|enabled|issued|assigned|ready|spare|unassigned|available|in use|in stock)$/i;
const SPREADSHEET_ERROR = /^(#{3,}|#(REF!|VALUE!|NAME\?|NUM!|N\/A|DIV\/0!))$/;
const EXTRA_FIELDS = ['issue', 'oem', 'manufacturer', 'tech', 'site'] as const;

type Status = Pick<ImportedCard, 'state' | 'enabled' | 'unclearStatus'>;
const NO_STATUS: Status = { state: null, enabled: true, unclearStatus: '' };

function statusOf(status: string, notes: string, switchedOn: string, preset: Preset | undefined): Status {
  if (!status && !notes && !switchedOn) return NO_STATUS;
  const said = status || (/^(lost|stolen|revoked)\W*$/i.test(notes) ? notes : '');
  const state =
    preset?.stateNames?.[withoutZeroFraction(said)] ?? STATE_WORDS.find(([words]) => words.test(said))?.[1] ?? null;
  const enabled = !SWITCHED_OFF.test(switchedOn) && (state !== null || !SWITCHED_OFF.test(status));
  return { state, enabled, unclearStatus: state === null && !IN_USE.test(status) ? status : '' };
}

export function rowReader(
  rules: RowRules,
  formats: readonly Format[],
  sample: readonly Row[],
): (row: Row) => RowResult {
  const { columns, headings } = rules.structure;
  const preset = rules.structure.preset ? PRESETS[rules.structure.preset] : undefined;
  const commas = rules.commas ?? preset?.commas;
  const detector = roundingDetector(sample.map((row) => row.cells[columns.card ?? -1] ?? ''));
  const plainRules: CellRules = {
    notation: rules.notation,
    commas,
    looksRounded: rules.exactDigits ? () => false : detector,
  };
  const exactRules: CellRules = { ...plainRules, looksRounded: () => false };
  const numericRoles = (['facility', ...EXTRA_FIELDS] as const).filter((role) => columns[role] !== undefined);
  const formatsByCell = new Map<string, Format | 'serial' | 'unknown'>();

  function formatNamedIn(cell: string): Format | 'serial' | 'unknown' {
    const name =
      preset?.formatNames?.[withoutZeroFraction(cell).replace(/^0+(?=\d)/, '')] ??
      cell.replace(/ \(unconfirmed\)$/, '');
    const key = headingKey(name);
    return (
      findFormat(formats, name) ??
      findFormat(formats, STANDARD_26_BIT.test(key) ? 'H10301' : (FORMAT_NAMES[key] ?? '')) ??
      (SERIAL_FORMAT.test(key) ? 'serial' : 'unknown')
    );
  }

  return ({ line, cells }) => {
    const text = (position: number | undefined): string =>
      position === undefined ? '' : tidy(fromSpreadsheetText(cells[position] ?? ''));
    const together = text(columns.cardData);
    const value = together || text(columns.card);
    if (rules.structure.preset === 'genetec' && cells[0]?.startsWith('#'))
      return { value, skip: 'A row that starts with # is a comment.' };
    if (SPREADSHEET_ERROR.test(value))
      return {
        value,
        reject: `The card cell holds the spreadsheet error ${value}, so its number is lost. Correct it there and save again.`,
      };
    if (rules.strictWidth && cells.length > headings.length && cells.slice(headings.length).some(Boolean)) {
      return {
        value: '',
        reject:
          'The row has more cells than the header, so a value was probably split at an unquoted separator. Put that value in quotes.',
      };
    }
    if (value === '')
      return {
        value,
        skip: text(columns.serial)
          ? 'This is a serial number, not a facility code and card number.'
          : 'The row has no card.',
      };

    const formatCell = text(columns.format);
    const format = formatCell ? remembered(formatsByCell, formatCell, () => formatNamedIn(formatCell)) : rules.format;
    if (format === 'serial') return { value, skip: 'This is a serial number, not a facility code and card number.' };
    if (!/[\da-f]/i.test(value) || (format === 'unknown' && !/\d/.test(value)))
      return { value, skip: `${quoted(value)} is not a card number.` };
    if (format === 'unknown')
      return {
        value,
        reject: `The format ${quoted(formatCell)} is not known. Correct it, or leave the column out and choose a format for the whole file.`,
      };
    if (!format) return { value, doubt: 'format', reject: 'The row names no format. Choose one for the whole file.' };

    const known: Fields = {};
    for (const role of together ? [] : numericRoles) {
      const digits = withoutZeroFraction(text(columns[role]));
      if (/^\d{1,40}$/.test(digits)) {
        if (format.fields[role] || (role === 'facility' && BigInt(digits) !== 0n)) known[role] = BigInt(digits);
      } else if (digits !== '' && /\d/.test(value))
        return { value, reject: `The ${FIELD_LABELS[role]} ${quoted(digits)} is not a whole number. Correct it.` };
    }

    const found: CardFields[] = [];
    let skip = '';
    const cellRules = together
      ? { ...exactRules, notation: undefined }
      : isProtectedText(cells[columns.card ?? -1] ?? '')
        ? exactRules
        : plainRules;
    for (const part of commas === 'list' && !together ? value.split(/ ?[,;] ?/).filter(Boolean) : [value]) {
      const cell = preset?.readCell?.(part) ?? { text: part };
      let cards = 'skip' in cell ? cell : readCardCell(cell.text, cellRules, format, known);
      // The file's own facility code comes first, and the one given for it fills the gaps.
      if (
        'text' in cell &&
        'reject' in cards &&
        rules.facility !== undefined &&
        known.facility === undefined &&
        format.fields.facility
      ) {
        cards = readCardCell(cell.text, cellRules, format, { ...known, facility: rules.facility });
      }
      if ('reject' in cards) return { value, ...cards };
      if ('skip' in cards) skip = cards.skip;
      else for (const fields of cards) found.push(fields);
    }
    if (found.length === 0) return { value, skip: skip || 'The row has no card.' };

    const name = text(columns.holder) || `${text(columns.firstName)} ${text(columns.lastName)}`.trim();
    const employeeId = withoutZeroFraction(text(columns.employeeId));
    const holder = name || employeeId ? { name: name || employeeId, employeeId } : null;
    const { state, enabled, unclearStatus } = statusOf(
      text(columns.state),
      text(columns.notes),
      text(columns.enabled),
      preset,
    );
    const printed = found.length === 1 ? withoutZeroFraction(text(columns.printed)) || null : null;
    if (printed && SCIENTIFIC.test(printed))
      return {
        value,
        reject: `The printed number ${quoted(printed)} is in scientific notation. Export that column again as text.`,
      };
    const order = text(columns.order) || null;
    return found.map((fields) => ({
      line,
      format,
      fields,
      holder,
      printed,
      order,
      state,
      enabled,
      unclearStatus,
      sourceBatch: text(columns.batch),
    }));
  };
}
