import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import SqlCipher from '@signalapp/sqlcipher';
import { describe, expect, test } from 'vitest';
import { present } from '#core/collections';
import { Desk, ENGINES, newLocation, type EngineName } from '../support/desk.ts';
import { fixturePath, scratchFolder } from '../support/files.ts';
import { ADMINISTRATOR, filesHolding, filesIn, lockUp } from '../support/locking.ts';
import { spoil, spoilPage } from '../support/mishaps.ts';
import { inspectPdf } from '../support/pdf.ts';
import { which } from '../support/tools.ts';

const SECRETS = /Xanthippe|Quillon|Ottoline|Harbourside|SQLite format/i;
const CARDS = ['42:1 issued Xanthippe', '42:2 ready', '42:3 ready'];

async function inUse(engine: EngineName = 'sqlite') {
  const desk = await Desk.open(engine);
  await desk.register(await desk.site('Harbourside'), 42n, 1n, 3n);
  await desk.mark('42:1', 'issued', 'Xanthippe');
  const { address: location, options } = desk.workspace;
  const folders = [options.dataFolder, ...(engine === 'postgres' ? [] : [dirname(location)])];
  const reopen = () => Desk.open(engine, { location, dataFolder: options.dataFolder });
  return { desk, location, folders, reopen };
}

describe.each(ENGINES.filter((engine) => engine !== 'locked'))('locking on %s', (engine) => {
  test('a day’s work leaves no name in any file, and taking the lock off gives them all back', async () => {
    const { desk, location, folders, reopen } = await inUse(engine);
    const second = scratchFolder();
    await desk.call('backups.keepSecondCopy', { folder: second });
    await desk.call('backups.daily', {});
    const plainBackup = await desk.call('backups.export', {});
    await desk.call('backups.restore', { backup: plainBackup });
    const { backupFolder } = desk.workspace;
    copyFileSync(
      fixturePath('registries/version-1.sitecode'),
      join(backupFolder, '2020-01-01T000000.000Z-daily.sitecode'),
    );
    const torn = join(backupFolder, '2020-01-02T000000.000Z-daily.sitecode');
    writeFileSync(torn, plainBackup.bytes.subarray(0, -40_000));
    mkdirSync(`${backupFolder}-until-2020`);
    for (const path of [`${backupFolder}-until-2020/old.sitecode`, join(backupFolder, 'unfinished-1')])
      writeFileSync(path, plainBackup.bytes);
    if (engine === 'sqlite') writeFileSync(`${location}.damaged-2020`, plainBackup.bytes.subarray(16_384));
    const everywhere = [...folders, second];
    const readable = filesHolding(SECRETS, ...everywhere).filter((path) => !/-wal$|unfinished/.test(path));
    expect(readable.length).toBeGreaterThan(5);

    await lockUp(desk);
    await desk.import(1, 'FC,Card,Name\n7,1,Quillon');
    await desk.call('backups.restore', { backup: plainBackup });
    await desk.call('backups.restore', { backup: { name: '2020-01-01T000000.000Z-daily.sitecode' } });
    writeFileSync(join(second, 'taken-away'), (await desk.call('backups.export', {})).bytes);
    expect(filesHolding(SECRETS, ...everywhere)).toEqual([]);
    expect((await desk.call('audit.page', {}))[0]).toMatchObject({ operator: 'Ottoline Marsh' });
    await desk.close();

    const later = await reopen();
    await expect(later.cards()).rejects.toMatchObject({ code: 'locked' });
    expect(await later.call('registry.status', {})).toMatchObject({ standing: null, failure: { code: 'locked' } });
    await later.call('lock.unlock', { ...ADMINISTRATOR, operator: 'ottoline  MARSH' });
    expect(await later.call('lock.disable', {})).toEqual({ warnings: [] });
    await later.close();
    expect(filesHolding(SECRETS, ...everywhere)).toEqual(expect.arrayContaining(readable));
    expect(readFileSync(torn).equals(plainBackup.bytes.subarray(0, -40_000))).toBe(true);
    const plain = await reopen();
    expect([await plain.problems(), await plain.states()]).toEqual([[], expect.arrayContaining(CARDS)]);
  });

  test('a backup and its recovery key are enough on another computer, which is then locked too', async () => {
    const { desk } = await inUse();
    const passphrase = (await lockUp(desk)).toLowerCase().replaceAll('-', ' ').replaceAll('0', 'o');
    const backup = await desk.call('backups.export', {});
    const jobWorker = new URL('../../main/service/job-worker.ts', import.meta.url);
    const other = await Desk.open(engine, { jobWorker });
    await expect(other.call('backups.preview', { backup })).rejects.toMatchObject({ code: 'locked' });
    await other.call('backups.restore', { backup, signIn: { passphrase } });
    await other.call('backups.daily', {});
    const { address, options } = other.workspace;
    expect(filesHolding(SECRETS, options.dataFolder, ...(engine === 'sqlite' ? [dirname(address)] : []))).toEqual([]);
    await other.call('lock.now', {});
    await expect(other.states()).rejects.toMatchObject({ code: 'locked' });
    await other.call('lock.unlock', ADMINISTRATOR);
    expect([await other.problems(), await other.states()]).toEqual([[], CARDS]);
  });
});

