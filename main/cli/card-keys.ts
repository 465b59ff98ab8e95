import { refuse } from '#core/failure';
import { ask, newPassphrase, secretIn } from './secrets.ts';
import type { Session } from './session.ts';

const VARIABLE = 'SITECODE_KEYS_PASSPHRASE_FILE';

async function passphraseIfAny(): Promise<string | null> {
  const file = process.env[VARIABLE];
  return file ? secretIn(file) : ask('Passphrase of the card keys: ', 'hidden');
}

export const keysPassphrase = async (): Promise<string> =>
  (await passphraseIfAny()) ||
  refuse(`The card keys are locked. Name a file that holds their passphrase in ${VARIABLE}.`);

export const newKeysPassphrase = (): Promise<string> => newPassphrase(process.env[VARIABLE], VARIABLE);

/** A reader still gives serial numbers and access bits without the keys, so having no passphrase only warns. */
export async function unlockForReading(session: Session): Promise<void> {
  if (!(await session.call('keys.list', {})).some(({ access }) => access === 'locked')) return;
  const passphrase = await passphraseIfAny();
  if (passphrase) await session.call('keys.unlock', { passphrase });
  else session.warn([`The card keys are locked, so no DESFire card can be checked. See ${VARIABLE}.`]);
}
