import { remembered } from '../collections.ts';
import type { CardState } from '../cards/states.ts';
import { today } from '../text.ts';
import { withoutZeroFraction } from './card-cell.ts';
import { namesACard } from './credential-kinds.ts';
import { dateReader, expiryDaysIn, isEmptyDate } from './dates.ts';
import type { Role, StatusMeaning } from './mapping.ts';
import { cellText } from './spreadsheet-text.ts';
import { isOnlyStatus, meaningOfStatus, mentionsAnEnd, saysNothing, yesOrNo } from './status-words.ts';

const STATUS_ROLES = ['state', 'enabled', 'disabled', 'lost', 'revoked', 'expires', 'notes'] as const;
export type StatusRole = (typeof STATUS_ROLES)[number];
export const isStatusRole = (role: Role | null): role is StatusRole => STATUS_ROLES.some((other) => other === role);

export interface StatusColumn {
  position: number;
  role: StatusRole;
  heading: string;
}

/** What all the columns that bear on a card say together. */
export interface Status {
  /** What the file says, if it says anything. */
  state: CardState | null;
  /** What shows that the card is switched off at the doors, where it can be switched on again. Empty if nothing does. */
  offBecause: string;
  /** Values that Sitecode does not understand by itself, answered or not. */
  unclear: readonly string[];
  /** A note that seems to name one more card. */
  namesACard?: boolean;
}

export interface StatusRules {
  /** An access system's own codes. */
  stateNames?: Record<string, CardState>;
  answerFor(status: string): StatusMeaning | undefined;
}

const NO_STATUS: Status = { state: null, offBecause: '', unclear: [] };

type Meaning = StatusMeaning | CardState;

const OWN_STATES = new Map<string, CardState>([
  ['spoiled', 'spoiled'],
  ['allocated', 'allocated'],
  ['unconfirmed', 'allocated'],
]);
const WHEN_TICKED = { disabled: 'off', lost: 'lost', revoked: 'revoked' } as const;
/** The gravest first. */
const STATES: CardState[] = ['lost', 'revoked', 'spoiled', 'allocated'];
const MOST_REMEMBERED = 10_000;

function expiryMeaning(value: string, days: string[]): Meaning | undefined {
  const passed = days.map((day) => !isEmptyDate(day) && day < today());
  if (passed.length === 0) return yesOrNo(value) === false ? 'live' : meaningOfStatus(value);
  return passed.every(Boolean) ? 'off' : passed.some(Boolean) ? undefined : 'live';
}

function flagMeaning(value: string, role: keyof typeof WHEN_TICKED): Meaning | undefined {
  const days = expiryDaysIn(value);
  const [day] = days;
  // A day still to come is a plan, and no card is lost by plan.
  if (day && days.every((other) => other > today())) return role === 'lost' ? undefined : 'live';
  const ticked = day ? !isEmptyDate(day) : yesOrNo(value);
  return ticked === undefined ? meaningOfStatus(value) : ticked ? WHEN_TICKED[role] : 'live';
}

function meaningIn(role: StatusRole, value: string, readDate: typeof expiryDaysIn): Meaning | undefined {
  if (saysNothing(value)) return 'live';
  if (role === 'expires') return expiryMeaning(value, readDate(value));
  if (role === 'notes')
    return !mentionsAnEnd(value) ? 'live' : isOnlyStatus(value) ? meaningOfStatus(value) : undefined;
  if (role !== 'state' && role !== 'enabled') return flagMeaning(value, role);
  // A lone letter under Status may stand for anything: T for terminated, or S for stolen.
  const switchedOn = role === 'state' && /^[^yn\d]$/i.test(value) ? undefined : yesOrNo(value);
  if (switchedOn !== undefined) return switchedOn ? 'live' : 'off';
  return OWN_STATES.get(value.toLowerCase()) ?? meaningOfStatus(value);
}

export const statusMeaning = (meaning: Meaning | undefined, wording: string): Status => ({
  state: STATES.find((state) => state === meaning) ?? null,
  offBecause: meaning === 'off' ? wording : '',
  unclear: [],
});

function columnReader(
  { position, role, heading }: StatusColumn,
  { stateNames = {}, answerFor }: StatusRules,
  sample: readonly string[][],
): (cells: string[]) => Status {
  const values = sample.map((cells) => withoutZeroFraction(cellText(cells, position)));
  const readDate = dateReader(values, expiryDaysIn);
  // Beside a 2, nothing says that 1 is on and 0 is off.
  const hasCodes = role === 'state' && values.some((value) => /^\d+$/.test(value) && Number(value) > 1);
  const known = new Map<string, Status>();
  function statusOf(value: string): Status {
    // A word means the same under any heading. A code or a tick does not.
    const name = (role === 'state' && /\p{L}{3}/u.test(value) ? value : `${heading}: ${value}`).slice(0, 200);
    const named = role === 'state' && Object.hasOwn(stateNames, value) ? stateNames[value] : undefined;
    const understood = named ?? (hasCodes && /^\d+$/.test(value) ? undefined : meaningIn(role, value, readDate));
    const answer = answerFor(name);
    const meaning = answer ?? understood;
    return {
      ...statusMeaning(meaning, name),
      unclear: answer || !understood ? [name] : [],
      namesACard: role === 'notes' && namesACard(value),
    };
  }
  return (cells) => {
    const value = withoutZeroFraction(cellText(cells, position));
    if (value === '') return NO_STATUS;
    if (known.size > MOST_REMEMBERED) known.clear();
    return remembered(known, value, () => statusOf(value));
  };
}

export function together(left: Status, right: Status): Status {
  if (left === NO_STATUS || right === NO_STATUS) return left === NO_STATUS ? right : left;
  return {
    state: STATES.find((state) => state === left.state || state === right.state) ?? null,
    offBecause: left.offBecause || right.offBecause,
    unclear: [...left.unclear, ...right.unclear],
    namesACard: left.namesACard || right.namesACard,
  };
}

export function statusReader(
  columns: readonly StatusColumn[],
  rules: StatusRules,
  sample: readonly string[][],
): (cells: string[]) => Status {
  const readers = columns.map((column) => columnReader(column, rules, sample));
  return (cells) => {
    let status = NO_STATUS;
    for (const read of readers) status = together(status, read(cells));
    return status;
  };
}
