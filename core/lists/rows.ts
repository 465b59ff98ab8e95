import type { Format } from '../formats/format.ts';
import type { Holder } from '../model.ts';
import { numbersIn } from '../ranges.ts';
import { quoted } from '../text.ts';
import { SCIENTIFIC, withoutZeroFraction, type CardFields } from './card-cell.ts';
import { groupReader, hasZeroForNoCard, isEmptySlot, NO_CARD, type Unread } from './group-reader.ts';
import { isLabel, namesASum, otherHeadingsDetector, titleOf } from './loose-rows.ts';
import type { Row } from './mapping.ts';
import type { RowRules } from './plan.ts';
import { PRESETS } from './presets.ts';
import { hasDittoMark, holderReader } from './row-holder.ts';
import { cellText } from './spreadsheet-text.ts';
import { statedFacility } from './stated-facility.ts';
import { NO_STATUS, statusReader, together, type Status } from './status.ts';
import { statusInHolder, statusInTitle } from './stray-statuses.ts';

export interface ImportedCard {
  line: number;
  format: Format;
  fields: CardFields;
  /** Makes it the range from its own number to this one. */
  last: bigint | undefined;
  holder: Holder | null;
  printed: string | null;
  order: string | null;
  status: Status;
  /** The holder had it before the card that they have now. */
  isFormer: boolean;
  /** The batch or the person that the file itself gives it, which tells twins in one file apart. */
  source: string;
}

export type RowResult = ImportedCard[] | Unread;

const OTHER_HEADINGS: Unread = {
  value: '',
  reject:
    'Another list starts here, with other columns, so its rows would be misread. Save each list as a file of its own.',
};
const ZERO: Unread = { value: '0', skip: 'A 0 is taken as no card.' };

/** A title far down the file may name another facility code than the one that was assumed from its start. */
function dissentingTitle(title: string, { facility, facilityOnlyFor }: RowRules): Unread | undefined {
  const stated = facilityOnlyFor ? statedFacility(title)?.facility : undefined;
  if (stated === undefined || stated === facility) return undefined;
  return {
    value: '',
    reject: `This title names the facility code ${stated}, not ${facility}. Add a column with each card’s code.`,
  };
}

