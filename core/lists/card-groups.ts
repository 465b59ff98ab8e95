import { CARD_ROLES, slotOf, type Column, type Slot } from './column.ts';
import { looksLikeFormat } from './column-values.ts';
import type { NotationId } from '../notations/notation.ts';
import type { Columns, Role, StatusMeaning } from './mapping.ts';
import { isStatusRole, type StatusColumn } from './status.ts';

/** The columns that together describe one of a row's cards. */
export interface CardGroup {
  columns: Columns;
  statuses: StatusColumn[];
  kind: 'current' | 'serial' | 'former' | 'lost';
  /** As with “Resident 2” beside “Fob 2”. */
  hasOwnHolder: boolean;
  /** Its headings repeat earlier ones, as when two lists stand side by side. */
  isOwnList: boolean;
  /** Where the heading of the card column names them. */
  formatName: string | undefined;
  notation: NotationId | undefined;
  /** The heading says that the numbers are hex, which digits alone would not show. */
  isHex: boolean;
  hasHexFacility: boolean;
  /** Where the heading of the card column gives it. */
  facility: bigint | undefined;
}

/** What a card without such a column of its own takes from the rest of the row. */
const SHARED_ROLES: Role[] = ['facility', 'format', 'order', 'batch', 'issue', 'oem', 'manufacturer', 'tech', 'site'];

/** The cards that a column's heading singles out. With none, it is about the whole row. */
function cardsMeant(column: Column, cards: Column[]): Column[] {
  const mine = slotOf(column);
  if (mine.kinds.length === 0 && !mine.ordinal) return [];
  const kindsOf = ({ kinds }: Slot): string[] => (kinds.length > 0 ? kinds : ['card']);
  const numbered = cards.filter((card) => {
    const { ordinal } = slotOf(card);
    return mine.ordinal ? mine.ordinal === (ordinal || '1') : ordinal === '';
  });
  const fits: ((its: Slot) => boolean)[] = [
    (its) => kindsOf(its).join() === mine.kinds.join(),
    (its) => kindsOf(its).some((kind) => mine.kinds.includes(kind)),
    (its) => mine.ordinal !== '' && !its.kinds.includes('former'),
  ];
  return fits.map((fit) => numbered.filter((card) => fit(slotOf(card)))).find((found) => found.length > 0) ?? [];
}

/** “Card facility” may hold for a fob too, but “Fob facility” and “Old facility” hold for nothing else. */
function isOfPlainCard(column: Column): boolean {
  const { kinds, ordinal } = slotOf(column);
  return ordinal === '' && kinds.every((kind) => kind === 'card');
}

function kindOf({ role, heading }: Column): CardGroup['kind'] {
  if (role === 'formerCard') return heading.has('lost') ? 'lost' : 'former';
  return role === 'serialCard' ? 'serial' : 'current';
}

/** The meanings that may not be meant for this card, although they stand in its row. */
function unsureMeanings(column: Column, card: Column, own: Column[]): StatusMeaning[] {
  const { role, heading } = column;
  const [isOwn, namesCards] = [own.includes(column), heading.has('card', 'fob')];
  if (role === 'expires') return [];
  // The row's loss is most likely why there is a replacement.
  if (card.heading.has('replacement') && !isOwn) return ['off', 'lost', 'revoked'];
  // A job or a print run can end while the card still opens doors.
  if (heading.has('affair', 'order') || (heading.has('employee', 'title') && !namesCards)) return ['off', 'revoked'];
  return !isOwn && !namesCards && own.some((other) => other.role === 'state') ? ['revoked'] : [];
}

function statusColumn(column: Column, card: Column, own: Column[]): StatusColumn[] {
  const { role, position, title } = column;
  if (!isStatusRole(role)) return [];
  const [heading, unsure] = [title || `Column ${position + 1}`, unsureMeanings(column, card, own)];
  return [{ role, position, unsure, heading, forCard: card.heading.has('replacement') ? card.title : undefined }];
}

export function groupCards(columns: readonly Column[]): CardGroup[] {
  const used = columns.filter(({ role }) => role !== null);
  const data = used.find(({ role }) => role === 'cardData');
  const numbers = used.filter((column) => column.role && CARD_ROLES.includes(column.role) && column !== data);
  const current = numbers.filter(({ role }) => role !== 'formerCard');
  const cards = [
    ...(current.length > 0 || !data ? current : [data]),
    ...numbers.filter((card) => !current.includes(card)),
  ];
  const details = used.filter((column) => !cards.includes(column));
  const meant = new Map(details.map((column) => [column, cardsMeant(column, cards)]));
  const general = details.filter((column) => meant.get(column)?.length === 0);

  return cards.map((card, index) => {
    const own = details.filter((column) => meant.get(column)?.includes(card));
    const kind = kindOf(card);
    const owns = (role: Role): boolean => own.some((column) => column.role === role && slotOf(column).ordinal !== '');
    // Beside “Card” and “Card 2”, a plain “Status” is the first card's if there is a “Status 2”.
    const isFirstCards = (column: Column): boolean =>
      index > 0 &&
      cards[0] !== undefined &&
      slotOf(cards[0]).ordinal === '' &&
      own.some(({ role }) => role === column.role);
    const statuses = [...own, ...(card.role === 'formerCard' ? [] : general.filter((column) => !isFirstCards(column)))];
    const positions: Columns = card === data ? {} : { card: card.position };
    for (const { role, position } of [...own, ...(index === 0 ? general : [])]) if (role) positions[role] ??= position;
    for (const { role, position } of [...general, ...details.filter(isOfPlainCard)])
      if (role && SHARED_ROLES.includes(role)) positions[role] ??= position;
    return {
      columns: positions,
      statuses: statuses.flatMap((column) => statusColumn(column, card, own)),
      kind,
      hasOwnHolder: index > 0 && (owns('holder') || (owns('firstName') && owns('lastName'))),
      isOwnList: card.repeat > 0,
      formatName: looksLikeFormat(card.title) ? card.title : undefined,
      notation: card.heading.notation,
      isHex: card.heading.has('hex'),
      hasHexFacility: columns[positions.facility ?? -1]?.heading.has('hex') ?? false,
      facility: card.heading.facility,
    };
  });
}
