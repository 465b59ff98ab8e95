import { unique } from '../collections.ts';
import { folded } from '../text.ts';
import { doubt, having, holdsCards, NAME_ROLES, SIDE_ROLES, slotOf, use, type Column } from './column.ts';
import { judgeColumn } from './column-judging.ts';
import { looksLikeCards, looksLikeFormat, looksLikeName, mayBeFacilityCodes, share } from './column-values.ts';
import { rankOf } from './heading.ts';
import { isStatusRole } from './status.ts';
import { isOnlyStatus, meaningOfStatus, mentionsAStop } from './status-words.ts';

const hasNames = (columns: readonly Column[]): boolean =>
  having(columns, ...NAME_ROLES).some(({ values }) => values.length > 0);

const hasCards = (columns: readonly Column[]): boolean =>
  having(columns, 'card', 'cardData', 'serialCard').some(({ values, settled }) => settled || values.length > 0);

/** A list of boxes gives each its first number, and its last or how many it holds. */
function findRanges(columns: readonly Column[]): void {
  const numeric = columns.filter(
    ({ settled, heading, values }) =>
      !settled &&
      !heading.has('printed', 'date', 'name', 'other') &&
      share(values, (value) => /^\d+(\.0)?$/.test(value)) > 0.5,
  );
  const first = numeric.find(({ heading }) => heading.sure && heading.has('first', 'start'));
  const last = numeric.find(({ heading }) => heading.sure && heading.has('last', 'expiry'));
  const end = last ?? numeric.find(({ heading }) => heading.sure && heading.has('count'));
  if (!first || !end || first === end || hasCards(columns.filter((column) => column !== first))) return;
  const role = last ? 'lastCard' : 'cardCount';
  use(first, 'card');
  // Beside a person, the last card may as well be the one that they had last.
  if (hasNames(columns)) doubt(end, role);
  else use(end, role);
}

/** With no sure column of cards, the one column that speaks of them is it. */
function findCards(columns: readonly Column[]): void {
  const sure = having(columns, 'card');
  const real = sure.filter(({ values }) => values.some(looksLikeCards));
  // A report's “Credential” is the credential's name, when another column has its number.
  for (const column of real.length > 0 ? sure : [])
    if (!column.settled && column.values.length > 0 && !real.includes(column)) doubt(column);
  if (hasCards(columns)) return;
  const open = columns.filter((column) => !column.settled && holdsCards(column));
  const unused = open.filter(({ role }) => !role || role === 'systemId');
  const tiers = [
    open.filter(({ heading }) => heading.role === 'card'),
    open.filter(({ heading }) => heading.role === 'serial'),
    unused.filter(({ heading, mayHold }) => heading.has('card', 'fob') && mayHold.includes('card')),
    unused.filter(({ values, title }) => title && share(values, (value) => /^\d{1,5}[/:]\d{3,}$/.test(value)) > 0.5),
    unused.filter(({ heading }) => heading.sure && !heading.role && heading.has('number') && sure.length === 0),
  ];
  const [only, ...more] = tiers.find((tier) => tier.length > 0) ?? [];
  if (only && more.length === 0) use(only, 'card');
  else if (sure.length === 0) for (const column of having(unused, 'systemId')) doubt(column, 'card');
}

/** “Employee first” alone may be the first of several employees, but not beside “Employee last”. */
function findHalvesOfNames(columns: readonly Column[]): void {
  const holders = having(columns, 'holder').filter(({ settled }) => !settled);
  const [first, last] = (['first', 'last'] as const).map((half) => holders.find(({ heading }) => heading.has(half)));
  if (first && last && first !== last) {
    use(first, 'firstName');
    use(last, 'lastName');
  }
  // The “Last holder” may have given the card back.
  else if (last) doubt(last, 'holder');
}

/** `Name` is the first name beside a surname, and the surname beside a first name, unless it holds both. */
function arrangeNames(columns: readonly Column[]): void {
  findHalvesOfNames(columns);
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
  const initials = columns.find(({ heading, settled }) => heading.has('initials') && !settled);
  if (initials && last && having(columns, 'firstName', 'holder').length === 0) use(initials, 'firstName');
}

