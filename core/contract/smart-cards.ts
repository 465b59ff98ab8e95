import { z } from 'zod';
import type { Conflict } from '../conflicts/conflicts.ts';
import { SHORTEST_PASSPHRASE } from '../lock/passphrase.ts';
import type { Card } from '../model.ts';
import type { NamedFile } from '../report.ts';
import { keyText, type KeyAccess, type KeySet } from '../smart-cards/keys.ts';
import { cardLayoutSchema } from '../smart-cards/layout.ts';
import { serialRuleSchema, serialText, type SerialRule } from '../smart-cards/serials.ts';
import { call, file, id, words } from './call.ts';

export interface KeySetView extends KeySet {
  access: KeyAccess;
  /** A card has it, so its layout can no longer change. */
  inUse: boolean;
}

export interface Enrolment {
  /** In the order given. `known` is a card that was enrolled before, and `matched` one that the site had without a serial number. */
  cards: { serial: string; card: Card; how: 'added' | 'matched' | 'known' }[];
  conflicts: Conflict[];
}

const keySet = z.uuid();
const passphrase = z.string().min(1).max(1000);
const newPassphrase = passphrase.min(SHORTEST_PASSPHRASE);

/** None of these is a job: unlocked keys stay on the main thread. */
export const smartCardCalls = {
  /** The newest first. */
  'keys.list': call('verifier', { siteId: id.optional() }).returns<KeySetView[]>(),
  /** Keys that are not given are drawn at random. Giving all three of a known set brings that set back to this desk. */
  'keys.create': call('administrator', {
    siteId: id,
    passphrase: newPassphrase,
    layout: cardLayoutSchema.partial().default({}),
    cardMaster: keyText.optional(),
    applicationMaster: keyText.optional(),
    read: keyText.optional(),
    /** The site has keys, and its next cards are to get others. */
    newVersion: z.boolean().default(false),
  }).returns<KeySetView>(),
  'keys.setLayout': call('administrator', { keySet, layout: cardLayoutSchema }).returns<KeySetView>(),
  /** The file is under the same passphrase as this desk's own. */
  'keys.backUp': call('administrator', { keySet }).returns<NamedFile>(),
  /** Reads a backup back, or brings its keys to another desk. */
  'keys.import': call('administrator', { siteId: id, file, passphrase }).returns<KeySetView>(),
  /** Unlocks every set on this desk that has this passphrase. With a site, one of them must be its newest. */
  'keys.unlock': call('verifier', { passphrase, siteId: id.optional() }).returns<void>(),
  'keys.lock': call('verifier', {}).returns<void>(),
  // These three let a key out. Each asks for the passphrase again, and is logged.
  'keys.show': call('administrator', { keySet, passphrase }).returns<{ readKey: string }>(),
  'keys.forChecking': call('administrator', { keySet, passphrase, newPassphrase }).returns<NamedFile>(),
  'keys.shares': call('administrator', { keySet, passphrase }).returns<[NamedFile, NamedFile]>(),
  'keys.doorSheet': call('issuer', { keySet }).returns<NamedFile>(),

  /** Waits for one card, and refuses a random serial number. */
  'serials.read': call('verifier', {}).returns<{ serial: string }>(),
  'serials.ofCard': call('verifier', { cardId: id }).returns<{ serial: string; keyVersion: number | null }[]>(),
  'serials.rule': call('verifier', { siteId: id }).returns<SerialRule | null>(),
  'serials.setRule': call('administrator', { siteId: id, rule: serialRuleSchema.nullable() }).returns<{
    conflicts: Conflict[];
    warnings: string[];
  }>(),
  /** `shown` is the number that the access system shows for that card. */
  'serials.learn': call('verifier', { serial: serialText, shown: words(200).min(1) }).returns<SerialRule[]>(),
  'serials.enrol': call('administrator', {
    siteId: id,
    serials: z.array(serialText).min(1).max(1000),
  }).returns<Enrolment>(),
};
