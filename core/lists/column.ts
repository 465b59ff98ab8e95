import { unique } from '../collections.ts';
import { looksLikeCards, rolesSuitingAny, share } from './column-values.ts';
import type { Heading } from './heading.ts';
import type { Role } from './mapping.ts';
import { yesOrNo } from './status-words.ts';

/** A column while it is being judged. */
export interface Column {
  position: number;
  title: string;
  heading: Heading;
  /** A cell for each row of the sample. */
  cells: string[];
  /** The cells that say something. */
  values: string[];
  role: Role | null;
  /** What an unused column may hold. If anything, it is doubtful. */
  mayHold: Role[];
  /** Said by the user or by a known layout, and so not judged. */
  settled: boolean;
  /** The user has said that it holds cards, which says nothing against another column that does. */
  isOneMore?: boolean;
  /** Tells apart columns with the same heading. */
  repeat: number;
}

export const CARD_ROLES: readonly Role[] = ['card', 'cardData', 'formerCard', 'serialCard'];
export const NAME_ROLES: readonly Role[] = ['holder', 'firstName', 'lastName'];
/** Losing one of these loses no card, code, state or holder. */
export const SIDE_ROLES: readonly Role[] = ['department', 'title', 'email', 'leavesOn', 'order', 'notes', 'systemId'];

export const having = (columns: readonly Column[], ...roles: Role[]): Column[] =>
  columns.filter(({ role }) => role && roles.includes(role));

export function use(column: Column, role: Role): void {
  column.role = role;
  column.mayHold = [];
}

/** Takes the column's role away, so that the user is asked about it. These roles are offered first. */
export function doubt(column: Column, ...likeliest: Role[]): void {
  column.role = null;
  column.mayHold = column.values.length > 0 ? unique([...likeliest, ...rolesSuitingAny(column.values)]) : [];
}

export const holdsCards = ({ values }: Column): boolean =>
  share(values, looksLikeCards) >= 0.5 && values.some((value) => yesOrNo(value) === undefined);

/** Which of a row's cards a column is about, as far as its heading says. */
export interface Slot {
  /** `card`, `former`, or the heading's own words for another kind, such as “fob”. */
  kinds: string[];
  ordinal: string;
}

export function slotOf({ heading, repeat }: Column): Slot {
  const kinds = heading.kinds.length > 0 ? heading.kinds : heading.has('card') ? ['card'] : [];
  return {
    kinds: heading.has('former') ? ['former'] : kinds,
    ordinal: heading.ordinal + (repeat > 0 ? `+${repeat}` : ''),
  };
}
