import { z } from 'zod';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { Card } from '../model.ts';
import type { NamedFile } from '../report.ts';
import { call, id, job, words } from './call.ts';

const key = z.string().max(2000);

export const conflictCalls = {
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
