import { z } from 'zod';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Card } from '../model.ts';
import type { NamedFile } from '../report.ts';
import { call, id, job, offset, words } from './call.ts';

/** What it would take for one side of a conflict to keep its numbers. */
export interface PlanOption {
  side: number;
  site: string;
  batchId: number;
  /** Where the conflict is over a single number. */
  holder: string | null;
  /** On the other sides: cards with a holder, spares, and cards that are lost or revoked but not collected. */
  people: number;
  spares: number;
  astray: number;
}

export interface Swap {
  old: Card;
  /** Set aside for its holder, or given to them. */
  next: Card | null;
}

export interface PlanProgress {
  plannedAt: string;
  people: { done: number; total: number };
  spares: { done: number; total: number };
  astray: number;
  /** The batches of new cards, and how many of each are still to be made. */
  batches: { id: number; site: string; unmade: number }[];
  /** A page of the people who still have their old card. */
  waiting: Swap[];
}

const key = z.string().max(2000);

export const conflictCalls = {
  'conflicts.list': call('verifier', {
    settled: z.boolean().default(false),
    from: offset,
    limit: id.optional(),
  }).returns<{ conflicts: Conflict[]; total: number }>(),
  'conflicts.cards': call('verifier', {
    key,
    from: offset,
    limit: z.int().min(1).max(5000).default(25),
  }).returns<Card[][]>(),
  'conflicts.acknowledge': call('administrator', { key, reason: words(500).min(1).nullable() }).returns<void>(),
  /** Records one party's cards, a whole box of them, as collected and destroyed. */
  'conflicts.destroySide': job('administrator', { key, side: z.int().min(0) }).returns<{ destroyed: number }>(),
  'plans.options': job('issuer', { key }).returns<PlanOption[]>(),
  /** Allocates a batch at each site that has people to swap. No card changes until it is handed in. */
  'plans.start': job('issuer', { key, keep: z.int().min(0) }).returns<{ batchIds: number[] }>(),
  'plans.get': call('verifier', {
    key,
    from: offset,
    limit: z.int().min(1).max(5000).default(8),
  }).returns<PlanProgress | null>(),
  /** Those of these cards that the plan still waits for. */
  'plans.find': call('verifier', { key, cardIds: z.array(id).max(500) }).returns<Swap[]>(),
  /** Records the old card as collected and destroyed, and gives its holder the new one. */
  'plans.swap': call('issuer', { cardId: id }).returns<Swap>(),
  'plans.destroySpares': job('issuer', { key, expected: z.int().min(0).optional() }).returns<{ destroyed: number }>(),
  'plans.drop': job('issuer', { key }).returns<void>(),
  'plans.swapList': job('issuer', { key }).returns<NamedFile>(),
  'conflicts.report': job('issuer', { type: z.enum(['pdf', 'xlsx']) }).returns<NamedFile>(),
};
