import { refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import type { Card } from '#core/model';
import { canMark, isDead, whyNotMarked, type CardState } from '#core/cards/states';
import { changeCards, type CardPatch } from '#db/queries/card-changes';
import { recountConflictsOf } from '#db/queries/conflicts';
import { chunked } from '#core/collections';
import type { Change } from '../runtime/context.ts';

export interface CardChange {
  card: Card;
  patch: CardPatch;
  action: string;
  /** Comes before the card's number in the history. */
  summary: string;
  note?: string;
}

/** Changes cards, writes their history and updates the conflicts that they are part of. */
export async function applyCardChanges({ db, record }: Change, changes: readonly CardChange[]): Promise<void> {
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
  await recountConflictsOf(
    db,
    changes.filter(({ patch }) => patch.destroyed || (patch.state && isDead(patch.state))).map(({ card }) => card.id),
  );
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
