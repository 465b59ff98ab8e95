import { hash } from 'node:crypto';
import { keyDigits } from '#core/lock/passphrase';
import type { DataKey } from '#db/engines/cipher';

const checkDigits = (key: DataKey): string => hash('sha256', key).slice(0, 4).toUpperCase();

/** The data key itself, so that it needs no other file and no Sitecode: eight groups of hex, then four check digits. */
export function recoveryKeyText(key: DataKey): string {
  const groups = Buffer.from(key).toString('hex').toUpperCase().match(/.{8}/g) ?? [];
  return [...groups, checkDigits(key)].join('-');
}

/** Null for text that is not meant as a recovery key. */
export function readRecoveryKey(typed: string): DataKey | 'mistyped' | null {
  const digits = keyDigits(typed);
  if (!/^[0-9A-Z]{60,72}$/.test(digits)) return null;
  const [, hex, check] = /^([0-9A-F]{64})([0-9A-F]{4})?$/.exec(digits) ?? [];
  const key = hex && Buffer.from(hex, 'hex');
  return key && (!check || check === checkDigits(key)) ? key : 'mistyped';
}
