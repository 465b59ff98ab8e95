import { readHeading } from './heading.ts';

/** Whether a row's type of credential is a PIN, a number plate or a fingerprint, and not also a card. */
export function namesNoCard(kind: string): boolean {
  const { has } = readHeading(kind);
  return has('secret', 'notCard') && !has('card', 'fob');
}

/** Whether a note has a number and a word for a card, as “second fob 2002” has. A date is no such number. */
export const namesACard = (note: string): boolean =>
  /(?<![\d./-])\d{3,}(?![./-]?\d)/.test(note) && readHeading(note).has('card', 'fob', 'former');
