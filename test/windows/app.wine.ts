import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Antenna, Chip } from '#main/drivers/antenna';
import { assertOwnContents } from '../support/packing.ts';
import { inspectPdf } from '../support/pdf.ts';
import { plainPng } from '../support/pictures.ts';
import { deviceOnPty, ptyPair } from '../support/pty.ts';
import { ROOT } from '../support/tools.ts';
import { APP, INSTALLED, NODE, officeFolder, onLinux, onWindows, plugIn, wine } from './wine.ts';

const CLI = `${APP}\\out\\main\\cli.js`;

/** The packed command line, in a folder of its own. */
function desk() {
  const cwd = officeFolder();
  const env: Record<string, string> = { SITECODE_HOME: cwd, SITECODE_REGISTRY: `${cwd}\\Cartes d’accès.sitecode` };
  const file = (name: string) => join(onLinux(cwd), name);
  /** A word with spaces stands in double quotes. */
  const run = (command: string, input?: string) =>
    wine([NODE, CLI, ...(command.match(/(?<=")[^" ][^"]*(?=")|[^" ]+/g) ?? []), '--json'], { cwd, env, input });
  async function lines(command: string, input?: string) {
    const { code, stdout, stderr } = await run(command, input);
    expect(code, `${command}: ${stderr}`).toBe(0);
    return stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line) as Record<string, unknown>] : []));
  }
  return { cwd, env, file, run, lines };
}

async function runOnDouble(script: string, env = {}) {
  const cwd = officeFolder();
  const { stdout, stderr } = await wine([NODE, onWindows(join(ROOT, 'test/support', script)), APP], {
    cwd,
    env: { SITECODE_HOME: cwd, ...env },
  });
  expect(stdout, stderr).toBe('finished\n');
  return onLinux(cwd);
}

test('the package holds each native module for Windows, and for no other system', () =>
  assertOwnContents(onLinux(`${INSTALLED}\\resources`), 'win32', 'x64'));

test('the desktop app does the main job over a COM port', async () => {
  const { port, farPort, unplug } = await ptyPair();
  onTestFinished(unplug);
  plugIn('COM17', port);
  plugIn('COM18', farPort);
  const home = await runOnDouble('desktop-job.ts', { SITECODE_TEST_CABLE: 'COM17 COM18' });
  expect(inspectPdf(readFileSync(join(home, 'labels.pdf'))).barcodes(1)).toEqual(['45678', '45679', '45680']);
});

test('the desktop app keeps its habits', async () => void (await runOnDouble('desktop-habits.ts')));

test('a locked registry programs cards over a COM port, prints a photo badge, and is restored', async () => {
  const { env, file, run, lines } = desk();
  const antenna = Object.assign(new Antenna(), { feedsBlanks: true });
  antenna.lay(new Chip());
  const { port, unplug } = await deviceOnPty('proxmark3', {}, antenna);
  onTestFinished(unplug);
  plugIn('COM19', port);
  writeFileSync(file('phrase secrète.txt'), 'un très long mot de passe\r\n');
  writeFileSync(file('portrait de Zoë.png'), plainPng([200, 30, 30], 300, 400));

  await lines('site add "Dépôt Nord"');
  const signIn = { SITECODE_OPERATOR: 'Zoë', SITECODE_PASSPHRASE_FILE: 'phrase secrète.txt' };
  Object.assign(env, signIn);
  await lines('lock enable');
  await lines('batch allocate --site "Dépôt Nord" --facility 42 --count 2');
  expect(await lines('batch encode 1 --device proxmark3 --port COM19', '\r\n\r\n')).toMatchObject([
    { event: 'ready' },
    { card: '1', result: 'encoded' },
    { card: '2', result: 'encoded' },
  ]);
  const [person] = await lines('person add "Zoë Müller" --photo "portrait de Zoë.png"');
  await lines(`issue --site "Dépôt Nord" --person ${String(person?.id)}`);
  await lines('print 1 --layout cr80-photo --out "badges créés.pdf"');
  const badges = inspectPdf(readFileSync(file('badges créés.pdf')));
  expect([badges.textOn(1), badges.images()]).toEqual([expect.stringContaining('Zoë Müller'), 1]);

  await lines('backup "copie d’été.sitecode"');
  await lines('batch allocate --site "Dépôt Nord" --count 3');
  await lines('restore "copie d’été.sitecode"');
  expect(await lines('batch allocate --site "Dépôt Nord" --count 1')).toMatchObject([{ first: '6' }]);
  expect(await lines('verify --notation pair 42:1')).toMatchObject([{ verdict: 'ok', holder: 'Zoë Müller' }]);
  await lines('check');

  for (const name of ['Cartes d’accès.sitecode', 'copie d’été.sitecode'])
    expect(readFileSync(file(name), 'utf8')).not.toMatch(/SQLite format|Müller/);
  writeFileSync(file('phrase secrète.txt'), 'un autre mot de passe\r\n');
  expect(await run('cards')).toMatchObject({ code: 2, stdout: '' });
});

test('a registry in a drive’s root opens, and is not overwritten under another spelling', async () => {
  const { env, run, lines } = desk();
  env.SITECODE_REGISTRY = 'C:\\registry.sitecode';
  await lines('site add HQ');
  expect(await run('backup c:\\REGISTRY.sitecode')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the registry itself'),
  });
});

test('a file that is open in Excel is left as it was, and the message says to close it', async () => {
  const { cwd, env, file, lines } = desk();
  await lines('site add HQ');
  writeFileSync(file('cards.csv'), 'yesterday');
  const likeExcel = `
    const UV_FS_O_EXLOCK = 0x10000000;
    require('fs').openSync('cards.csv', UV_FS_O_EXLOCK);
    const command = [process.argv[1], 'export', '--out', 'cards.csv'];
    process.exitCode = require('child_process').spawnSync(process.execPath, command, { stdio: 'inherit' }).status;`;
  expect(await wine([NODE, '--eval', likeExcel, CLI], { cwd, env })).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('close it in the other program'),
  });
  expect(readFileSync(file('cards.csv'), 'utf8')).toBe('yesterday');
});

test('koffi calls into Windows', async () => {
  const ownId = `require('koffi').load('kernel32.dll').func('uint32 GetCurrentProcessId()')() === process.pid`;
  expect(await wine([NODE, '--print', ownId], { cwd: APP })).toMatchObject({ stdout: 'true\n' });
});
