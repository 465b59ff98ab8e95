import { FOUND_BY_FACILITY } from '#core/contract/cards';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { call } from '../../api/client.ts';
import { keyboardNotation } from '../../scanning/keyboard-reader.ts';

/**
 * What was typed into a field, by a reader or by hand. If the reader's notation or a printed number names any card,
 * no looser reading counts, so that a card that cannot be used is never swapped for one that can.
 */
export async function cardsNamed(text: string): Promise<{ cards: Card[]; exact: boolean }> {
  const [scan, search] = await Promise.all([
    call('verify.scan', { text, notation: keyboardNotation.value, typed: true }),
    call('cards.search', { text }),
  ]);
  const loose = search.cards.filter(({ why }) => why !== FOUND_BY_FACILITY).map(({ card }) => card);
  const named = [...scan.matches, ...loose.filter((card) => [labelOf(card), card.printed].includes(text))];
  const cards = [...new Map(named.map((card) => [card.id, card])).values()];
  return cards.length > 0 ? { cards, exact: true } : { cards: loose, exact: false };
}

export const standingOf = (card: Card): string =>
  `${labelOf(card)} of ${card.site} is ${card.destroyed ? 'recorded as destroyed' : card.state === 'issued' ? `with ${card.holder}` : card.state}.`;
