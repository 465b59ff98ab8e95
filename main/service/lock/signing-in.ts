import type { LockStatus } from '#core/contract/lock';
import { Failure, refuse } from '#core/failure';
import type { Handlers } from '../runtime/context.ts';
import { signInTo } from '../runtime/lock/access.ts';
import { Locked } from '../runtime/lock/keyring.ts';
import type { Lock } from '../runtime/lock/lock.ts';
import type { Workspace } from '../runtime/workspace.ts';
import { lockStrayCopies } from './relocking.ts';

async function keychainOf({ keyring, vault }: Workspace, lock: Lock | undefined): Promise<LockStatus['keychain']> {
  // Merely asking makes some systems prompt, so a plain registry never does.
  if (!lock || !(await vault.lasts?.())) return 'none';
  return keyring.remembers(lock) ? 'remembers' : 'unused';
}

export const signingInHandlers: Handlers<`lock.${'status' | 'unlock' | 'now' | 'stayAwake' | 'remember'}`> = {
  async 'lock.status'(_input, { workspace, shutter }) {
    const { failure, keyring } = workspace;
    const isClosed = workspace.isLocked || shutter.isClosing;
    const access = isClosed ? null : keyring.access;
    return {
      state: isClosed ? 'closed' : access ? 'open' : 'off',
      role: isClosed ? null : keyring.role,
      operator: isClosed ? null : (keyring.operator ?? null),
      byRecoveryKey: access?.slot === null,
      keychain: await keychainOf(workspace, failure instanceof Locked ? failure.lock : keyring.access?.lock),
      idleMinutes: access?.roster.idleMinutes ?? null,
      serverEnforces: keyring.login?.isEnforced ?? false,
    };
  },

  async 'lock.unlock'({ remember, ...signIn }, context) {
    const { workspace, shutter } = context;
    // Signing in over somebody else is a change of operator.
    await shutter.close();
    const { failure, keyring } = workspace;
    if (!(failure instanceof Locked)) return refuse('This registry is not locked.');
    const access = await signInTo(failure.lock, signIn, 'the registry');
    await workspace.whileClosed(async () => (keyring.access = access));
    if (workspace.isLocked)
      throw new Failure('locked', 'That passphrase has since been changed or removed. Give the present one.');
    if (remember !== undefined) keyring.remember(access, remember && access.slot !== null);
    shutter.stayAwake();
    context.emit({ name: 'registry.changed', data: null });
    return { warnings: await lockStrayCopies(context) };
  },

  'lock.now': (_input, { shutter }) => shutter.close(),

  'lock.stayAwake': async (_input, { shutter }) => shutter.stayAwake(),

  async 'lock.remember'({ remember }, { workspace: { keyring }, emit }) {
    const access = keyring.access ?? refuse('This registry is not locked.');
    if (remember && access.slot === null) refuse('The recovery key is never remembered. Sign in with a passphrase.');
    keyring.remember(access, remember);
    emit({ name: 'registry.changed', data: null });
  },
};
