import { isDead, type CardState } from '../cards/states.ts';
import type { Card } from '../model.ts';

/** Cards that give up their numbers: those of `people` are swapped, `spares` are destroyed, and `astray` must be found. */
export type Part = 'people' | 'spares' | 'astray';

export const partOf = (state: CardState, hasHolder: boolean): Part =>
  state === 'issued' ? 'people' : state === 'lost' || (isDead(state) && hasHolder) ? 'astray' : 'spares';

/**
 * The cards of one colliding number that must go if the side `keep` keeps its own. Where that side's card is
 * destroyed, one that is in use keeps the number instead. If it is only lost, it still keeps the number: it cannot be
 * collected, so its twins have to be.
 */
export function losers(group: readonly Card[], keep: number): Card[] {
  const existing = group.filter((card) => !card.destroyed);
  const chosen = group[keep];
  if (existing.every(({ state }) => isDead(state))) return [];
  const keeper =
    chosen && !chosen.destroyed ? chosen : (existing.find(({ state }) => state === 'issued') ?? existing[0]);
  return existing.filter((card) => card !== keeper);
}
