import { z } from 'zod';
import { cardLayoutSchema, hexText } from './layout.ts';

export const KEY_NAMES = {
  cardMaster: 'Card master key',
  applicationMaster: 'Application master key',
  read: 'Read key',
} as const;
export type KeyName = keyof typeof KEY_NAMES;
export const KEY_IDS = Object.keys(KEY_NAMES) as KeyName[];

export const DEMO_PASSPHRASE = 'demo passphrase';
export const LARGEST_KEY_FILE = 2 ** 20;
export const CHECK_VALUE_METHOD = 'the first five bytes of the key’s AES-CMAC over sixteen zero bytes';

/** A key, or two custodians' shares of it one after the other. */
export const keyText = hexText(/^([\dA-F]{32}){1,2}$/, 'must be 32 hex digits, or two shares of 32');

const checkValue = z.string().regex(/^[\dA-F]{10}$/);

/** All that may be known of a site's keys without knowing them. */
export const keySetSchema = z.object({
  uid: z.uuid(),
  /** Cards carry it beside each key, where 0 means the factory's. */
  version: z.int().min(1).max(255),
  layout: cardLayoutSchema,
  checks: z.object({ cardMaster: checkValue, applicationMaster: checkValue, read: checkValue }),
});

export interface KeySet extends z.infer<typeof keySetSchema> {
  /** Null if its site has been removed. */
  siteId: number | null;
  createdAt: string;
  /** When a backup of it was last read back. No card is issued before that. */
  backedUpAt: string | null;
}

/** What this desk can do with a key set. A checking station has only the read key. */
export type KeyAccess = 'absent' | 'locked' | 'reads' | 'issues';
