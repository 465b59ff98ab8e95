import { counted } from '../text.ts';

export const NO_HANDS_FREE =
  'Hands-free programming needs an encoder that can tell a blank from no card, such as a Proxmark3. With this one, press a key for each card.';

const RECENT_CARDS = 10;

/**
 * Cards a minute and the time left, from the moments in milliseconds at which cards were finished.
 * It goes by the middle one of the recent gaps, so that a pause does not count. Null until there is a gap.
 */
export function paceText(finishedAt: readonly number[], left: number): string | null {
  const recent = finishedAt.slice(-RECENT_CARDS);
  const gaps = recent
    .slice(1)
    .map((at, index) => at - (recent[index] ?? 0))
    .sort((shorter, longer) => shorter - longer);
  const gap = gaps[(gaps.length - 1) >> 1];
  if (!gap) return null;
  const rate = `${counted(Math.max(1, Math.round(60_000 / gap)), 'card')} a minute`;
  return left > 0 ? `${rate}, ${durationText((left * gap) / 60_000)} left` : rate;
}

function durationText(minutes: number): string {
  if (minutes < 1) return 'under a minute';
  const whole = Math.round(minutes);
  return `about ${whole < 120 ? counted(whole, 'minute') : counted(Math.round(whole / 60), 'hour')}`;
}
