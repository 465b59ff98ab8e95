import { unique } from '../collections.ts';
import { folded } from '../text.ts';

const WIDEST_PADDED = 10;

/** A spreadsheet drops an id's leading zeros. */
export const idKey = (employeeId: string): string => folded(employeeId).replace(/^0+(?=.)/, '');

/** The usual ways to write one id, so that an index of the ids as they were written can find it. */
export function spellingsOf(employeeId: string): string[] {
  const key = idKey(employeeId);
  const zeros = /^\d+$/.test(key) ? Math.max(0, WIDEST_PADDED - key.length) : 0;
  const padded = Array.from({ length: zeros }, (_, index) => '0'.repeat(index + 1) + key);
  return unique([employeeId, key, key.toUpperCase(), ...padded]);
}
