import type { SignIn } from '#core/contract/lock';
import { Failure } from '#core/failure';
import type { Role } from '#core/lock/roles';
import { keyIdOf, type DataKey } from '#db/engines/cipher';
import { isSameName, NEW_ROSTER, openSlot, rosterOf, slotOf, type Lock, type Roster } from './lock.ts';
import { readRecoveryKey } from './recovery-key.ts';

/** What somebody proved by signing in. */
export interface Proof {
  key: DataKey;
  operator: string;
  /** The salt of the slot that their passphrase opened, or null for the recovery key. */
  slot: string | null;
}

export interface Access extends Proof {
  lock: Lock;
  roster: Roster;
  role: Role;
}

/** Null if that operator has since been removed or given another passphrase. */
export function accessBy({ key, operator, slot }: Proof, lock: Lock): Access | null {
  if (keyIdOf(key) !== lock.keyId) return null;
  const roster = rosterOf(lock, key);
  if (slot === null) return { key, operator, slot, lock, roster: roster ?? NEW_ROSTER, role: 'administrator' };
  const listed = roster?.operators.find(({ name }) => isSameName(name, operator));
  return roster && listed && slotOf(lock, operator)?.salt === slot
    ? { key, operator: listed.name, slot, lock, roster, role: listed.role }
    : null;
}

/** `what` is the locked thing, as in “this backup”. */
export async function signInTo(lock: Lock, { operator, passphrase }: SignIn, what: string): Promise<Access> {
  const recoveryKey = readRecoveryKey(passphrase);
  const recovered = recoveryKey instanceof Uint8Array && accessBy({ key: recoveryKey, operator, slot: null }, lock);
  if (recovered) return recovered;
  const slot = slotOf(lock, operator);
  const key = slot && (await openSlot(slot, passphrase));
  const access = key && accessBy({ key, operator, slot: slot.salt }, lock);
  if (access) return access;

  const why = (): string => {
    if (recoveryKey === 'mistyped') return 'The recovery key is mistyped. Check each group against the sheet.';
    if (recoveryKey)
      return `That recovery key is not the one for ${what}. Look for the sheet that is marked ${sheetMark(lock.keyId)}.`;
    if (key || lock.slots.length === 0)
      return `The passphrases of ${what} are lost or damaged. Give the recovery key in a passphrase’s place.`;
    if (!operator) return 'A passphrase needs its operator’s name too. Only the recovery key works alone.';
    return `That name and passphrase do not unlock ${what}. Check both, or use the recovery key.`;
  };
  throw new Failure('locked', why());
}

/** Tells recovery sheets apart, and gives nothing away. */
export const sheetMark = (keyId: string): string => keyId.slice(0, 6).toUpperCase();

/** The present key, and those that it has replaced. */
export const keysOf = (access: Access | null): DataKey[] =>
  access ? [access.key, ...access.roster.earlierKeys.map((key) => Buffer.from(key, 'hex'))] : [];
