import { unique } from '../collections.ts';
import { BUILT_IN_FORMATS, formatNamed } from '../formats/catalogue.ts';
import { fieldProblem } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import type { NotationId } from '../notations/notation.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { labelOf, readAs } from '../notations/reading.ts';
import { listed, quantity, quoted } from '../text.ts';
import type { Doubt } from './card-cell.ts';
import type { CardGroup } from './card-groups.ts';
import type { ImportChoices } from './mapping.ts';
import { readSerial, serialBytes, SERIAL_FORMATS } from './serials.ts';
import type { Structure } from './structure.ts';

export interface Answer {
  label: string;
  /** To be added to the choices so far, with `withAnswer`. */
  choices: ImportChoices;
}

export interface Question {
  about: 'column' | Doubt;
  text: string;
  /** The notations among the answers. */
  options: { notation: NotationId; example: string }[];
  answers: Answer[];
}

export const ONE_COLUMN_NOTATIONS: NotationId[] = [
  'packed-decimal',
  'joined',
  'packed-hex',
  'pair',
  'hex-pair',
  'binary',
  'frame-hex',
  'frame-decimal',
  'hid-raw',
  'em-hex',
  'em-decimal',
];
const MOST_ANSWERS = 8;
/** Panels add a round number above the largest 26-bit card number. */
const OFFSET_STEP = 100_000n;
const WIDER_FORMAT = 'H10306';

function joined<Item>(earlier: Item[] | undefined, later: Item[] | undefined): Item[] | undefined {
  return earlier && later ? [...earlier, ...later] : (earlier ?? later);
}

/** An answer replaces an earlier one, except that lists of answers grow. */
export const withAnswer = (choices: ImportChoices, answer: ImportChoices): ImportChoices => ({
  ...choices,
  ...answer,
  meanings: joined(choices.meanings, answer.meanings),
  statuses: joined(choices.statuses, answer.statuses),
  formatNames: joined(choices.formatNames, answer.formatNames),
  offsets: joined(choices.offsets, answer.offsets),
});

export const facilityAnswers = (facilities: readonly bigint[]): Answer[] =>
  unique(facilities)
    .slice(0, MOST_ANSWERS)
    .map((facility) => ({ label: `Facility code ${facility}`, choices: { facility } }));

export function columnQuestion({ uses }: Structure): Question {
  return {
    about: 'column',
    options: [],
    text: 'Sitecode cannot tell which column holds the card number. Choose it, or choose the system that made the file.',
    answers: uses
      .flatMap(({ name, mayHold }, position): Answer[] =>
        mayHold.includes('card')
          ? [{ label: name, choices: { meanings: [{ column: position + 1, role: 'card' }] } }]
          : [],
      )
      .slice(0, MOST_ANSWERS),
  };
}

export const isBareNumber = (value: string, format: Format): boolean =>
  /^\d{1,40}$/.test(value) && !fieldProblem(format, { card: BigInt(value) });

/** What a panel may have added to a number, or 0. */
export const offsetIn = (value: string): bigint =>
  /^\d{6,12}$/.test(value) ? (BigInt(value) / OFFSET_STEP) * OFFSET_STEP : 0n;

function notationsThatFit(values: string[], shown: string, format: Format, isHex: boolean): Question['options'] {
  const odd = values.filter((value) => !isBareNumber(value, format));
  const fitting = ONE_COLUMN_NOTATIONS.flatMap((notation) => {
    const readingOf = (value: string): string | undefined =>
      readAs(value, notation, [format])
        .filter(({ valid }) => valid)
        .map(({ fields }) => labelOf(fields))[0];
    const readings = values.map(readingOf).filter((reading) => reading !== undefined);
    const example = readingOf(shown) ?? readings[0];
    const isPlausible = notation === 'em-hex' ? shown.length === 10 : !isHex || /hex|raw/.test(notation);
    const fits = readings.length >= values.length * 0.7 && odd.filter(readingOf).length >= odd.length / 2;
    return example && isPlausible && fits ? [{ notation, example, all: readings.join() }] : [];
  });
  return fitting
    .filter(({ all }, index) => fitting.findIndex((other) => other.all === all) === index)
    .map(({ notation, example }) => ({ notation, example }));
}

