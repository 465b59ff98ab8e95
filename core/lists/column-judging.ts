import { unique } from '../collections.ts';
import { doubt, holdsCards, NAME_ROLES, SIDE_ROLES, type Column } from './column.ts';
import { countsRows, looksLikeCards, looksLikeFormat, looksLikeId, rolesSuitingAny, share } from './column-values.ts';
import { namesNoCard } from './credential-kinds.ts';
import { daysIn, expiryDaysIn } from './dates.ts';
import type { Role } from './mapping.ts';
import { isOnlyStatus, meaningOfStatus, mentionsAnEnd, mentionsAStop, yesOrNo } from './status-words.ts';

/** Nothing in the heading helps, so only values that can be nothing else are taken at their word. */
function judgeByValues(column: Column): void {
  const { values, heading } = column;
  const all = (test: (value: string) => unknown): boolean => share(values, test) === 1;
  if (countsRows(values) && !heading.has('site') && (heading.has('number') || column.position === 0)) return;
  if (all(looksLikeFormat)) column.role = 'format';
  else if (
    all((value) => isOnlyStatus(value) && meaningOfStatus(value)) &&
    column.title &&
    (heading.sure || values.some(mentionsAnEnd))
  )
    column.role = 'state';
  else if (!(heading.sure && heading.has('date')) || values.some(mentionsAnEnd))
    column.mayHold = rolesSuitingAny(values);
}

/** Longer than a slot or a level, no dates, and not one amount for all, as a deposit is. */
const holdsOwnNumbers = (column: Column): boolean =>
  holdsCards(column) &&
  most(column, (value) => /\d{3}/.test(value) && daysIn(value).length === 0) &&
  unique(column.values).length > column.values.length * 0.75;

/** “Blocked since” and “Reported lost by” are filled in only for cards that are. “Lost card fee” is not. */
function judgeStopDetail(column: Column): void {
  const { heading } = column;
  const role = heading.has('lost') ? 'lost' : heading.has('revoked') ? 'revoked' : 'disabled';
  const hasDates = most(column, (value) => daysIn(value).length > 0);
  if (hasDates && heading.sure && !heading.has('expiry')) column.role = role;
  else if (hasDates || most(column, (value) => /\p{L}/u.test(value) || /^[01]$/.test(value))) doubt(column, role);
}

/** The heading is about something else, but “Vehicle tag” may still hold cards, and “Card type” formats. */
function judgeOther(column: Column): void {
  const { heading, values } = column;
  const isStop = heading.has('type') && heading.has('card', 'fob') ? mentionsAStop : mentionsAnEnd;
  if (values.some(looksLikeFormat)) {
    if (share(values, looksLikeFormat) === 1) column.role = 'format';
    else doubt(column, 'format');
  } else if (values.some((value) => isStop(value) && isOnlyStatus(value))) doubt(column, 'state');
  // “Issued badge” and “Replaced by” may be the card itself.
  else if (heading.has('detail') && heading.has('card', 'fob', 'former') && holdsOwnNumbers(column))
    doubt(column, 'card');
  else if (heading.has('type') && !heading.has('other') && values.some(namesNoCard)) column.role = 'kind';
  else if (heading.has('lost', 'revoked', 'disabled') && !heading.has('other', 'address', 'count', 'notCard'))
    judgeStopDetail(column);
  else if (heading.has('detail', 'type', 'count') || (heading.has('start') && !heading.has('card', 'fob'))) return;
  else if (heading.has('lost', 'revoked')) doubt(column, 'lost');
  else if (heading.has('card', 'fob') && holdsCards(column)) doubt(column, 'card');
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

/** “Lost card” and “Active card” can hold the number itself, where “Lost” holds a tick. */
function judgeFlag(column: Column): void {
  const { heading, role } = column;
  if (!holdsCards(column) || !heading.has('card', 'fob', 'number') || heading.has('date')) return;
  const asCards = role === 'enabled' ? 'card' : 'formerCard';
  // “Cards lost” may also count them.
  if (!heading.has('number') && none(column, (value) => /\d\d/.test(value))) doubt(column, asCards);
  else column.role = asCards;
}

function judgeName(column: Column): void {
  const { heading, values } = column;
  if (share(values, looksLikeId) <= 0.5) return;
  if (heading.has('employee', 'user')) column.role = heading.has('employee') ? 'employeeId' : 'systemId';
  else doubt(column, 'employeeId');
}

const none = ({ values }: Column, test: (value: string) => unknown): boolean => values.length > 0 && !values.some(test);
const most = ({ values }: Column, test: (value: string) => unknown): boolean => share(values, test) > 0.5;

/** By the role that a heading gives: what its values can say against it. */
const CHECKS: Partial<Record<Role, (column: Column, columns: readonly Column[]) => void>> = {
  state: judgeState,
  enabled: judgeFlag,
  disabled: judgeFlag,
  lost: judgeFlag,
  revoked: judgeFlag,
  holder: judgeName,
  firstName: judgeName,
  lastName: judgeName,
  expires(column) {
    if (none(column, (value) => expiryDaysIn(value).length > 0 || value === '0')) doubt(column);
  },
  facility(column) {
    if (column.heading.has('card') && most(column, (value) => /^\d+\D+\d\d+$/.test(value))) column.role = 'card';
    else if (!column.heading.has('code') && none(column, (value) => /^(\p{N}|\w{1,2}$)/u.test(value))) doubt(column);
  },
  format(column) {
    if (holdsCards(column) && most(column, (value) => value.length > 2) && none(column, looksLikeFormat))
      column.role = 'card';
  },
  systemId(column) {
    if (countsRows(column.values) && !column.heading.has('holder', 'user')) column.role = null;
  },
  // “Card printed” may also say whether or when it was.
  printed(column) {
    const isTickOrDay = (value: string): boolean =>
      yesOrNo(value) !== undefined || (!/^\d+$/.test(value) && daysIn(value).length > 0);
    if (!column.heading.has('number') && share(column.values, isTickOrDay) === 1) column.role = null;
  },
  issue(column) {
    if (none(column, (value) => /^\d/.test(value))) doubt(column);
  },
  notes(column) {
    if (most(column, looksLikeCards)) doubt(column, 'card');
  },
  // Under “Title” may also stand Mr, Dr or Prof.
  title(column) {
    if (column.heading.has('honorific') && none(column, (value) => /\p{L}{5}/u.test(value))) column.role = null;
  },
  email(column) {
    if (none(column, (value) => value.includes('@'))) column.role = null;
  },
};

/** The role that the heading gives, as far as the values bear it out. */
function judgeByHeading(column: Column, role: Role, columns: readonly Column[]): void {
  column.role = role;
  CHECKS[role]?.(column, columns);
  // With a word that is not understood, “Library card” or “Pet name” may be about anything.
  const judged = column.role as Role | null;
  if (column.heading.sure || judged === null || judged === 'email') return;
  if (SIDE_ROLES.includes(judged) || NAME_ROLES.includes(judged)) doubt(column);
  else if (judged !== 'state' || !column.values.some(meaningOfStatus)) doubt(column, judged);
}

/** Gives one column a role, or says what it may hold, by its heading and its values together. */
export function judgeColumn(column: Column, columns: readonly Column[]): void {
  const { role } = column.heading;
  if (/\d/.test(column.title) && looksLikeFormat(column.title) && (column.values.length === 0 || holdsCards(column)))
    column.role = 'card';
  else if (role === 'other') judgeOther(column);
  else if (role && role !== 'secret') judgeByHeading(column, role, columns);
  else judgeByValues(column);
}
