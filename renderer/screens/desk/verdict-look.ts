import { labelOf } from '#core/notations/reading';
import { VERDICT_TITLES, type Scan, type Verdict } from '#core/desk/verdict';
import type { Tone } from '../../api/feedback.ts';

const DOUBTFUL: Verdict[] = ['repeat', 'ambiguous', 'unreadable', 'wrong-batch', 'wrong-site'];

export function toneOf({ verdict, warnings }: Scan): Tone {
  if (verdict === 'ok') return warnings.length > 0 ? 'warning' : 'success';
  return DOUBTFUL.includes(verdict) ? 'warning' : 'error';
}

export const titleOf = ({ verdict, warnings }: Scan): string =>
  verdict === 'ok' && warnings.length > 0 ? 'Take care' : VERDICT_TITLES[verdict];

export function scanLabel({ card, reading, input }: Scan): string {
  return card ? labelOf(card) : reading ? labelOf(reading.fields) : input;
}
