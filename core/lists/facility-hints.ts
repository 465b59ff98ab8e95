import { unique } from '../collections.ts';
import { fieldProblem } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import type { NotationId } from '../notations/notation.ts';
import { readAs } from '../notations/reading.ts';
import { withoutZeroFraction } from './card-cell.ts';
import type { CardGroup } from './card-groups.ts';
import { CARD_ROLES } from './column.ts';
import { readHeading } from './heading.ts';
import type { Row } from './mapping.ts';
import { cellText } from './spreadsheet-text.ts';
import { statedFacility } from './stated-facility.ts';
import type { Structure } from './structure.ts';

/** Facility codes that a column shows for cards which have no facility column of their own. */
export interface FacilityHint {
  position: number;
  facilities: bigint[];
  /** Where the column holds each card whole. */
  notation?: NotationId;
}

const WHOLE_CARDS: NotationId[] = ['pair', 'packed-decimal', 'packed-hex', 'joined', 'frame-hex', 'hid-raw', 'em-hex'];
const MOST_ROWS_TRIED = 20;

/** `4D03E9` beside card 1001 is that card with facility code 77. */
function wholeCardsIn(position: number, bare: CardGroup[], rows: string[][], format: Format): FacilityHint[] {
  const filled = rows.filter((cells) => cellText(cells, position)).slice(0, MOST_ROWS_TRIED);
  return WHOLE_CARDS.flatMap((notation) => {
    const facilities = filled.flatMap((cells) => {
      const [reading] = readAs(cellText(cells, position), notation, [format]);
      const isSameCard = ({ columns }: CardGroup): boolean =>
        withoutZeroFraction(cellText(cells, columns.card)).replace(/^0+/, '') === String(reading?.fields.card);
      return reading?.valid && reading.fields.facility && bare.some(isSameCard) ? reading.fields.facility : [];
    });
    return facilities.length > filled.length / 2 ? { position, facilities: unique(facilities), notation } : [];
  });
}

export function facilityHints(
  { uses, groups, pinColumns }: Structure,
  bare: CardGroup[],
  body: readonly Row[],
  format: Format,
): FacilityHint[] {
  const rows = body.map(({ cells }) => cells);
  const kindOf = ({ columns }: CardGroup): string => readHeading(uses[columns.card ?? -1]?.name ?? '').kinds.join();
  // “FC 1” may hold for “Card 2” too, where “Fob FC” says nothing about cards.
  const ofSiblings = groups.filter((group) => bare.some((other) => kindOf(other) === kindOf(group)));
  return uses.flatMap(({ role, mayHold }, position): FacilityHint[] => {
    if (pinColumns.includes(position) || role === 'format' || (role && CARD_ROLES.includes(role))) return [];
    const isSiblings = ofSiblings.some(({ columns }) => columns.facility === position);
    const facilities = unique(rows.map((cells) => withoutZeroFraction(cellText(cells, position))))
      .flatMap((value) =>
        isSiblings && /^\d{1,9}$/.test(value) ? BigInt(value) : (statedFacility(value)?.facility ?? []),
      )
      .filter((facility) => !fieldProblem(format, { facility }));
    if (facilities.length > 0) return [{ position, facilities: unique(facilities) }];
    return mayHold.length > 0 ? wholeCardsIn(position, bare, rows, format).slice(0, 1) : [];
  });
}