export function rowReader(rules: RowRules, formats: readonly Format[], body: readonly Row[]): (row: Row) => RowResult {
  const { structure } = rules;
  const { headings } = structure;
  const sample = body.map(({ cells }) => cells);
  const stateNames = structure.preset ? PRESETS[structure.preset].stateNames : undefined;
  const readHolder = holderReader(structure, sample);
  const cardsUnder = (position: number): number[] =>
    structure.groups.flatMap(({ columns, statuses }) =>
      statuses.some((status) => status.position === position) ? (columns.card ?? []) : [],
    );
  const statusRules = { stateNames, answerFor: rules.answerFor, cardsUnder };
  const groups = structure.groups.map((group, index) => ({
    ...group,
    isFurther: index > 0,
    readOwnHolder: group.hasOwnHolder
      ? holderReader({ columns: group.columns, surnames: [group.columns.lastName ?? -1] }, sample)
      : undefined,
    readCards: groupReader(group, rules, formats, sample),
    readStatus: statusReader(group.statuses, { ...statusRules, cardColumn: group.columns.card }, sample),
  }));
  const isSplit = rules.isText && headings.length > 0;
  const width = isSplit ? headings.length : structure.uses.length;
  const tooWide = isSplit
    ? 'The row has more cells than the header, so a value was probably split at an unquoted separator. Put that value in quotes.'
    : 'The row has a value to the right of every column. Give that column a heading, or remove the value.';
  const firstCardColumn = structure.groups[0]?.columns.card ?? -1;
  // Where a column gives each card's state, a title can only say what the file was filtered by.
  const heedsTitles = !groups.some(({ statuses }) => statuses.some(({ role }) => role === 'state' || role === 'lost'));
  const titled = (title: string): Status | undefined => statusInTitle(title, rules.answerFor);
  const opening = (heedsTitles && rules.titles.map(titled).findLast((status) => status?.unclear.length)) || NO_STATUS;
  let section = { line: 0, status: opening };
  const hasOtherHeadings = otherHeadingsDetector(headings, firstCardColumn);

  function withoutCards({ line, cells }: Row, skipped: Unread): Unread {
    const title = titleOf(cells);
    if (title === undefined) return hasOtherHeadings(cells) ? OTHER_HEADINGS : skipped;
    // Among the card numbers, a lone “void” is what became of one card.
    const status = (!cells[firstCardColumn] || title.includes(' ')) && titled(title);
    if (status) section = { line, status };
    return dissentingTitle(title, rules) ?? skipped;
  }

  return (row) => {
    const { line, cells } = row;
    // The rows may be read more than once.
    if (line < section.line) section = { line: 0, status: opening };
    if (structure.preset === 'genetec' && cells[0]?.startsWith('#'))
      return { value: cellText(cells, firstCardColumn), skip: 'A row that starts with # is a comment.' };
    if (cells.length > width && cells.slice(width).some(Boolean)) return { value: '', reject: tooWide };
    if (cells[0] === headings[0] && cells.every((cell, position) => cell === headings[position]))
      return { value: '', skip: 'The row repeats the headings.' };
    if (isLabel(cells[0] ?? '') && titleOf(cells) !== undefined) return withoutCards(row, NO_CARD);

    const rowHolder = readHolder(cells);
    const found: ImportedCard[] = [];
    let skipped = NO_CARD;
    for (const { columns, kind, isFurther, isOwnList, readOwnHolder, readCards, readStatus } of groups) {
      if (isFurther && isEmptySlot(cellText(cells, columns.card))) continue;
      const holder = readOwnHolder ? (readOwnHolder(cells) ?? (isOwnList ? null : rowHolder)) : rowHolder;
      const cards = holder && hasZeroForNoCard(cells, columns) ? ZERO : readCards(cells, holder !== null);
      if (!Array.isArray(cards)) {
        if ('reject' in cards) return cards;
        if (skipped === NO_CARD) skipped = cards;
        continue;
      }
      if (holder && hasDittoMark(holder.name))
        return {
          value: holder.name,
          reject: 'A ditto mark stands where the holder’s name belongs. Write the name out.',
        };
      const isSingle = cards.length === 1 && cards[0]?.last === undefined;
      const printed = isSingle ? withoutZeroFraction(cellText(cells, columns.printed)) : '';
      if (printed && SCIENTIFIC.test(printed))
        return {
          value: cellText(cells, columns.card),
          reject: `The printed number ${quoted(printed)} is in scientific notation. Export that column again as text.`,
        };
      const isFormer = kind === 'former' || kind === 'lost';
      let status = readStatus(cells);
      if (heedsTitles || status === NO_STATUS) status = together(status, section.status);
      status = together(status, statusInHolder(holder, rules.answerFor));
      if (isFormer && !status.state) status = { ...status, state: kind === 'lost' ? 'lost' : 'revoked' };
      const source =
        cellText(cells, columns.batch) +
        cellText(cells, structure.columns.systemId) +
        (holder?.email?.toLowerCase() ?? '');
      for (const card of cards)
        found.push({
          line,
          format: card.format,
          fields: card.fields,
          last: card.last,
          holder,
          printed: card.printed ?? (printed || null),
          order: cellText(cells, columns.order) || (card.order ?? null),
          status: card.status ? together(card.status, status) : status,
          isFormer,
          source,
        });
    }
    if (found.length === 0) return withoutCards(row, skipped);
    return namesASum(cells[0] ?? '')
      ? { value: cellText(cells, firstCardColumn), reject: 'The row holds totals, not a card. Remove it, or skip it.' }
      : found;
  };
}

export const cardCountOf = ({ fields, last }: ImportedCard): number =>
  last === undefined ? 1 : Number(last - fields.card) + 1;

export function* cardsOfRange(range: ImportedCard): Generator<ImportedCard> {
  for (const card of numbersIn([{ first: range.fields.card, last: range.last ?? range.fields.card }]))
    yield { ...range, fields: { ...range.fields, card }, last: undefined };
}
