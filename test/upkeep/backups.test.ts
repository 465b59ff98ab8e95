import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { present } from '#core/collections';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { MIGRATIONS } from '#db/migrations/migrate';
import { saveDocument } from '#db/queries/documents';
import { Registry } from '#db/registry';
import { Chip } from '#main/drivers/antenna';
import { backUpInto, listBackups } from '#main/service/runtime/backup-files';
import { pagesIn, spoilPage } from '../support/mishaps.ts';
import { Desk, ENGINES, type EngineName } from '../support/desk.ts';
import { textFile } from '../support/files.ts';

async function backedUp(engine: EngineName) {
  const desk = await Desk.open(engine);
  const site = await desk.site('HQ');
  const batch = await desk.allocate(site, 2);
  await desk.import(site, 'FC,Card,Name\n7,1,Ada Birchall\n7,2,Bram\n7,3,Dov');
  return { desk, site, batch, backup: await desk.call('backups.export', {}) };
}

describe.each(ENGINES)('backups on %s', (engine) => {
  test('going back undoes hand-outs, but frees no number and revives no card or name', async () => {
    const { desk, site, batch, backup } = await backedUp(engine);
    (await desk.plugIn()).lay(new Chip());
    await desk.call('programming.write', { batchId: batch.id });
    await desk.allocate(site, 1);
    await desk.import(await desk.site('Depot'), 'FC,Card,Name\n9,1,Esi');
    await desk.site('A slip');
    await desk.call('holders.erase', { id: (await desk.card('7:1')).holderId ?? 0 });
    await desk.mark('7:2', 'revoked');
    await desk.mark('7:3', 'ready');

    const { savedAs, warning } = await desk.call('backups.restore', { backup });
    expect(await desk.states()).toEqual([
      '42:1 ready',
      '42:2 allocated',
      '42:3 allocated',
      '7:1 issued (name erased)',
      '7:2 revoked Bram',
      '7:3 issued Dov',
      '9:1 issued Esi',
    ]);
    expect([warning, await desk.problems(), (await desk.call('sites.list', {})).sites.length]).toEqual([null, [], 2]);
    expect(await (await Desk.open('sqlite', { location: savedAs ?? '' })).states()).toContain('7:3 ready');
  });

  test('a backup of an unrelated registry is merged, and the clash is flagged', async () => {
    const { backup } = await backedUp(engine);
    const desk = await Desk.open(engine);
    await desk.allocate(await desk.site('Depot'), 1);
    await desk.call('backups.restore', { backup });
    expect([(await desk.cards()).length, (await desk.openConflicts()).length, await desk.problems()]).toEqual([
      6,
      1,
      [],
    ]);
  });

  test('a file that is not a backup is refused', async () => {
    const { desk, backup } = await backedUp(engine);
    for (const file of [
      textFile('not a backup, but long enough to have a header'),
      textFile(''),
      { name: 'cut', bytes: backup.bytes.subarray(0, 40_000) },
    ]) {
      await expect(desk.call('backups.restore', { backup: file })).rejects.toMatchObject({ code: 'refused' });
    }
    expect(await desk.cards()).toHaveLength(5);
  });

  test('one is made a day, and before a migration', async () => {
    const { desk } = await backedUp(engine);
    await desk.call('backups.daily', {});
    await desk.call('backups.daily', {});
    const { backupFolder, address, keyring } = desk.workspace;
    const migrations = [...MIGRATIONS, "update site set name = 'Migrated'"];
    await (
      await Registry.open(address, {
        migrations,
        key: keyring.key,
        beforeUpgrade: (registry) => backUpInto(backupFolder, registry, 'before-upgrade', keyring.access),
      })
    ).close();
    const backups = listBackups(backupFolder);
    expect(backups.map(({ reason }) => reason)).toEqual(['before-upgrade', 'daily']);
    expect(
      (await (await Desk.open('sqlite', { location: join(backupFolder, backups[0]?.name ?? '') })).cards())[0]?.site,
    ).toBe('HQ');
    await expect(Registry.open(address, { key: keyring.key })).rejects.toThrow(/newer Sitecode/);
  });
});

test('a first visit ends with a backup, however short it is', async () => {
  const desk = await Desk.open('sqlite');
  desk.keepWatch();
  await desk.site('HQ');
  await desk.close();
  expect(listBackups(desk.workspace.backupFolder)).toMatchObject([{ reason: 'daily' }]);
});

