import { canMark, isDead, whyNotMarked, type CardState } from '#core/cards/states';
import { chunked } from '#core/collections';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { hasLeft } from '#core/people/person';
import { changeCards, type CardPatch } from '#db/queries/card-changes';
import { collidingCards } from '#db/queries/cards';
import { holdersById } from '#db/queries/holders';
import type { Db } from '#db/schema';
import type { Change } from '../runtime/context.ts';
import { notingDoorWork } from './door-work.ts';

export interface CardChange {
  card: Card;
  patch: CardPatch;
  action: string;
  /** Comes before the card's number in the history. */
  summary: string;
  note?: string;
}

/**
 * A card that can open doors as another is not given to anyone, or brought back, until somebody has acknowledged that.
 * Asked after the change, because bringing a card back can reopen a conflict that was settled.
 */
async function assertClear(db: Db, changes: readonly CardChange[]): Promise<void> {
  const inUse = changes.filter(({ patch }) => patch.state === 'issued' || patch.reinstated).map(({ card }) => card.id);
  const [colliding] = await collidingCards(db, inUse, 'issuing');
  if (colliding)
    refuse(
      `Card ${labelOf(colliding)} can open doors as another card. Choose a different one, or settle or acknowledge it under Conflicts first.`,
    );
}

/** Somebody on their last day can still borrow a card for that day. */
async function assertMayHold(db: Db, changes: readonly CardChange[]): Promise<void> {
  const given = changes.filter(({ patch, action }) => patch.state === 'issued' || action === 'extended');
  const byHolder = Map.groupBy(given, ({ card, patch }) => patch.holder_id ?? card.holderId ?? 0);
  for (const person of await holdersById(db, [...byHolder.keys()])) {
    if (person.name === '') refuse('That person has been erased, and cannot be given a card. Add them again first.');
    const outstays = ({ patch }: CardChange): boolean => !patch.due_on || patch.due_on > person.leavesOn;
    if (hasLeft(person) && byHolder.get(person.id)?.some(outstays))
      refuse(`${person.name} left on ${person.leavesOn}. If they are back, clear their leaving date first.`);
  }
}

/** Every decision about a card ends here, so this is where it is guarded. It also writes the history and the to-do list. */
export async function applyCardChanges({ db, record }: Change, changes: readonly CardChange[]): Promise<void> {
  await assertMayHold(db, changes);
  await notingDoorWork(db, changes, () =>
    changeCards(
      db,
      changes.map(({ card, patch }) => [card.id, patch]),
    ),
  );
  await assertClear(db, changes);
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

/** Marks the ending of a number that may be on no card, which must never come back as a good one. */
export const REVOKED_UNREAD = 'Revoked, never having been read';

/** A change of state that a person decides on, refused unless the states allow it. */
export function decision(card: Card, state: CardState, holderId: number | null = null, note = ''): CardChange {
  if (!canMark(card.state, state)) refuse(`Card ${labelOf(card)} ${whyNotMarked(card.state, state)}`);
  if (state === 'issued' && holderId === null) refuse('An issued card needs a holder. Give the person’s name.');
  return {
    card,
    note,
    patch: isDead(state) ? { state } : { state, holder_id: holderId, due_on: null },
    action: state === 'ready' ? 'returned' : state,
    summary:
      state === 'revoked' && !['ready', 'issued', 'lost'].includes(card.state)
        ? REVOKED_UNREAD
        : (DECISIONS[state] ?? state),
  };
}

/** With a last day it is a loan. */
export function giving(card: Card, holderId: number, until: string | null): CardChange {
  const change = decision(card, 'issued', holderId);
  return until ? { ...change, patch: { ...change.patch, due_on: until }, summary: `Lent until ${until}` } : change;
}

/** The replacement of a loan is due on the same day. */
export function replacing(card: Card, replacement: Card): CardChange[] {
  if (card.holderId === null)
    refuse(`Card ${labelOf(card)} has no holder to give a replacement to. Revoke it instead.`);
  if (card.replacedBy) refuse(`Card ${labelOf(card)} has already been replaced. Replace its replacement instead.`);
  if (replacement.siteId !== card.siteId)
    refuse(`Card ${labelOf(replacement)} belongs to ${replacement.site}. Choose a ready card of ${card.site}.`);
  return [
    giving(replacement, card.holderId, card.dueOn),
    {
      card,
      patch: { replaced_by: replacement.id },
      action: 'replaced',
      summary: `Replaced by ${labelOf(replacement)}`,
    },
  ];
}

export const COLLECTED = 'Recorded as collected and destroyed';

export function destroyCards(change: Change, cards: readonly Card[], summary: string, note = ''): Promise<void> {
  return applyCardChanges(
    change,
    cards.map((card) => ({ card, patch: { state: 'revoked', destroyed: 1 }, action: 'destroyed', summary, note })),
  );
}
