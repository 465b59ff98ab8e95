import { openSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { ReadStream } from 'node:tty';
import type { SignIn } from '#core/contract/lock';
import { Failure, refuse } from '#core/failure';
import { SHORTEST_PASSPHRASE } from '#core/lock/passphrase';
import { savedText } from '#core/text';
import { readInput } from './disk.ts';
import { tell } from './terminal.ts';

/** The terminal itself and not standard input, which `verify` reads. Null where there is none. */
function openTerminal(): ReadStream | null {
  try {
    return process.stderr.isTTY
      ? new ReadStream(openSync(process.platform === 'win32' ? '\\\\.\\CONIN$' : '/dev/tty', 'r+'))
      : null;
  } catch {
    return null;
  }
}

/** Null where there is no terminal to ask at. */
export async function ask(question: string, shown: 'shown' | 'hidden'): Promise<string | null> {
  const input = openTerminal();
  if (!input) return null;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input, output: shown === 'shown' ? process.stderr : nowhere, terminal: true });
  if (shown === 'hidden') process.stderr.write(question);
  try {
    return await new Promise<string>((resolve, reject) => {
      const cancel = (): void => reject(new Failure('cancelled', 'Cancelled. Nothing was changed.'));
      lines.once('close', cancel).question(question).then(resolve, cancel);
    });
  } finally {
    lines.close();
    input.destroy();
    if (shown === 'hidden') tell('');
  }
}

/** The first line of a file. */
export function secretIn(path: string): string {
  const [line] = savedText(readInput(path, 2 ** 20).bytes).split(/[\r\n]/);
  if (line?.includes('\ufffd'))
    refuse(`${path} is not UTF-8 or UTF-16, so its letters cannot be told. Save it as UTF-8.`);
  return line || refuse(`The first line of ${path} is empty. Put the passphrase there.`);
}

export async function operatorName(): Promise<string> {
  return process.env.SITECODE_OPERATOR ?? (await ask('Operator: ', 'shown')) ?? '';
}

export async function askToSignIn(): Promise<SignIn> {
  const { SITECODE_PASSPHRASE_FILE: file, SITECODE_OPERATOR: operator = '' } = process.env;
  if (file) return { operator, passphrase: secretIn(file) };
  const [name, passphrase] = [await operatorName(), await ask('Passphrase or recovery key: ', 'hidden')];
  if (passphrase) return { operator: name, passphrase };
  throw new Failure(
    'locked',
    'This is locked. Name the operator in SITECODE_OPERATOR, and in SITECODE_PASSPHRASE_FILE a file that holds their passphrase or the recovery key.',
  );
}

/** `option` is how a script names the file. */
export async function newPassphrase(file: string | undefined, option: string): Promise<string> {
  const first = file
    ? secretIn(file)
    : ((await ask('New passphrase: ', 'hidden')) ?? refuse(`Name a file that holds the passphrase with ${option}.`));
  // Said now, and not after a recovery key has been written down.
  if (first.length < SHORTEST_PASSPHRASE)
    refuse(`A passphrase needs at least ${SHORTEST_PASSPHRASE} characters, so nothing was changed.`);
  if (!file && first !== (await ask('The same again: ', 'hidden')))
    refuse('The two passphrases differ, so nothing was changed.');
  return first;
}
