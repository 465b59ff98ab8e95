import { z } from 'zod';
import { CARD_STATES, type CardState } from '../cards/states.ts';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Card, Code, HistoryEntry, Person, Site } from '../model.ts';
import type { BatchProgress } from './batches.ts';
import { call, day, formatId, holder, id, job, offset, range, whole, words } from './call.ts';
import { newPerson } from './people.ts';

export interface CardDetail {
  card: Card;
  history: HistoryEntry[];
  conflicts: Conflict[];
  replacement: Card | null;
  /** The card that a replacement would use. */
  spare: Card | null;
}

export const MOST_CARDS_FOUND = 100;
export const FOUND_BY_FACILITY = 'Facility code';

export interface SearchResult {
  /** `why` says how the text was read. */
  cards: { card: Card; why: string }[];
  batches: BatchProgress[];
  sites: Site[];
  people: Person[];
  /** Those whose facility code the text is. */
  codes: Code[];
}

export const CARD_ORDERS = ['card', 'holder', 'state', 'site', 'format', 'batch'] as const;
export type CardOrder = (typeof CARD_ORDERS)[number];

export const MOST_CARDS_SELECTED = 250_000;

const filter = {
  siteId: id.optional(),
  batchId: id.optional(),
  codeId: id.optional(),
  state: z.enum(CARD_STATES).optional(),
};
const ids = z.array(id).max(MOST_CARDS_SELECTED);

/** Some cards by id, or all that fit a filter but for a few. */
export const selection = z.union([z.object({ ids }), z.object({ filter: z.object(filter), except: ids.default([]) })]);
export type Selection = z.input<typeof selection>;
export type CardListFilter = Extract<Selection, { filter: unknown }>['filter'];

export interface SelectionSummary {
  count: number;
  /** By state, with destroyed cards counted apart. */
  states: Partial<Record<CardState | 'destroyed', number>>;
}

export interface MoveOutcome {
  /** Nothing is moved while `conflicts` are not accepted. */
  moved: number;
  conflicts: Conflict[];
  warnings: string[];
}

/** `expected` is how many cards the user was told of. If the selection has grown or shrunk since, nothing changes. */
const many = { selection, expected: z.int().min(0).optional() };

const note = words(500).default('');

export const cardCalls = {
  'cards.page': call('verifier', {
    ...filter,
    after: id.optional(),
    /** A sorted list is paged by `from`, and not by `after`. */
    sort: z.enum(CARD_ORDERS).optional(),
    descending: z.boolean().default(false),
    from: offset,
    limit: z.int().min(1).max(5000).default(100),
  }).returns<{ cards: Card[]; total: number }>(),
  'cards.search': call('verifier', {
    text: words(400),
    siteId: id.optional(),
    state: z.enum(CARD_STATES).optional(),
  }).returns<SearchResult>(),
  'cards.find': call('verifier', { format: formatId, facility: whole.nullable(), card: whole }).returns<Card[]>(),
  'cards.get': call('verifier', { id }).returns<CardDetail>(),
  'cards.mark': call('issuer', { id, state: z.enum(CARD_STATES), holder: holder.optional(), note }).returns<Card>(),
  'cards.replace': call('issuer', { id, replacementId: id, as: z.enum(['lost', 'revoked']) }).returns<Card>(),
  'cards.destroy': call('issuer', { id, note }).returns<void>(),
  /** The card that the site would give next, of the same code as `likeCardId` if it has one. */
  'cards.spare': call('issuer', { siteId: id, likeCardId: id.optional() }).returns<Card | null>(),
  /** A batch of one number, to be programmed on the spot. One that was left unwritten is used again. */
  'cards.prepare': call('issuer', { siteId: id }).returns<{ batchId: number }>(),
  /** With `until` it is a loan. */
  'cards.give': call('issuer', {
    to: z.union([z.object({ personId: id }), z.object({ newPerson })]),
    card: z.union([z.object({ id }), z.object({ nextAt: id })]),
    until: day.optional(),
  }).returns<Card>(),
  /** Changes a loan's last day. With null the holder keeps the card. */
  'cards.extend': call('issuer', { id, until: day.nullable() }).returns<Card>(),
  /** Back to its holder, unless they have left or had it replaced. */
  'cards.reinstate': call('issuer', { id, reason: words(500).min(1), toStock: z.boolean().optional() }).returns<Card>(),
  'cards.inRange': job('verifier', {
    format: formatId,
    facility: whole.nullable(),
    range,
    siteId: id.optional(),
    batchId: id.optional(),
  }).returns<Card[]>(),
  'cards.select': job('verifier', { selection }).returns<number[]>(),
  'cards.summarise': job('verifier', { selection }).returns<SelectionSummary>(),
  /** All or nothing. With `skip`, cards that cannot take the change are left as they are. */
  'cards.markMany': job('issuer', {
    ...many,
    state: z.enum([...CARD_STATES, 'destroyed']),
    holder: holder.optional(),
    skip: z.boolean().default(false),
    note,
  }).returns<{ changed: number; skipped: number }>(),
  'cards.move': job('administrator', {
    ...many,
    siteId: id,
    /** False where they were only recorded at the wrong site, and the doors are as they should be. */
    doorWork: z.boolean().default(true),
    acceptConflicts: z.boolean().default(false),
  }).returns<MoveOutcome>(),
};
