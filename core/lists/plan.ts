import { unique } from '../collections.ts';
import { formatNamed } from '../formats/catalogue.ts';
import { fieldProblem } from '../formats/codec.ts';
import { refuse } from '../failure.ts';
import type { Format } from '../formats/format.ts';
import type { NotationId } from '../notations/notation.ts';
import { labelOf, readAs } from '../notations/reading.ts';
import type { Code } from '../model.ts';
import { listed, quoted } from '../text.ts';
import { PLAIN_PAIR } from './card-cell.ts';
import type { ImportChoices, Row } from './mapping.ts';
import { PRESETS } from './presets.ts';
import type { RowRules } from './rows.ts';
import { fromSpreadsheetText } from './spreadsheet-text.ts';
import type { Structure } from './structure.ts';

/** Something that must be answered before any row can be read. */
export interface Question {
  about: 'column' | 'format' | 'notation' | 'facility';
  text: string;
  options: { notation: NotationId; example: string }[];
}

export interface ImportPlan {
  rules: RowRules;
  question: Question | null;
  /** What was taken from the site because the file did not say. */
  assumed: string[];
}

const ONE_COLUMN_NOTATIONS: NotationId[] = [
  'packed-decimal',
  'joined',
  'packed-hex',
  'pair',
  'hex-pair',
  'binary',
  'frame-hex',
  'frame-decimal',
  'hid-raw',
];

function notationQuestion(values: string[], format: Format): Question {
  const [first = ''] = values;
  const options = ONE_COLUMN_NOTATIONS.flatMap((notation) => {
    const readings = values.map((value) => readAs(value, notation, [format]).find((reading) => reading.valid));
    const [example] = readings;
    return example && readings.filter(Boolean).length >= values.length * 0.7
      ? [{ notation, example: labelOf(example.fields) }]
      : [];
  });
  const readings = listed(
    options.map(({ notation, example }) => `${example} (${notation})`),
    'or',
  );
  return {
    about: 'notation',
    options,
    text: `The file has no facility column${readings && `, and ${quoted(first)} could be ${readings}`}. Choose the notation, or give the facility code.`,
  };
}

const only = <T>(items: T[]): T | undefined => (unique(items).length === 1 ? items[0] : undefined);

export function planImport(
  structure: Structure,
  body: readonly Row[],
  choices: ImportChoices,
  siteCodes: readonly Code[],
  formats: readonly Format[],
  isText: boolean,
): ImportPlan {
  const { columns } = structure;
  const preset = structure.preset ? PRESETS[structure.preset] : undefined;
  const formatId = choices.format ?? preset?.format ?? only(siteCodes.map((code) => code.format));
  const format = formatId === undefined ? undefined : formatNamed(formats, formatId);
  const notation = choices.notation ?? structure.notation ?? preset?.notation;
  const problem =
    format?.fields.facility && choices.facility !== undefined && fieldProblem(format, { facility: choices.facility });
  if (problem) refuse(problem);

  const rules: RowRules = {
    ...choices,
    structure,
    format,
    notation,
    strictWidth: isText && structure.headings.length > 0,
  };
  // A workbook says which cells are numbers, so a long one in a text cell is exact.
  if (!isText) rules.exactDigits = true;
  const asking = (question: Question | null, assumed: string[] = []): ImportPlan => ({ rules, question, assumed });
  if (columns.card === undefined && columns.cardData === undefined)
    return asking({
      about: 'column',
      options: [],
      text: 'Sitecode cannot tell which column holds the card number. Choose it, or choose the system that made the file.',
    });
  if (!format)
    return asking(
      columns.format === undefined
        ? {
            about: 'format',
            options: [],
            text: 'Neither the file nor the site tells which format these cards have. Choose the format.',
          }
        : null,
    );

  const hasFacility =
    !format.fields.facility ||
    choices.facility !== undefined ||
    [columns.facility, columns.cardData, columns.format].some((column) => column !== undefined);
  if (hasFacility || (notation && notation !== 'card-only')) return asking(null);
  const values = body
    .map((row) => fromSpreadsheetText(row.cells[columns.card ?? -1] ?? ''))
    .filter((value) => /\d/.test(value));
  if (!notation && values.every((value) => PLAIN_PAIR.test(value))) return asking(null);

  const tooLarge = values.some((value) => !/^\d{1,40}$/.test(value) || fieldProblem(format, { card: BigInt(value) }));
  if (!notation && tooLarge) return asking(notationQuestion(values, format));
  const facility =
    only(siteCodes.filter((code) => code.format === format.id).map((code) => code.facility)) ?? undefined;
  if (facility === undefined)
    return asking({
      about: 'facility',
      options: [],
      text: 'The file gives card numbers but no facility code. Give the facility code of these cards.',
    });
  rules.facility = facility;
  return asking(null, [`The file has no facility code, so the site’s only one, ${facility}, is used.`]);
}