/** For values that are not plain card numbers, in a file with no facility column. */
export function notationQuestion(
  values: string[],
  format: Format,
  facilities: readonly bigint[],
  groups: CardGroup[],
): Question {
  const isBare = (value: string): boolean => isBareNumber(value, format);
  const shown = values.find((value) => !isBare(value)) ?? values[0] ?? '';
  const isHex = groups.some((group) => group.isHex);
  const isOurs = ({ example }: Question['options'][number]): number =>
    Number(facilities.some((code) => example.startsWith(`${code}:`)));
  const options = notationsThatFit(values, shown, format, isHex).sort((left, right) => isOurs(right) - isOurs(left));
  const [facility] = facilities.length === 1 && values.some(isBare) ? facilities : [];
  const answers: Answer[] = options.map(({ notation, example }) => ({
    label: `${NOTATIONS[notation].name}: ${example}`,
    choices: /packed-decimal|joined/.test(notation) ? { notation, facility } : { notation },
  }));

  const meanings = groups.map(({ columns }) => ({ column: (columns.card ?? 0) + 1, role: 'serialCard' as const }));
  const asSerials: Answer = { label: 'Whole serial numbers', choices: { meanings } };
  const lengths = unique(values.map(serialBytes));
  if (!lengths.includes(undefined) && (isHex || values.some((value) => /[a-f]/i.test(value)))) {
    const kinds = [4, 7].flatMap((bytes, index) =>
      lengths.includes(bytes)
        ? [`${bytes} bytes (${8 * bytes} bits), which the format ${SERIAL_FORMATS[index]} holds`]
        : [],
    );

    return {
      about: 'notation',
      options,
      text: `Values such as ${quoted(shown)} look like serial numbers of ${kinds.join(', and of ')}. Say how to read them.`,
      answers: [asSerials, ...answers],
    };
  }
  // A value that needs a fourth byte is no 26-bit card, unless a reader has cut it down.
  if (values.every((value) => readSerial(value, false)) && values.some((value) => BigInt(value) >> 24n > 0n)) {
    const [wider] = readAs(shown, 'packed-decimal', [formatNamed(BUILT_IN_FORMATS, WIDER_FORMAT)]);
    if (wider)
      answers.push({
        label: `A 34-bit card: ${labelOf(wider.fields)}`,
        choices: { format: WIDER_FORMAT, notation: 'packed-decimal' },
      });
    answers.push(asSerials);
  }
  if (values.some((value) => isBare(value) || /^\d+\D{1,4}\d+$/.test(value)))
    answers.push(
      ...facilityAnswers(facilities).map(({ label, choices }) => ({
        label: `Plain numbers of ${label.toLowerCase()}`,
        choices,
      })),
    );
  const [offset, ...otherOffsets] = unique(values.filter((value) => !isBare(value)).map(offsetIn));
  if (
    offset &&
    otherOffsets.length === 0 &&
    !isHex &&
    values.every((value) => isBare(value) || isBare(String(BigInt(value) - offset)))
  )
    answers.push({
      label: `The panel adds ${quantity(offset)}: card ${BigInt(shown) - offset}`,
      choices: { offsets: [offset] },
    });
  const readings = listed(
    options.map(({ notation, example }) => `${example} (${notation})`),
    'or',
  );
  return {
    about: 'notation',
    options,
    answers,
    text: `${isHex ? 'The heading says that the numbers are hex' : 'The file has no facility column'}, and ${quoted(shown)} ${readings ? `could be ${readings}` : `is no card number of ${format.id}`}. Choose the notation or the format, or give the facility code.`,
  };
}
