import { canMark, isDead, whyNotMarked, type CardState } from '#core/cards/states';
import { chunked } from '#core/collections';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { changeCards, type CardPatch } from '#db/queries/card-changes';
import { collidingCards } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { Change } from '../runtime/context.ts';

export interface CardChange {
  card: Card;
  patch: CardPatch;
  action: string;
  /** Comes before the card's number in the history. */
  summary: string;
  note?: string;
}

/** A card that can open doors as another is not given to anyone, until somebody has acknowledged that. */
async function assertIssuable(db: Db, changes: readonly CardChange[]): Promise<void> {
  const issued = changes.filter(({ patch }) => patch.state === 'issued').map(({ card }) => card.id);
  const [colliding] = await collidingCards(db, issued, 'issuing');
  if (colliding)
    refuse(
      `Card ${labelOf(colliding)} can open doors as another card. Choose a different one, or settle or acknowledge it under Conflicts first.`,
    );
}

/** Every decision about a card ends here, so this is where it is guarded. It also writes the history. */
export async function applyCardChanges({ db, record }: Change, changes: readonly CardChange[]): Promise<void> {
  await assertIssuable(db, changes);
  await changeCards(
    db,
    changes.map(({ card, patch }) => [card.id, patch]),
  );
  for (const chunk of chunked(changes, 2000)) {
    await record(
      ...chunk.map(({ card, patch, action, summary, note }) => ({
        action: `card.${action}`,
        summary: `${summary}: ${card.format} ${labelOf(card)}`,
        cardId: card.id,
        holderId: patch.holder_id ?? card.holderId,
        note,
      })),
    );
  }
}

const DECISIONS: Partial<Record<CardState, string>> = {
  issued: 'Issued',
  ready: 'Returned',
  lost: 'Reported lost',
  revoked: 'Revoked',
  spoiled: 'Spoiled',
};

/** A change of state that a person decides on, refused unless the states allow it. */
export function decision(card: Card, state: CardState, holderId: number | null = null, note = ''): CardChange {
  if (!canMark(card.state, state)) refuse(`Card ${labelOf(card)} ${whyNotMarked(card.state, state)}`);
  if (state === 'issued' && holderId === null) refuse('An issued card needs a holder. Give the person’s name.');
  return {
    card,
    note,
    patch: isDead(state) ? { state } : { state, holder_id: holderId },
    action: state === 'ready' ? 'returned' : state,
    summary: DECISIONS[state] ?? state,
  };
}

export function destroyCards(change: Change, cards: readonly Card[], summary: string, note = ''): Promise<void> {
  return applyCardChanges(
    change,
    cards.map((card) => ({ card, patch: { state: 'revoked', destroyed: 1 }, action: 'destroyed', summary, note })),
  );
}
