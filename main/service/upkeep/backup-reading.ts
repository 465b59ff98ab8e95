import { writeFileSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';
import type { SignIn } from '#core/contract/lock';
import { Failure, messageOf, refuse } from '#core/failure';
import { noContents, readContents, type Contents } from '#db/contents';
import { keyIdIn, keyIdOf, type DataKey } from '#db/engines/cipher';
import { Registry } from '#db/registry';
import type { Context } from '../runtime/context.ts';
import { withScratchFile } from '../runtime/disk.ts';
import { accessBy, keysOf, signInTo, type Access } from '../runtime/lock/access.ts';
import { trailerIn } from '../runtime/lock/lock-files.ts';
import { bareLock, parseLock } from '../runtime/lock/lock.ts';
import { findProblems } from './integrity.ts';
import { factOf } from './recovery/history.ts';

export interface OpenedBackup {
  contents: Contents;
  /** Set if it is locked under a key that the open registry does not know. */
  access: Access | null;
}

const unusable = (why: string): never =>
  refuse(`This backup cannot be restored, and nothing was changed. ${why} Choose another backup.`);

/** Opening also brings an older backup up to this version. */
function readBackup(bytes: Uint8Array, key: DataKey | null, { workspace, progress }: Context): Promise<Contents> {
  return withScratchFile(workspace.options.dataFolder, async (path) => {
    writeFileSync(path, bytes);
    const [problem, contents] = await Registry.using(path, { key }, async (backup) => {
      const [found] = Object.values(await findProblems(backup, progress)).flat();
      return [found, found ? noContents() : await readContents(backup.read, () => progress(0, 0))] as const;
    }).catch((error: unknown) => {
      if (error instanceof Failure && (error.code === 'cancelled' || error.code === 'storage')) throw error;
      return unusable(
        /newer/.test(messageOf(error))
          ? 'It was written by a newer Sitecode.'
          : 'It is damaged, or is not a Sitecode backup.',
      );
    });
    if (problem) unusable(problem.replace(path, 'in it'));
    return contents.event.length > 0 ? contents : unusable('It holds an empty registry.');
  });
}

export async function openBackup(
  bytes: Uint8Array,
  signIn: SignIn | undefined,
  context: Context,
): Promise<OpenedBackup> {
  const keyId = keyIdIn(bytes);
  const known = keysOf(context.workspace.keyring.access).find((key) => keyIdOf(key) === keyId);
  if (keyId === null || known) return { contents: await readBackup(bytes, known ?? null, context), access: null };

  // Only the main thread can take on the backup's lock, and it runs again what fails as locked here.
  if (!signIn || !isMainThread)
    throw new Failure(
      'locked',
      'This backup is locked. Give an administrator’s name and passphrase from when it was made, or its recovery key.',
    );
  const trailer = trailerIn(bytes);
  const access = await signInTo(trailer?.keyId === keyId ? trailer : bareLock(keyId), signIn, 'this backup');
  if (access.role !== 'administrator')
    throw new Failure('locked', `Only an administrator may restore this backup, and ${access.operator} was not one.`);
  const contents = await readBackup(bytes, access.key, context);
  const inside = parseLock(factOf(contents, 'lock') ?? '');
  return { contents, access: (inside && accessBy(access, inside)) ?? access };
}
