import { hash, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { ROLES } from '#core/lock/roles';
import { folded } from '#core/text';
import { keyIdOf, type DataKey } from '#db/engines/cipher';
import { seal, stretched, unseal } from '../sealing.ts';

/** The data key under one operator's passphrase. `owner` is a salted hash, so that the file names nobody. */
const slotSchema = z.object({ salt: z.string(), owner: z.string(), wrappedKey: z.string() });

/** All that it takes to get from a passphrase to the key. It is readable without either. */
export const lockSchema = z.object({
  version: z.literal(1),
  keyId: z.string(),
  /** Rises with each change, so that of two copies the later one is known. */
  serial: z.int(),
  slots: z.array(slotSchema),
  /** The roster, under the data key. */
  sealed: z.string(),
});

const rosterSchema = z.object({
  operators: z.array(z.object({ name: z.string(), role: z.enum(ROLES) })),
  /** In hex. They open the backups that were taken away before the key changed. */
  earlierKeys: z.array(z.string()),
  idleMinutes: z.int().nullable(),
});

export type Slot = z.infer<typeof slotSchema>;
export type Lock = z.infer<typeof lockSchema>;
export type Roster = z.infer<typeof rosterSchema>;

export const NEW_ROSTER: Roster = { operators: [], earlierKeys: [], idleMinutes: 15 };

export const isSameName = (left: string, right: string): boolean => folded(left) === folded(right);

const ownerTag = (salt: string, name: string): string => hash('sha256', `${salt} ${folded(name)}`, 'base64url');

export const slotOf = ({ slots }: Pick<Lock, 'slots'>, name: string): Slot | undefined =>
  slots.find(({ salt, owner }) => owner === ownerTag(salt, name));

export async function newSlot(key: DataKey, name: string, passphrase: string): Promise<Slot> {
  const salt = randomBytes(16).toString('base64url');
  const owner = ownerTag(salt, name);
  return { salt, owner, wrappedKey: seal(await stretched(passphrase, salt), key, owner).toString('base64') };
}

export async function openSlot({ salt, owner, wrappedKey }: Slot, passphrase: string): Promise<DataKey | null> {
  return unseal(await stretched(passphrase, salt), Buffer.from(wrappedKey, 'base64'), owner);
}

const binding = (serial: number, slots: readonly Slot[]): string =>
  [serial, ...slots.map(({ salt, owner, wrappedKey }) => [salt, owner, wrappedKey])].join();

export function makeLock(key: DataKey, serial: number, slots: Slot[], roster: Roster): Lock {
  const sealed = seal(key, Buffer.from(JSON.stringify(roster)), binding(serial, slots)).toString('base64');
  return { version: 1, keyId: keyIdOf(key), serial, slots, sealed };
}

/** Null if any part of the lock was altered by somebody without the key. */
export function rosterOf({ serial, slots, sealed }: Lock, key: DataKey): Roster | null {
  const opened = unseal(key, Buffer.from(sealed, 'base64'), binding(serial, slots));
  return opened && rosterSchema.parse(JSON.parse(opened.toString()));
}

/** All that is known of a locked file whose lock is lost. The recovery key still opens it. */
export const bareLock = (keyId: string): Lock => ({ version: 1, keyId, serial: 0, slots: [], sealed: '' });

export function parseLock(text: string): Lock | null {
  try {
    return lockSchema.parse(JSON.parse(text));
  } catch {
    return null;
  }
}
