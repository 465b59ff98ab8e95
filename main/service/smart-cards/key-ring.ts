import type { KeySetView } from '#core/contract/smart-cards';
import { refuse } from '#core/failure';
import type { KeyAccess, KeySet } from '#core/smart-cards/keys';
import { firstBindingUnder } from '#db/queries/bindings';
import { listKeySets } from '#db/queries/key-sets';
import type { Db } from '#db/schema';
import type { Scheme } from '#main/drivers/desfire/application';
import type { IssuingScheme } from '#main/drivers/desfire/issuing';
import type { DeskContext } from '../desk/context.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { deskKeyFile, type KeyFile } from './key-file.ts';

export const WRONG_PASSPHRASE = 'That is not the passphrase of these card keys. Check it and try again.';

export const KEY_NEEDS = {
  making:
    'This site has no card keys yet. Make them under Sites, at Smart cards in the site’s menu, or with “sitecode keys create”.',
  backup:
    'No backup of this site’s card keys has been read back since they were made or their layout changed. Do that first: lost keys cannot be recovered.',
  bringing: 'This desk does not have this site’s card keys. Import them from their backup.',
  unlocking: 'The card keys are locked. Unlock them with their passphrase.',
} as const;

export function readingScheme({ station }: DeskContext, set: KeySet): Scheme | null {
  const secrets = station.keys.get(set.uid);
  return secrets ? { ...set, read: secrets.read } : null;
}

export function issuingScheme({ station }: DeskContext, set: KeySet): IssuingScheme | null {
  const { read, cardMaster, applicationMaster } = station.keys.get(set.uid) ?? {};
  return read && cardMaster && applicationMaster ? { ...set, read, cardMaster, applicationMaster } : null;
}

export function accessTo(context: DeskContext, set: KeySet): KeyAccess {
  if (context.station.keys.has(set.uid)) return issuingScheme(context, set) ? 'issues' : 'reads';
  return deskKeyFile(context.workspace, set.uid) ? 'locked' : 'absent';
}

/** What keeps this desk from using the keys, or null. */
export function needOf(context: DeskContext, set: KeySet): 'bringing' | 'unlocking' | null {
  return ({ issues: null, locked: 'unlocking', reads: 'bringing', absent: 'bringing' } as const)[
    accessTo(context, set)
  ];
}

export async function viewOf(context: DeskContext, set: KeySet): Promise<KeySetView> {
  return {
    ...set,
    access: accessTo(context, set),
    inUse: (await firstBindingUnder(context.db, set.uid)) !== undefined,
  };
}

export async function getKeySet(db: Db, uid: string): Promise<KeySet & { siteId: number; site: string }> {
  const set =
    (await listKeySets(db)).find((candidate) => candidate.uid === uid) ?? refuse('The registry has no such card keys.');
  const site = (await loadDirectory(db)).site(set.siteId);
  return { ...set, siteId: site.id, site: site.name };
}

export const getDeskFile = ({ workspace }: DeskContext, uid: string): KeyFile =>
  deskKeyFile(workspace, uid) ?? refuse(KEY_NEEDS.bringing);
