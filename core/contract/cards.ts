import { z } from 'zod';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Card, HistoryEntry, Holder, Site } from '../model.ts';
import { CARD_STATES } from '../cards/states.ts';
import type { NamedFile } from '../report.ts';
import type { BatchProgress } from './batches.ts';
import { call, formatId, holder, id, job, whole, words } from './call.ts';

export interface CardDetail {
  card: Card;
  history: HistoryEntry[];
  conflicts: Conflict[];
  replacement: Card | null;
  /** The card that a replacement would use. */
  spare: Card | null;
}

export const MOST_CARDS_FOUND = 100;

export interface SearchResult {
  /** `why` says how the text was read. */
  cards: { card: Card; why: string }[];
  batches: BatchProgress[];
  sites: Site[];
}

const note = words(500).default('');
const key = z.string().max(2000);

export const cardCalls = {
  'cards.page': call({
    siteId: id.optional(),
    batchId: id.optional(),
    state: z.enum(CARD_STATES).optional(),
    after: id.optional(),
    limit: z.int().min(1).max(5000).default(100),
  }).returns<{ cards: Card[]; total: number }>(),
  'cards.search': call({
    text: words(400),
    siteId: id.optional(),
    state: z.enum(CARD_STATES).optional(),
  }).returns<SearchResult>(),
  'cards.find': call({ format: formatId, facility: whole.nullable(), card: whole }).returns<Card[]>(),
  'cards.get': call({ id }).returns<CardDetail>(),
  'cards.mark': call({ id, state: z.enum(CARD_STATES), holder: holder.optional(), note }).returns<Card>(),
  'cards.replace': call({ id, replacementId: id, as: z.enum(['lost', 'revoked']) }).returns<Card>(),
  'cards.destroy': call({ id, note }).returns<void>(),
  'holders.search': call({ text: words(200) }).returns<(Holder & { id: number })[]>(),
  'holders.erase': job({ id }).returns<void>(),
  'conflicts.list': call({
    settled: z.boolean().default(false),
    from: z.int().min(0).default(0),
    limit: id.optional(),
  }).returns<{ conflicts: Conflict[]; total: number }>(),
  'conflicts.cards': call({
    key,
    from: z.int().min(0).default(0),
    limit: z.int().min(1).max(5000).default(25),
  }).returns<Card[][]>(),
  'conflicts.acknowledge': call({ key, reason: words(500).min(1).nullable() }).returns<void>(),
  /** Records one party's cards, a whole box of them, as collected and destroyed. */
  'conflicts.destroySide': job({ key, side: z.int().min(0) }).returns<{ destroyed: number }>(),
  'conflicts.report': job({ type: z.enum(['pdf', 'xlsx']) }).returns<NamedFile>(),
};
