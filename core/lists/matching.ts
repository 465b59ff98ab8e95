import { ERASED_NAME, type Card } from '../model.ts';
import { isDead, type CardState } from '../cards/states.ts';
import { idKey } from '../people/employee-id.ts';
import { spelling } from '../text.ts';
import { isUnnamed } from './row-holder.ts';
import type { ImportedCard } from './rows.ts';

/** “Pellham, Dov” and “dov pellham” are one name. */
export const nameKey = (name: string): string => spelling(name).replace(/['’.]/g, '').split(/[ ,]+/).sort().join(' ');

/** Null where one side does not say. */
export function sameHolder(row: ImportedCard, card: Pick<Card, 'holder' | 'employeeId'>): boolean | null {
  if (!row.holder || card.holder === null || card.holder === ERASED_NAME) return null;
  if (row.holder.employeeId && card.employeeId) return idKey(row.holder.employeeId) === idKey(card.employeeId);
  if (isUnnamed(row.holder.name) || isUnnamed(card.holder)) return null;
  return row.holder.name === card.holder || nameKey(row.holder.name) === nameKey(card.holder);
}

const withoutLeadingZeros = (text: string): string => text.replace(/^0+(?=.)/, '').toLowerCase();
const sameText = (left: string | null, right: string | null): boolean | null =>
  left && right ? withoutLeadingZeros(left) === withoutLeadingZeros(right) : null;

export type Known = Pick<Card, 'holder' | 'employeeId' | 'printed' | 'orderNumber' | 'state'>;

/** Whether a row is this card of the same site and number, its twin, or cannot be told either way. */
export function compareRow(row: ImportedCard, card: Known): 'same' | 'twin' | 'untold' {
  const signs = [sameHolder(row, card), sameText(row.order, card.orderNumber)];
  const printed = sameText(row.printed, card.printed);
  if (printed === false || signs.includes(false)) return 'twin';
  // Any two boxes that are printed to match agree on the printed number.
  return signs.includes(true) || (printed && withoutLeadingZeros(row.printed ?? '') !== String(row.fields.card))
    ? 'same'
    : 'untold';
}

/** Whether only its holder speaks against the row being this card. A card that has ended is passed to nobody. */
export function mayBeHandedOn(row: ImportedCard, card: Known): boolean {
  if (row.isFormer || card.state !== 'issued' || sameHolder(row, card) !== false) return false;
  return compareRow(row, { ...card, holder: null }) !== 'twin';
}

export function stateOnImport(row: ImportedCard): CardState {
  const { state } = row.status;
  if (state && isDead(state)) return state;
  // A number that the file says is on no card yet is not called good.
  return row.holder ? 'issued' : state === 'allocated' ? state : 'ready';
}

/** An import never brings a card back, and never takes one from its holder. */
export function stateAfterUpdate(row: ImportedCard, current: CardState): CardState {
  const next = stateOnImport(row);
  if (isDead(current)) return next === 'revoked' ? next : current;
  return next === 'allocated' ||
    (current === 'issued' && next === 'ready') ||
    (current === 'unconfirmed' && !isDead(next))
    ? current
    : next;
}
