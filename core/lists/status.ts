import { remembered } from '../collections.ts';
import type { CardState } from '../cards/states.ts';
import { today } from '../text.ts';
import { withoutZeroFraction } from './card-cell.ts';
import { namesACard } from './credential-kinds.ts';
import { dateReader, expiryDaysIn, isEmptyDate } from './dates.ts';
import type { Role, StatusMeaning } from './mapping.ts';
import { cellText } from './spreadsheet-text.ts';
import { isOnlyStatus, meaningOfStatus, mentionsAnEnd, mentionsAStop, saysNothing, yesOrNo } from './status-words.ts';

const STATUS_ROLES = ['state', 'enabled', 'disabled', 'lost', 'revoked', 'expires', 'notes'] as const;
export type StatusRole = (typeof STATUS_ROLES)[number];
export const isStatusRole = (role: Role | null): role is StatusRole => STATUS_ROLES.some((other) => other === role);

export interface StatusColumn {
  position: number;
  role: StatusRole;
  heading: string;
  /** Meanings that are asked about, because they may be about the holder or another card. */
  unsure: StatusMeaning[];
  /** The card column to name in such a question. */
  forCard?: string;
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
  /** The position of the column that says it is lost, which may say so of several cards at once. */
  lostBy?: number;
}

export interface StatusRules {
  /** An access system's own codes. */
  stateNames?: Record<string, CardState>;
  /** Where the card's own number stands. */
  cardColumn: number | undefined;
  /** Where the numbers stand of all the cards that a status column is about. */
  cardsUnder(position: number): number[];
  answerFor(status: string): StatusMeaning | undefined;
}

export const NO_STATUS: Status = { state: null, offBecause: '', unclear: [] };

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

function noteMeaning(note: string): Meaning | undefined {
  if (mentionsAnEnd(note)) return isOnlyStatus(note) ? meaningOfStatus(note) : undefined;
  // “Retired” or “Pending” may be about the person.
  return /^\p{L}+$/u.test(note) && mentionsAStop(note) ? undefined : 'live';
}

function meaningIn(role: StatusRole, value: string, readDate: typeof expiryDaysIn): Meaning | undefined {
  if (saysNothing(value)) return 'live';
  if (role === 'expires') return expiryMeaning(value, readDate(value));
  if (role === 'notes') return noteMeaning(value);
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

/** Words that may bear on a card, and are left for the user to judge. */
export function askedStatus(wording: string, answerFor: StatusRules['answerFor']): Status {
  const name = wording.slice(0, 200);
  return { ...statusMeaning(answerFor(name), name), unclear: [name] };
}

/** Under an “Active” that never says no, an empty cell may be the no. Among ticks it is. */
function untickedStatus(heading: string, values: string[], answerFor: StatusRules['answerFor']): Status {
  const filled = values.filter(Boolean);
  if (filled.length === 0 || !filled.every(yesOrNo)) return NO_STATUS;
  const name = `${heading}: (empty)`;
  const areTicks = filled.every((value) => /^(x|[^\p{L}\d]+)$/iu.test(value));
  return areTicks ? statusMeaning('off', name) : askedStatus(name, answerFor);
}

/** “1002 lost”, or a number under “Lost”: what is said, and of which card. */
function statusOfNumber(value: string, role: StatusRole): { card: string; meaning: Meaning } | undefined {
  const [, before, card, after] = /^(\D*)(\d{2,})(\D*)$/.exec(value) ?? [];
  const words = `${before} ${after}`.trim();
  if (!card || !isOnlyStatus(words)) return undefined;
  const isFlag = role === 'lost' || role === 'revoked' || role === 'disabled';
  const meaning = isFlag && !words ? WHEN_TICKED[role] : meaningOfStatus(words);
  return meaning && { card, meaning };
}

function columnReader(
  { position, role, heading, unsure, forCard }: StatusColumn,
  { stateNames = {}, answerFor, cardColumn, cardsUnder }: StatusRules,
  sample: readonly string[][],
): (cells: string[]) => Status {
  const values = sample.map((cells) => withoutZeroFraction(cellText(cells, position)));
  const readDate = dateReader(values, expiryDaysIn);
  // Beside a 2, nothing says that 1 is on and 0 is off.
  const hasCodes = role === 'state' && values.some((value) => /^\d+$/.test(value) && Number(value) > 1);
  const known = new Map<string, Status>();
  const whenEmpty = role === 'enabled' ? untickedStatus(heading, values, answerFor) : NO_STATUS;
  function statusOf(value: string): Status {
    // A word means the same under any heading. A code or a tick does not.
    const name = (role === 'state' && /\p{L}{3}/u.test(value) ? value : `${heading}: ${value}`).slice(0, 200);
    const named = role === 'state' && Object.hasOwn(stateNames, value) ? stateNames[value] : undefined;
    const understood = named ?? (hasCodes && /^\d+$/.test(value) ? undefined : meaningIn(role, value, readDate));
    const answer = answerFor(name);
    const meaning = answer ?? understood;
    if (understood && unsure.some((other) => other === meaning)) {
      const wording = expiryDaysIn(value).length > 0 ? 'any date' : value;
      return askedStatus(`${heading}: ${wording}${forCard ? ` (for ${forCard})` : ''}`, answerFor);
    }
    return {
      ...statusMeaning(meaning, name),
      unclear: answer || !understood ? [name] : [],
      namesACard: role === 'notes' && namesACard(value),
      lostBy: meaning === 'lost' ? position : undefined,
    };
  }
  const cardColumns = cardsUnder(position);
  function statusByNumber(value: string, cells: string[]): Status | undefined {
    const { card, meaning } = statusOfNumber(value, role) ?? {};
    const named = cardColumns.filter((column) => cellText(cells, column) === card);
    if (named.length === 0) return undefined;
    return named.some((column) => column === cardColumn) ? statusMeaning(meaning, `${heading}: ${value}`) : NO_STATUS;
  }
  return (cells) => {
    const value = withoutZeroFraction(cellText(cells, position));
    if (value === '') return whenEmpty;
    if (known.size > MOST_REMEMBERED) known.clear();
    const status = remembered(known, value, () => statusOf(value));
    return status.unclear.length === 0 ? status : (statusByNumber(value, cells) ?? status);
  };
}

export function together(left: Status, right: Status): Status {
  if (left === NO_STATUS || right === NO_STATUS) return left === NO_STATUS ? right : left;
  return {
    state: STATES.find((state) => state === left.state || state === right.state) ?? null,
    offBecause: left.offBecause || right.offBecause,
    unclear: [...left.unclear, ...right.unclear],
    namesACard: left.namesACard || right.namesACard,
    lostBy: left.lostBy ?? right.lostBy,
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
