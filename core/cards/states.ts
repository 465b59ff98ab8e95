export const CARD_STATES = ['allocated', 'unconfirmed', 'ready', 'issued', 'lost', 'revoked', 'spoiled'] as const;
export type CardState = (typeof CARD_STATES)[number];

export const DEAD_STATES: readonly CardState[] = ['lost', 'revoked', 'spoiled'];
export const isDead = (state: CardState): boolean => DEAD_STATES.includes(state);

/** What a person may decide. No decision takes a new number to `ready`. */
const BY_DECISION: Record<CardState, readonly CardState[]> = {
  allocated: ['revoked'],
  unconfirmed: ['spoiled', 'revoked'],
  ready: ['issued', 'lost', 'revoked'],
  issued: ['ready', 'lost', 'revoked'],
  lost: ['revoked'],
  spoiled: ['revoked'],
  revoked: [],
};

export const canMark = (from: CardState, to: CardState): boolean => BY_DECISION[from].includes(to);

/** Finishes the sentence "Card 42:7 …". */
export function whyNotMarked(from: CardState, to: CardState): string {
  if (from === to)
    return from === 'issued' ? 'is already issued. Return it first, then assign it again.' : `is already ${to}.`;
  if (isDead(from))
    return `is ${from}, and such a number is never used again. Issue another card${from === 'spoiled' ? '' : ', or reinstate this one with a reason'}.`;
  if ((from === 'allocated' || from === 'unconfirmed') && (to === 'ready' || to === 'issued')) {
    return 'has not been read yet. Program it, or scan it in a check of its batch.';
  }
  return `is ${from}, so it cannot become ${to}. It can become ${BY_DECISION[from].join(' or ')}.`;
}

export const REMOVE_REMINDER = 'Remove it from the access system too: until then it still opens doors.';
