import { labelOf } from '#core/notations/reading';
import type { Scan, Verdict } from '#core/desk/verdict';
import type { Tone } from '../../api/feedback.ts';

const DOUBTFUL: Verdict[] = ['repeat', 'ambiguous', 'unreadable', 'wrong-batch', 'wrong-site'];

export const toneOf = (verdict: Verdict): Tone =>
  verdict === 'ok' ? 'success' : DOUBTFUL.includes(verdict) ? 'warning' : 'error';

export function scanLabel({ card, reading, input }: Scan): string {
  return card ? labelOf(card) : reading ? labelOf(reading.fields) : input;
}
