import { randomBytes } from 'node:crypto';
import { present } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { Relocked } from '#core/contract/lock';
import { refuse } from '#core/failure';
import { GROUPS_TO_TYPE_BACK, groupsToTypeBack, keyDigits } from '#core/lock/passphrase';
import type { NewEvent } from '#db/queries/events';
import type { Context, Handlers } from '../runtime/context.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { accessBy, keysOf, type Access } from '../runtime/lock/access.ts';
import { isSameName, makeLock, NEW_ROSTER, newSlot } from '../runtime/lock/lock.ts';
import { recoveryKeyText } from '../runtime/lock/recovery-key.ts';
import { recoverySheet } from './recovery-sheet.ts';
import { relock } from './relocking.ts';

const NOT_PREPARED = 'No recovery key has been drawn. Start again.';

export const lockedAccess = ({ workspace }: Context): Access =>
  workspace.keyring.access ??
  refuse('This registry is not locked. Lock it first, under Settings or with “sitecode lock enable”.');

/** Other operators stay on the roster, but their passphrases wrapped the old key and cannot wrap this one. */
async function underPreparedKey(input: CheckedInput<'lock.enable'>, { workspace }: Context): Promise<Access> {
  const { operator, passphrase, typedBack } = input;
  const { access, prepared } = workspace.keyring;
  const key = prepared ?? refuse(NOT_PREPARED);
  const wrong = groupsToTypeBack(recoveryKeyText(key)).findIndex(
    (group, place) => group !== keyDigits(typedBack[place] ?? ''),
  );
  if (wrong >= 0)
    refuse(
      `That is not group ${GROUPS_TO_TYPE_BACK[wrong]} of the recovery key, so nothing was changed. Check the sheet.`,
    );
  const roster = access?.roster ?? NEW_ROSTER;
  const slot = await newSlot(key, operator, passphrase);
  const lock = makeLock(key, (access?.lock.serial ?? 0) + 1, [slot], {
    ...roster,
    operators: [
      { name: operator, role: 'administrator' },
      ...roster.operators.filter(({ name }) => !isSameName(name, operator)),
    ],
    earlierKeys: keysOf(access).map((earlier) => Buffer.from(earlier).toString('hex')),
  });
  return present(accessBy({ key, operator, slot: slot.salt }, lock));
}

async function changeLock(context: Context, next: Access | null, event: NewEvent): Promise<Relocked> {
  const { workspace, shutter, emit } = context;
  const { keyring } = workspace;
  if (workspace.options.demo)
    refuse('The demo is thrown away when it closes, so it is not locked. Try this on a real registry.');
  await workspace.assertLive();
  const before = keyring.access;
  const warnings = await relock(context, next, event);
  if (before) keyring.remember(before, false);
  keyring.prepared = null;
  shutter.stayAwake();
  emit({ name: 'registry.changed', data: null });
  return { warnings };
}

export const keyHandlers: Handlers<`lock.${'prepare' | 'sheet' | 'enable' | 'changeKey' | 'disable'}`> = {
  'lock.prepare': async (_input, { workspace }) => ({
    recoveryKey: recoveryKeyText((workspace.keyring.prepared = randomBytes(32))),
  }),

  async 'lock.sheet'({ key: which }, context) {
    const { keyring, location } = context.workspace;
    const key = which === 'present' ? lockedAccess(context).key : keyring.prepared;
    if (!key) return refuse(NOT_PREPARED);
    if (which === 'present')
      await context.write(({ record }) => record({ action: 'lock.sheet', summary: 'Made another recovery sheet' }));
    return deliverReport(context, 'recovery-sheet.pdf', recoverySheet(key, location));
  },

  async 'lock.enable'(input, context) {
    if (context.workspace.keyring.access) refuse('This registry is locked already.');
    const next = await underPreparedKey(input, context);
    return changeLock(context, next, { action: 'lock.enabled', summary: 'Locked the registry' });
  },

  async 'lock.changeKey'(input, context) {
    lockedAccess(context);
    const next = await underPreparedKey(input, context);
    const { warnings } = await changeLock(context, next, { action: 'lock.rekeyed', summary: 'Changed the key' });
    const waiting = next.roster.operators.slice(1).map(({ name }) => `${name} needs a new passphrase.`);
    return { warnings: [...warnings, ...waiting] };
  },

  async 'lock.disable'(_input, context) {
    lockedAccess(context);
    return changeLock(context, null, { action: 'lock.disabled', summary: 'Took the lock off the registry' });
  },
};
