import { unique } from '../collections.ts';
import { folded } from '../text.ts';
import {
  countsRows,
  looksLikeCards,
  looksLikeFormat,
  looksLikeId,
  looksLikeName,
  rolesSuitingAny,
  share,
} from './column-values.ts';
import { daysIn } from './dates.ts';
import { rankOf, type Heading } from './heading.ts';
import type { Role } from './mapping.ts';
import { isStatusRole } from './status.ts';
import { isOnlyStatus, meaningOfStatus, mentionsAnEnd, saysNothing, yesOrNo } from './status-words.ts';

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
const SIDE_ROLES: readonly Role[] = ['department', 'title', 'email', 'leavesOn', 'order', 'notes', 'systemId'];

const having = (columns: readonly Column[], ...roles: Role[]): Column[] =>
  columns.filter(({ role }) => role && roles.includes(role));

function doubt(column: Column, ...likeliest: Role[]): void {
  column.role = null;
  column.mayHold = column.values.length > 0 ? unique([...likeliest, ...rolesSuitingAny(column.values)]) : [];
}

const holdsCards = ({ values }: Column): boolean =>
  share(values, looksLikeCards) >= 0.5 && values.some((value) => yesOrNo(value) === undefined);

/** Nothing in the heading helps, so only values that can be nothing else are taken at their word. */
function judgeByValues(column: Column): void {
  const { values, heading } = column;
  const all = (test: (value: string) => unknown): boolean => share(values, test) === 1;
  const mayHold = rolesSuitingAny(values);
  if (countsRows(values) && (heading.has('number') || column.position === 0)) return;
  if (all(looksLikeFormat)) column.role = 'format';
  else if (all((value) => isOnlyStatus(value) && meaningOfStatus(value)) && column.title && values.some(mentionsAnEnd))
    column.role = 'state';
  else if (!(heading.sure && heading.has('date')) || values.some(mentionsAnEnd)) column.mayHold = mayHold;
}

/** The heading is about something else, but “Vehicle tag” may still hold cards, and “Card type” formats. */
function judgeOther(column: Column): void {
  const { heading, values } = column;
  const aboutCards = heading.has('card', 'fob');
  if (values.some(looksLikeFormat)) {
    if (share(values, looksLikeFormat) === 1) column.role = 'format';
    else doubt(column, 'format');
  } else if (values.some((value) => mentionsAnEnd(value) && isOnlyStatus(value))) doubt(column, 'state');
  else if (heading.has('detail')) return;
  else if (heading.has('lost', 'revoked')) doubt(column, 'lost');
  else if (aboutCards && holdsCards(column)) doubt(column, 'card');
  else if (heading.has('facility') || (heading.has('code') && !heading.has('address'))) {
    if (share(values, (value) => /^\d{1,3}$/.test(value)) === 1) doubt(column, 'facility');
  }
}

/** “State” may be part of an address. That takes values that are no statuses, and a sign of what else they are. */
function judgeState(column: Column, columns: readonly Column[]): void {
  const { heading, values } = column;
  if (!heading.has('state') || heading.has('card', 'fob', 'status') || values.length === 0) return;
  // OK is Oklahoma too.
  const isStatus = (value: string): boolean =>
    mentionsAnEnd(value) || /\d/.test(value) || (value.length > 2 && meaningOfStatus(value) !== undefined);
  if (values.some(isStatus) || values.every((value) => meaningOfStatus(value) ?? yesOrNo(value) !== undefined)) return;
  const hasAddress = columns.some((other) => other.heading.has('address'));
  const hasStatus = columns.some((other) => other !== column && other.heading.role === 'state');
  column.role = null;
  if (!hasAddress && !hasStatus && share(values, (value) => /^[A-Z]{2,3}$/.test(value)) < 1) doubt(column, 'state');
}

/** The role that the heading gives, as far as the values bear it out. */
function judgeByHeading(column: Column, role: Role, columns: readonly Column[]): void {
  const { heading, values } = column;
  const none = (test: (value: string) => unknown): boolean => values.length > 0 && !values.some(test);
  column.role = role;
  if (role === 'state') judgeState(column, columns);
  else if (isStatusRole(role) && role !== 'notes' && role !== 'expires' && holdsCards(column)) {
    // “Lost card” and “Active card” can hold the number itself, where “Lost” holds a tick.
    if (heading.has('card', 'fob', 'number')) column.role = role === 'enabled' ? 'card' : 'formerCard';
  } else if (role === 'expires' && none((value) => daysIn(value).length > 0 || /^0$/.test(value))) doubt(column);
  else if (role === 'facility' && heading.has('card') && share(values, (value) => /^\d+\D+\d\d+$/.test(value)) > 0.5)
    column.role = 'card';
  else if (role === 'facility' && !heading.has('code') && none((value) => /^(\p{N}|\w{1,2}$)/u.test(value)))
    doubt(column);
  else if (
    role === 'format' &&
    holdsCards(column) &&
    share(values, (value) => value.length > 2) > 0.5 &&
    none(looksLikeFormat)
  )
    column.role = 'card';
  else if (NAME_ROLES.includes(role) && share(values, looksLikeId) > 0.5) {
    if (heading.has('employee', 'user')) column.role = heading.has('employee') ? 'employeeId' : 'systemId';
    else doubt(column, 'employeeId');
  } else if (role === 'systemId' && countsRows(values)) column.role = null;
  else if (role === 'issue' && none((value) => /^\d/.test(value))) doubt(column);
  else if (role === 'notes' && share(values, looksLikeCards) > 0.5) doubt(column, 'card');

  // With a word that is not understood, “Library card” or “Pet name” may be about anything.
  if (heading.sure || column.role === null) return;
  if (SIDE_ROLES.includes(column.role)) doubt(column);
  else if (column.role !== 'state' || !values.some(meaningOfStatus))
    doubt(column, ...(NAME_ROLES.includes(column.role) ? [] : [column.role]));
}