test('backups rotate, and are private', async () => {
  const { desk } = await backedUp('sqlite');
  const { backupFolder, registry, address } = desk.workspace;
  const paths = [];
  for (let day = 0; day < 16; day++) paths.push(await backUpInto(backupFolder, registry, 'daily', null));
  expect(readdirSync(backupFolder).map((name) => join(backupFolder, name))).toEqual(paths.slice(2));
  // Windows has no modes: a file takes the permissions of its folder.
  if (process.platform === 'win32') return;
  for (const path of [address, `${address}-wal`, ...paths.slice(-1)]) expect(statSync(path).mode & 0o777).toBe(0o600);
});

test.each([
  ['its header', 0],
  ['its middle', 30_000],
])('a registry damaged in %s is kept, and its unfinished batches wait for a check', async (_where, offset) => {
  const { desk: first, batch, backup } = await backedUp('sqlite');
  await first.close();
  const location = first.workspace.address;
  const damaged = readFileSync(location).fill(0x55, offset, offset + 40_000);
  writeFileSync(location, damaged);

  const desk = await Desk.open('sqlite', { location });
  expect(await desk.problems()).not.toEqual([]);
  const { savedAs, warning } = await desk.call('backups.restore', { backup });
  expect([readFileSync(savedAs ?? '').equals(damaged), warning, (await desk.cards()).length]).toEqual([
    true,
    expect.stringMatching(/until they have been checked/),
    5,
  ]);
  (await desk.plugIn()).lay(new Chip());
  await expect(desk.call('programming.write', { batchId: batch.id })).rejects.toThrow(/batch check first/);
  await desk.call('checks.finish', { id: (await desk.call('checks.start', { batchId: batch.id })).id });
  expect((await desk.call('programming.write', { batchId: batch.id })).result).toBe('encoded');
});

test('a bad page in the middle of a batch costs no number and no revocation', async () => {
  const { desk, site, backup } = await backedUp('sqlite');
  await desk.allocate(site, 4000);
  await desk.mark('42:1', 'revoked');
  const before = await desk.cards();
  await desk.close();
  const location = desk.workspace.address;
  const leaves = pagesIn(location).filter(({ name, pagetype }) => name === 'card' && pagetype === 'leaf');
  spoilPage(location, present(leaves[5]).pageno);
  await desk.call('backups.restore', { backup });
  expect([await desk.problems(), await desk.cards(), (await desk.allocate(site, 1)).first]).toEqual([
    [],
    before,
    4003n,
  ]);
});

test('a replacement stays with its holder, and other hand-outs that are undone are counted', async () => {
  const { desk, site } = await backedUp('sqlite');
  await desk.register(site, 7n, 10n, 11n);
  const backup = await desk.call('backups.export', {});
  await desk.call('cards.replace', {
    id: (await desk.card('7:2')).id,
    replacementId: (await desk.card('7:10')).id,
    as: 'lost',
  });
  await desk.mark('7:11', 'issued', 'Esi');
  expect((await desk.call('backups.restore', { backup })).warning).toMatch(/^1 card handed out/);
  expect((await desk.states()).slice(-2)).toEqual(['7:10 issued Bram', '7:11 ready']);
});

test('an emptied file is not taken for a new registry', async () => {
  const { desk } = await backedUp('sqlite');
  await desk.call('backups.daily', {});
  await desk.close();
  writeFileSync(desk.workspace.address, '');
  await expect((await Desk.open('sqlite', { location: desk.workspace.address })).site('HQ')).rejects.toThrow(
    /has been emptied/,
  );
});

test('a format that was confirmed after the backup does not stop a restore', async () => {
  const desk = await Desk.open('sqlite');
  const { id } = present(BUILT_IN_FORMATS.find((format) => format.unconfirmed && format.fields.facility));
  await desk.register(await desk.site('HQ'), 1n, 1n, 1n, { format: id });
  const backup = await desk.call('backups.export', {});
  await desk.workspace.registry.write((db) => saveDocument(db, 'format-proof', id, 'Four cards matched.'));
  await desk.site('Depot');
  expect((await desk.call('backups.restore', { backup })).warning).toBeNull();
});
