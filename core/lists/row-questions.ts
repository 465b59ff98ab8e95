import { unique } from '../collections.ts';
import { HID_FORMATS } from '../formats/built-in/hid.ts';
import { NOTATIONS } from '../notations/notations.ts';
import { labelOf } from '../notations/reading.ts';
import { counted, quantity, quoted } from '../text.ts';
import type { Doubt } from './card-cell.ts';
import type { ImportChoices, Row } from './mapping.ts';
import { planImport, type Situation } from './plan.ts';
import {
  facilityAnswers,
  offsetIn,
  ONE_COLUMN_NOTATIONS,
  withAnswer,
  type Answer,
  type Question,
} from './questions.ts';
import { cardCountOf, rowReader, type RowResult } from './rows.ts';
import { SERIAL_FORMATS } from './serials.ts';
import { cellText } from './spreadsheet-text.ts';

/** The first row that was rejected over one doubt. */
export interface DoubtedRow {
  doubt: Doubt;
  row: Row;
  value: string;
}

const MOST_ANSWERS = 6;

export function summaryOf(result: RowResult): string {
  if (!Array.isArray(result)) return 'skip' in result ? 'skipped' : 'rejected';
  const labels = result.slice(0, 3).map((card) => {
    const range = card.last === undefined ? '' : `–${card.last} (${counted(cardCountOf(card), 'card')})`;
    const state = card.status.state ?? (card.status.offBecause && 'off');
    return labelOf(card.fields) + range + (state && ` ${state}`);
  });
  return labels.join(', ') + (result.length > 3 ? ', …' : '');
}

function candidates({ doubt, row, value }: DoubtedRow, { siteCodes, structure }: Situation): Answer[] {
  const formatIds = unique([
    ...siteCodes.map((code) => code.format),
    ...HID_FORMATS.slice(0, 6).map(({ id }) => id),
    ...SERIAL_FORMATS,
  ]);
  const formats = formatIds.map((format) => ({ label: format, choices: { format } }));
  switch (doubt) {
    case 'commas':
      return [
        { label: 'One number', choices: { commas: 'thousands' } },
        { label: 'Facility and card', choices: { commas: 'pair' } },
        { label: 'Several cards', choices: { commas: 'list' } },
      ];
    case 'dashes':
      return [
        { label: 'Printed and encoded number', choices: { dashes: 'printed' } },
        { label: 'Facility and card', choices: { dashes: 'pair' } },
        { label: 'A range', choices: { dashes: 'range' } },
      ];
    case 'decimals':
      return [
        { label: 'Zeros were lost', choices: { decimals: 'padded' } },
        { label: 'As written', choices: { decimals: 'exact' } },
      ];
    case 'exactDigits':
      return [{ label: 'These digits are exact', choices: { exactDigits: true } }];
    case 'facility':
      return facilityAnswers(siteCodes.flatMap((code) => code.facility ?? []));
    case 'format':
      return formats;
    case 'formatName': {
      const { columns } =
        structure.groups.find((group) => cellText(row.cells, group.columns.card) === value) ?? structure;
      const name = cellText(row.cells, columns.format).slice(0, 200);
      return formatIds.map((format) => ({
        label: `${quoted(name)} is ${format}`,
        choices: { formatNames: [{ name, format }] },
      }));
    }
    case 'notation': {
      const offset = offsetIn(value);
      return [
        ...ONE_COLUMN_NOTATIONS.map((notation) => ({ label: NOTATIONS[notation].name, choices: { notation } })),
        ...(offset > 0n ? [{ label: `The panel adds ${quantity(offset)}`, choices: { offsets: [offset] } }] : []),
        { label: 'Several cards', choices: { commas: 'list' } },
        ...formats,
      ];
    }
  }
}

/** Tries each answer on the row, and offers those that read it without changing a card that is read already. */
export function questionAbout(doubted: DoubtedRow, situation: Situation, choices: ImportChoices): Question | null {
  const { formats, body } = situation;
  const { rules } = planImport(situation, choices);
  const readNow = rowReader(rules, formats, body);
  const readable = body.slice(0, 20).filter((row) => Array.isArray(readNow(row)));
  const answers = candidates(doubted, situation).flatMap((answer): Answer[] => {
    const format = formats.find(({ id }) => id === answer.choices.format) ?? rules.format;
    const read = rowReader(
      { ...rules, ...withAnswer({ ...rules, format: undefined }, answer.choices), format },
      formats,
      body,
    );
    const result = read(doubted.row);
    const keepsOthers =
      doubted.doubt !== 'notation' || readable.every((row) => summaryOf(read(row)) === summaryOf(readNow(row)));
    return Array.isArray(result) && keepsOthers ? [{ ...answer, label: `${answer.label}: ${summaryOf(result)}` }] : [];
  });
  if (answers.length === 0) return null;
  const text = `How is ${quoted(doubted.value)} in row ${doubted.row.line} to be read? The answer holds for every row like it.`;
  return { about: doubted.doubt, text, options: [], answers: answers.slice(0, MOST_ANSWERS) };
}
