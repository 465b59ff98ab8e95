import { z } from 'zod';
import { STORED_TODO_KINDS, TODO_KINDS, type TodoItem, type TodoKind } from '../cards/todo.ts';
import type { Card } from '../model.ts';
import type { NamedFile } from '../report.ts';
import { call, day, id, job, offset } from './call.ts';
import { MOST_CARDS_SELECTED } from './cards.ts';

export interface Stocktake {
  /** Spares on record, and how many of those were scanned. */
  expected: number;
  seen: number;
  /** The first of the spares that were not. */
  missing: Card[];
  /** Scanned, but not a spare of this drawer. */
  misplaced: { card: Card; why: string }[];
}

const drawer = { siteId: id, batchId: id.optional(), scanned: z.array(id).max(MOST_CARDS_SELECTED) };

/** Who has which card, and what is still to be done about it. */
export const custodyCalls = {
  /** `counts` ignores `kind`. */
  'todo.list': call('verifier', {
    siteId: id.optional(),
    kind: z.enum(TODO_KINDS).optional(),
    from: offset,
    limit: z.int().min(1).max(5000).default(50),
  }).returns<{ items: TodoItem[]; counts: Record<TodoKind, number> }>(),
  /** Without `cardIds`, all of that kind. A collected card is recorded as destroyed. */
  'todo.tick': job('issuer', {
    kind: z.enum(STORED_TODO_KINDS),
    siteId: id.optional(),
    cardIds: z.array(id).min(1).max(MOST_CARDS_SELECTED).optional(),
    expected: z.int().min(0).optional(),
  }).returns<{ ticked: number }>(),
  'stock.compare': call('verifier', {
    ...drawer,
    limit: z.int().min(0).max(MOST_CARDS_SELECTED).default(50),
  }).returns<Stocktake>(),
  /**
   * Logs the result, and changes no card. `strangers` are scans of cards that the registry does not have.
   * `writtenOff` are spares that this stocktake missed. Those that are lost by now still count as expected.
   */
  'stock.record': call('issuer', {
    ...drawer,
    strangers: z.int().min(0).default(0),
    writtenOff: drawer.scanned.default([]),
  }).returns<void>(),
  'stock.report': job('administrator', {
    siteId: id,
    from: day,
    to: day,
    type: z.enum(['pdf', 'xlsx']),
  }).returns<NamedFile>(),
};
