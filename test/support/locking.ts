import { hash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { groupsToTypeBack } from '#core/lock/passphrase';
import { makeLock, NEW_ROSTER } from '#main/service/runtime/lock/lock';
import type { Service } from '#main/service/service';

const [operator, salt] = ['Tester', 'salt'];
export const TEST_KEY = Buffer.alloc(32, 7);

/** Only a keychain opens this one, which spares each test half a second of scrypt. */
export const TEST_LOCK = makeLock(
  TEST_KEY,
  1,
  [{ salt, owner: hash('sha256', 'salt tester', 'base64url'), wrappedKey: '' }],
  {
    ...NEW_ROSTER,
    operators: [{ name: operator, role: 'administrator' }],
  },
);
export const testKeychain = () =>
  new Map([[`lock ${TEST_LOCK.keyId}`, JSON.stringify({ key: TEST_KEY.toString('hex'), operator, slot: salt })]]);

export const ADMINISTRATOR = { operator: 'Ottoline Marsh', passphrase: 'plum ladder quiet fjörd' };

/** Gives the recovery key. */
export async function lockUp(
  service: Service,
  name: 'lock.enable' | 'lock.changeKey' = 'lock.enable',
  who = ADMINISTRATOR,
) {
  const { recoveryKey } = await service.call('lock.prepare', {});
  await service.call(name, { ...who, typedBack: groupsToTypeBack(recoveryKey) });
  return recoveryKey;
}

export const filesIn = (...folders: string[]) =>
  folders
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
    .filter((path) => statSync(path).isFile());

export const filesHolding = (pattern: RegExp, ...folders: string[]) =>
  filesIn(...folders).filter((path) => pattern.test(readFileSync(path, 'latin1')));
