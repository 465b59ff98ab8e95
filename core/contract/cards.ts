import { z } from 'zod';
import { CARD_STATES } from '../cards/states.ts';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Card, HistoryEntry, Site } from '../model.ts';
import type { BatchProgress } from './batches.ts';
import { call, formatId, holder, id, whole, words } from './call.ts';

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
};
