import type { Card } from '../model.ts';

export const STORED_TODO_KINDS = ['remove', 'enrol', 'collect'] as const;
export type StoredTodoKind = (typeof STORED_TODO_KINDS)[number];

/** The most urgent first: a card that is not removed still opens doors. */
export const TODO_KINDS = ['remove', 'overdue', 'low-stock', 'enrol', 'collect'] as const;
export type TodoKind = (typeof TODO_KINDS)[number];

export const TODO_TITLES: Record<TodoKind, string> = {
  remove: 'Remove',
  overdue: 'Overdue',
  'low-stock': 'Low stock',
  enrol: 'Enrol',
  collect: 'Collect',
};

export interface Stock {
  ready: number;
  least: number;
  /** Numbers that are on order or waiting to be programmed. */
  coming: number;
  /** The code to reorder. */
  codeId: number | null;
}

export interface TodoItem {
  kind: TodoKind;
  /** Whose doors it is about. For a card that has moved, that may not be the card's site. */
  siteId: number;
  site: string;
  card: Card | null;
  /** Who the doors have it for, or should. A returned card no longer has that holder itself. */
  holder: string | null;
  /** Somebody else, for whom the doors may still have a card that is to be enrolled. */
  former: string | null;
  /** The day on which it arose, or on which a loan was due. */
  since: string | null;
  stock: Stock | null;
}
