import { z } from 'zod';
import { customFormatSchema } from '../formats/custom.ts';
import type { Format } from '../formats/format.ts';
import { MAX_FRAME_BITS } from '../formats/frame.ts';
import type { Explanation } from '../notations/explain.ts';
import type { Card } from '../model.ts';
import { call, formatId, whole } from './call.ts';

export interface ExplainedNumber extends Explanation {
  cards: Card[];
}

const sample = z.object({
  frame: z.object({ bits: z.int().min(1).max(MAX_FRAME_BITS), value: whole }),
  printed: whole.nullable(),
});

export const formatCalls = {
  'formats.list': call('verifier', {}).returns<Format[]>(),
  'formats.explain': call('verifier', { text: z.string().max(1000) }).returns<ExplainedNumber[]>(),
  'formats.save': call('administrator', { format: customFormatSchema }).returns<Format>(),
  'formats.remove': call('administrator', { id: formatId }).returns<void>(),
  'formats.confirm': call('administrator', { id: formatId, samples: z.array(sample).max(200) }).returns<void>(),
};