test('an independent SQLCipher opens a backup by following the recovery sheet', async ({ skip }) => {
  skip(!which('pdftotext'), 'poppler-utils is not installed');
  const { desk } = await inUse();
  await lockUp(desk);
  const path = join(scratchFolder(), 'copy.sitecode');
  writeFileSync(path, (await desk.call('backups.export', {})).bytes);
  const sheet = inspectPdf((await desk.call('lock.sheet', { key: 'present' })).bytes).text();
  const database = new SqlCipher(path);
  expect(() => database.prepare('select * from card')).toThrow(/not a database/);
  database.close();
  const keyed = new SqlCipher(path);
  keyed.exec(present(sheet.match(/PRAGMA .*;/g)).join(''));
  expect(keyed.prepare('select name from holder').all()).toEqual([{ name: 'Xanthippe' }]);
  keyed.close();
});

test('nothing is encrypted until the sheet is typed back, or while another program has the file open', async () => {
  const { desk, location, reopen } = await inUse();
  await desk.call('backups.daily', {});
  const before = filesIn(desk.workspace.backupFolder).map((path) => readFileSync(path, 'latin1'));
  await desk.call('lock.prepare', {});
  await expect(desk.call('lock.enable', { ...ADMINISTRATOR, typedBack: ['0', '0'] })).rejects.toThrow(/not group 3/);
  await (await reopen()).cards();
  await expect(lockUp(desk)).rejects.toThrow(/has the registry open/);
  expect(filesIn(desk.workspace.backupFolder).map((path) => readFileSync(path, 'latin1'))).toEqual(before);
  expect([await desk.states(), filesIn(dirname(location)).filter((path) => /keys|unfinished/.test(path))]).toEqual([
    CARDS,
    [],
  ]);
});

test('each wrong secret is told apart, and none is taken for damage', async () => {
  const { desk, location, reopen } = await inUse();
  const recoveryKey = await lockUp(desk);
  const { recoveryKey: another } = await desk.call('lock.prepare', {});
  await desk.close();
  const later = await reopen();
  const unlock = (passphrase: string, operator = '') => later.call('lock.unlock', { operator, passphrase });
  await expect(unlock('wrong passphrase', ADMINISTRATOR.operator)).rejects.toThrow(/do not unlock/);
  await expect(unlock(ADMINISTRATOR.passphrase)).rejects.toThrow(/needs its operator’s name/);
  await expect(unlock(recoveryKey.slice(1))).rejects.toThrow(/mistyped/);
  await expect(unlock(another)).rejects.toThrow(/not the one/);

  rmSync(`${location}.keys`);
  await expect(unlock(ADMINISTRATOR.passphrase, ADMINISTRATOR.operator)).rejects.toThrow(/Give the recovery key/);
  await unlock(recoveryKey);
  await later.call('backups.daily', {});
  await later.site('Annex');
  expect((await later.call('audit.page', {}))[0]?.operator).toBe('somebody (recovery key)');
  // The key file has come back from the registry, and a backup can stand in for it.
  await unlock(ADMINISTRATOR.passphrase.normalize('NFD'), ADMINISTRATOR.operator);
  writeFileSync(`${location}.keys`, '{ torn');
  await unlock(ADMINISTRATOR.passphrase, ADMINISTRATOR.operator);
  expect(await later.states()).toEqual(CARDS);
});