/** In a file without names, an id stands for the holder, and any column of words may be one. */
function findHolders(columns: readonly Column[]): void {
  for (const column of columns.filter(({ settled }) => !settled)) {
    const { role, heading, values, mayHold } = column;
    if (role === 'systemId' && !heading.has('holder', 'user')) doubt(column, 'employeeId');
    else if (role === 'systemId') column.role = 'employeeId';
    else if (role === 'email' && having(columns, 'employeeId').length === 0) doubt(column, 'holder', 'email');
    if (role || mayHold.length > 0 || share(values, looksLikeName) <= 0.5) continue;
    // “Tenant” and “Contact” are mostly something else, but not with another full name in each row.
    const areFullNames =
      share(values, (value) => /^\p{Lu}.* \p{Lu}/u.test(value)) > 0.5 && unique(values).length > values.length / 2;
    if (heading.role !== 'other' || (areFullNames && !heading.has('address', 'detail', 'type')))
      column.mayHold = [...NAME_ROLES];
  }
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
    const { kinds, ordinal } = slotOf(column);
    const ownFormat = column.role === 'card' && looksLikeFormat(column.title) ? column.title : '';
    return [column.role, kinds.filter((kind) => kind !== 'card'), ordinal, ownFormat, column.heading.facility].join();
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

/** A “Previous status” is an earlier card's, or else no longer true. */
function dropFormerStatuses(columns: readonly Column[]): void {
  if (having(columns, 'formerCard').length > 0) return;
  for (const column of columns)
    if (!column.settled && isStatusRole(column.role) && column.heading.has('former')) column.role = null;
}

const MOST_STATUSES = 6;

/** In a file without statuses, they may stand under “Door access”, or in words and a heading that are not known. */
function findStatuses(columns: readonly Column[]): void {
  for (const column of columns.filter(({ role, mayHold, settled }) => !role && !settled && mayHold.length === 0)) {
    const { heading, values } = column;
    const different = unique(values);
    if (different.length > MOST_STATUSES || heading.has('address', 'email', 'notCard')) continue;
    const areKnown = different.every((value) => isOnlyStatus(value) && meaningOfStatus(value));
    const areOfAKind =
      different.length > 1 && different.length < values.length && !different.some((value) => /\d/.test(value));
    if (areKnown ? different.some(mentionsAStop) : areOfAKind && !heading.sure && !heading.role) doubt(column, 'state');
  }
}

function reviewDoubts(column: Column, columns: readonly Column[]): void {
  const { role, heading, values } = column;
  if (role === 'serial' && values.length > 0) column.mayHold = ['serialCard'];
  // Some systems call the facility code a batch.
  if (role === 'batch' && having(columns, 'facility').length === 0 && values.some((value) => /^\d+$/.test(value)))
    doubt(column, 'facility', 'batch');
  // A possible facility code holds up the whole import, so it takes more than one small number.
  const isHinted = heading.has('facility', 'site', 'code', 'batch');
  const isAboutElse = heading.has('fob') || (heading.sure && heading.role !== undefined && heading.role !== 'other');
  if (!isHinted && (isAboutElse || !mayBeFacilityCodes(values)))
    column.mayHold = column.mayHold.filter((other) => other !== 'facility');
  else if (isHinted && column.mayHold.includes('facility')) column.mayHold = unique(['facility', ...column.mayHold]);
}

/** Gives each column that is not settled a role, or says what it may hold: first by itself, then beside the others. */
export function judgeColumns(columns: readonly Column[]): void {
  const open = columns.filter(({ settled }) => !settled);
  for (const column of open) judgeColumn(column, columns);
  findRanges(columns);
  findCards(columns);
  arrangeNames(columns);
  dropFormerStatuses(columns);
  if (!hasNames(columns)) findHolders(columns);
  if (having(columns, 'state', 'enabled', 'disabled').length === 0) findStatuses(columns);
  settleRivals(columns);
  for (const column of open) reviewDoubts(column, columns);
}