/** With no sure column of cards, the one column that speaks of them is it. */
function findCards(columns: readonly Column[]): void {
  const sure = having(columns, 'card');
  const real = sure.filter(({ values }) => values.some(looksLikeCards));
  // A report's “Credential” is the credential's name, when another column has its number.
  for (const column of real.length > 0 ? sure : [])
    if (!column.settled && column.values.length > 0 && !real.includes(column)) doubt(column);
  if (having(columns, 'card', 'cardData', 'serialCard').some(({ values, settled }) => settled || values.length > 0))
    return;
  const open = columns.filter((column) => !column.settled && holdsCards(column));
  const tiers = [
    open.filter(({ heading }) => heading.role === 'card'),
    open.filter(({ heading }) => heading.role === 'serial'),
    open.filter(
      ({ heading, role }) => !role && heading.sure && !heading.role && heading.has('number') && sure.length === 0,
    ),
  ];
  const [only, ...more] = tiers.find((tier) => tier.length > 0) ?? [];
  if (only && more.length === 0) Object.assign(only, { role: 'card', mayHold: [] });
}

/** `Name` is the first name beside a surname, and the surname beside a first name, unless it holds both. */
function arrangeNames(columns: readonly Column[]): void {
  const [[first], [last]] = [having(columns, 'firstName'), having(columns, 'lastName')];
  const part = last ?? first;
  for (const column of part ? having(columns, 'holder') : []) {
    const both = column.cells.flatMap((cell, row) =>
      cell && part?.cells[row] ? [folded(cell).includes(folded(part.cells[row]))] : [],
    );
    if (column.settled || both.filter(Boolean).length >= both.length / 2) continue;
    const isLogin = column.heading.has('user') && !column.values.some((value) => value.includes(' '));
    column.role = (first && last) || isLogin ? null : last ? 'firstName' : 'lastName';
  }
  if (having(columns, ...NAME_ROLES).some(({ values }) => values.length > 0)) return;
  for (const column of columns) {
    if (column.settled) continue;
    if (column.role === 'systemId' && !column.heading.has('holder', 'user')) doubt(column, 'employeeId');
    else if (column.role === 'systemId') column.role = 'employeeId';
    else if (
      !column.role &&
      column.heading.role !== 'other' &&
      share(column.values, looksLikeName) > 0.5 &&
      column.mayHold.length === 0
    )
      column.mayHold = [...NAME_ROLES];
  }
}

/** Which of a row's cards a column is about. Empty if its heading does not say. */
export function slotOf({ heading, repeat }: Column): { kind: string; ordinal: string } {
  const kind = heading.has('fob') && !heading.has('card') ? 'fob' : heading.has('card') ? 'card' : '';
  return {
    kind: heading.has('former') ? 'former' : kind,
    ordinal: heading.ordinal + (repeat > 0 ? `+${repeat}` : ''),
  };
}

/** Of the columns that claim to say one thing about one card, the likeliest is used and the others are in doubt. */
function settleRivals(columns: readonly Column[]): void {
  const single = columns.filter(
    ({ role, heading, isOneMore }) =>
      role &&
      !isOneMore &&
      !isStatusRole(role) &&
      role !== 'serial' &&
      role !== 'formerCard' &&
      !(role === 'lastName' && (heading.has('namePrefix') || heading.ordinal || !heading.has('name'))),
  );
  const claim = (column: Column): string => {
    const { kind, ordinal } = slotOf(column);
    const ownFormat = column.role === 'card' && looksLikeFormat(column.title) ? column.title : '';
    return [column.role, kind === 'card' ? '' : kind, ordinal, ownFormat].join();
  };
  const merit = (column: Column): number =>
    (column.settled ? 1000 : 0) + (column.values.length > 0 ? 100 : 0) + rankOf(column.heading);
  for (const rivals of Map.groupBy(single, claim).values()) {
    const [best, ...others] = rivals.toSorted((left, right) => merit(right) - merit(left));
    for (const column of others) {
      const { role, settled, cells } = column;
      if (settled || !role) continue;
      const saysNoMore = cells.every((cell, row) => !cell || cell === best?.cells[row]);
      if (saysNoMore || SIDE_ROLES.includes(role) || role === 'employeeId') column.role = null;
      else doubt(column, role);
    }
  }
}

/** Gives each column that is not settled a role, or says what it may hold, by its heading and its values together. */
export function judgeColumns(columns: readonly Column[]): void {
  const open = columns.filter(({ settled }) => !settled);
  for (const column of open) {
    const { role } = column.heading;
    if (/\d/.test(column.title) && looksLikeFormat(column.title) && (column.values.length === 0 || holdsCards(column)))
      column.role = 'card';
    else if (role === 'other') judgeOther(column);
    else if (role && role !== 'secret') judgeByHeading(column, role, columns);
    else judgeByValues(column);
  }
  findCards(columns);
  arrangeNames(columns);
  settleRivals(columns);
  for (const column of open) {
    if (column.role === 'serial' && column.values.length > 0) column.mayHold = ['serialCard'];
    // Some systems call the facility code a batch.
    if (
      column.role === 'batch' &&
      having(columns, 'facility').length === 0 &&
      column.values.some((value) => /^\d+$/.test(value))
    )
      doubt(column, 'facility', 'batch');
  }
}

export const valuesAmong = (cells: readonly string[]): string[] => cells.filter((cell) => !saysNothing(cell));
