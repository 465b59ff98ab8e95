import { z } from 'zod';
import { ALLOCATION_MODES, MAX_BATCH_SIZE } from '../batches/allocation.ts';
import type { CardState } from '../cards/states.ts';
import type { Conflict } from '../conflicts/conflicts.ts';
import { NUMBERINGS, type Batch } from '../model.ts';
import type { Range } from '../ranges.ts';
import { DEFAULT_TECHNOLOGY, TECHNOLOGIES } from '../technologies/signal.ts';
import { call, extraFields, file, formatId, holder, id, job, range, whole, words } from './call.ts';

export interface BatchProgress extends Batch {
  states: Partial<Record<CardState, number>>;
}

export interface AllocationPreview {
  /** The first few. For a random draw, none. */
  runs: Range[];
  runCount: number;
  problem: string | null;
  nearest: Range | null;
  warnings: string[];
  /** The format or the technology is unconfirmed, so allocating takes the user's word. */
  needsAcceptance: boolean;
}

const BATCH_ORDERS = ['batch', 'site', 'numbers', 'format', 'count', 'made'] as const;
export type BatchOrder = (typeof BATCH_ORDERS)[number];

const code = { siteId: id, format: formatId, facility: whole.optional(), extra: extraFields.optional() };

const allocation = {
  ...code,
  count: z.int().min(1).max(MAX_BATCH_SIZE),
  mode: z.enum(ALLOCATION_MODES).default('forward'),
  start: whole.optional(),
  numbering: z.enum(NUMBERINGS).default('matching'),
  printedStart: whole.max(10n ** 20n).optional(),
  technology: z.enum(TECHNOLOGIES).default(DEFAULT_TECHNOLOGY),
  name: words(80).default(''),
  /** Adds the code to the site if it lacks it. */
  newCode: z.boolean().default(false),
  acceptUnconfirmed: z.boolean().default(false),
};

export const batchCalls = {
  'batches.preview': call('issuer', allocation).returns<AllocationPreview>(),
  'batches.allocate': job('issuer', allocation).returns<{ batch: Batch; warnings: string[] }>(),
  'batches.register': job('administrator', { ...code, range, holder: holder.optional() }).returns<{
    batch: Batch;
    conflicts: Conflict[];
  }>(),
  'batches.list': call('verifier', {
    search: words(80).optional(),
    origin: z.enum(['allocated', 'imported', 'registered']).optional(),
    active: z.boolean().optional(),
    before: id.optional(),
    /** A sorted list is paged by `from`, and not by `before`. */
    sort: z.enum(BATCH_ORDERS).optional(),
    descending: z.boolean().optional(),
    from: z.int().min(0).optional(),
    limit: id.optional(),
  }).returns<BatchProgress[]>(),
  'batches.get': call('verifier', { id }).returns<BatchProgress>(),
  'batches.cancel': job('administrator', { id }).returns<void>(),
  'batches.release': call('administrator', { id }).returns<void>(),
  'batches.order': call('issuer', { id, supplier: words(120).min(1), orderNumber: words(80) }).returns<void>(),
  /** Only on the user's word that no supplier has the order. */
  'batches.takeBackOrder': call('administrator', { id, neverSent: z.literal(true) }).returns<void>(),
  'batches.crossReference': job('issuer', { id, file }).returns<{ updated: number }>(),
  'batches.handOut': job('issuer', { id, people: z.array(holder).min(1).max(100_000) }).returns<{ issued: number }>(),
};