test('after the key changes, only the new one opens the registry and its backups, and older backups still restore', async () => {
  const { desk, folders } = await inUse('locked');
  await desk.call('backups.daily', {});
  const first = await lockUp(desk, 'lock.changeKey');
  const takenAway = await desk.call('backups.export', {});
  const second = await lockUp(desk, 'lock.changeKey');
  expect(await desk.call('operators.list', {})).toMatchObject([
    { hasPassphrase: true },
    { name: 'Tester', hasPassphrase: false },
  ]);
  await expect(desk.call('lock.unlock', { passphrase: first })).rejects.toThrow(/not the one/);
  await desk.call('lock.unlock', { passphrase: second });
  const daily = { name: 'daily', bytes: readFileSync(present(filesIn(desk.workspace.backupFolder)[0])) };
  await (await Desk.open('sqlite')).call('backups.preview', { backup: daily, signIn: { passphrase: second } });
  await desk.call('backups.restore', { backup: takenAway });
  expect([await desk.states(), filesHolding(SECRETS, ...folders)]).toEqual([CARDS, []]);
});

test.each([
  ['its first page', (path: string) => spoilPage(path, 1)],
  ['a page of the log', (path: string) => spoil(path, 'event')],
])('a locked registry that has lost %s is recovered, and stays locked', async (_what, damage) => {
  const { desk, location, folders, reopen } = await inUse('locked');
  const backup = await desk.call('backups.export', {});
  await desk.import(1, 'FC,Card,Name\n7,1,Quillon');
  await desk.close();
  damage(location);
  const later = await reopen();
  await later.call('backups.restore', { backup });
  expect([await later.problems(), await later.states()]).toEqual([
    [],
    expect.arrayContaining([...CARDS, '7:1 issued Quillon']),
  ]);
  expect(filesHolding(SECRETS, ...folders)).toEqual([]);
});

test.each(ENGINES.filter((engine) => engine !== 'locked'))('the lock moves with the registry to %s', async (engine) => {
  const { desk } = await inUse('locked');
  const location = await newLocation(engine);
  await desk.call('registry.move', { location });
  const stranger = await Desk.open(engine, { location, vault: new Map() });
  await expect(stranger.states()).rejects.toMatchObject({ code: 'locked' });
  await desk.call('registry.open', { location });
  expect(await desk.states()).toEqual(CARDS);
});

test('taking the lock off says that the backups on an absent disk still need the sheet', async () => {
  const [desk, disk] = [await Desk.open('sqlite'), scratchFolder()];
  await desk.site('Harbourside');
  await desk.call('backups.keepSecondCopy', { folder: disk });
  await lockUp(desk);
  rmSync(disk, { recursive: true });
  expect((await desk.call('lock.disable', {})).warnings).toEqual([expect.stringMatching(/keep the recovery sheet/)]);
});

test('changing the key removes what a crash left under the old one', async () => {
  const desk = await Desk.open('sqlite');
  await desk.site('Harbourside');
  await lockUp(desk);
  const left = join(dirname(desk.workspace.address), 'unfinished-by-a-crash');
  writeFileSync(left, (await desk.call('backups.export', {})).bytes);
  await lockUp(desk, 'lock.changeKey');
  expect(existsSync(left)).toBe(false);
});
