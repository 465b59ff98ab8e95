import type { Technology } from './technologies/signal.ts';
import type { Fields } from './formats/format.ts';
import type { Frame } from './formats/frame.ts';
import type { Range } from './ranges.ts';
import type { CardState } from './cards/states.ts';

/** How a site's panels compare cards. With neither setting they compare the whole frame. */
export interface PanelRule {
  ignoresFacility: boolean;
  keepsBits: number | null;
}

export interface Site extends PanelRule {
  id: number;
  name: string;
  region: string;
  /** Fewer ready cards than this is a thing to do. */
  leastStock?: number | null;
}

export interface Code {
  id: number;
  /** Null for a neighbour's code, which `neighbour` and `region` then describe. */
  siteId: number | null;
  neighbour: string;
  region: string;
  format: string;
  facility: bigint | null;
  /** The fields besides the facility code that all its cards share. */
  extra: Fields;
  reserved: Range[];
  cardCount: number;
}

export const NUMBERINGS = ['matching', 'sequence', 'none'] as const;
export type Numbering = (typeof NUMBERINGS)[number];

export interface Batch {
  id: number;
  /** Cards that already existed enter the registry as an `imported` or `registered` batch. */
  origin: 'allocated' | 'imported' | 'registered';
  name: string;
  siteId: number;
  site: string;
  /** Null, with `format`, for an import: its cards may have several codes. */
  codeId: number | null;
  format: string | null;
  facility: bigint | null;
  first: bigint;
  last: bigint;
  count: number;
  firstCardId: number;
  technology: Technology;
  numbering: Numbering;
  random: boolean;
  supplier: string;
  orderNumber: string;
  createdAt: string;
  /** Whether its numbers have left the registry on an order, a printout, an export or a card. */
  disclosed: boolean;
  /** A cancelled batch has no cards, but allocation passes over its numbers until they are released. */
  status: 'active' | 'cancelled' | 'released';
  /** Set by a restore that could not read what it replaced. */
  needsCheck: boolean;
  received: 'all' | 'sample' | null;
}

export interface Holder {
  name: string;
  employeeId: string;
  department?: string;
  title?: string;
  email?: string;
  /** YYYY-MM-DD. */
  leavesOn?: string;
}

export interface Person extends Required<Holder> {
  id: number;
}

export const ERASED_NAME = '(name erased)';
/** For a badge or another program, which would take the placeholder for a name. */
export const nameOfHolder = ({ holder }: Pick<Card, 'holder'>): string =>
  holder === ERASED_NAME ? '' : (holder ?? '');

export interface Card {
  id: number;
  codeId: number;
  format: string;
  facility: bigint | null;
  card: bigint;
  frame: Frame;
  printed: string | null;
  siteId: number;
  site: string;
  batchId: number;
  state: CardState;
  holderId: number | null;
  holder: string | null;
  employeeId: string | null;
  orderNumber: string | null;
  destroyed: boolean;
  replacedBy: number | null;
  /** The last day of a loan, as YYYY-MM-DD. */
  dueOn: string | null;
}

export interface HistoryEntry {
  id: number;
  at: string;
  operator: string;
  workstation: string;
  action: string;
  summary: string;
  holder: string | null;
  note: string;
}

export const fieldsOf = (code: Pick<Code, 'facility' | 'extra'>): Fields =>
  code.facility === null ? code.extra : { ...code.extra, facility: code.facility };

export function codeLabel(code: { format: string; facility: bigint | null }): string {
  return code.facility === null ? code.format : `${code.format} facility ${code.facility}`;
}

export function ruleText({ ignoresFacility, keepsBits }: PanelRule): string {
  const habits = [
    ignoresFacility && 'ignore the facility code',
    keepsBits !== null && `keep only the low ${keepsBits} bits`,
  ];
  return `Panels ${habits.filter(Boolean).join(' and ') || 'compare the whole card'}`;
}

/** A card with no printed number on record goes by its card number. */
export const printedOrOwn = ({ printed, card }: Pick<Card, 'printed' | 'card'>): string => printed ?? String(card);
