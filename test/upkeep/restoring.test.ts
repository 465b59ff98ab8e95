import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { present } from '#core/collections';
import { span } from '#core/formats/format';
import type { NamedFile } from '#core/report';
import { localTime } from '#core/text';
import { copyTables, tableKeysOf } from '#db/copy';
import { MIGRATIONS } from '#db/migrations/migrate';
import { recordEvents } from '#db/queries/events';
import { Registry } from '#db/registry';
import { secondFolderOf } from '#main/service/runtime/places';
import { toJson } from '#main/cli/terminal';
import { Desk, ENGINES, newLocation, type EngineName } from '../support/desk.ts';
import { fixtureFile, fixtureJson, fixturePath, scratchFolder, textFile } from '../support/files.ts';
import { TEST_KEY } from '../support/locking.ts';

const backUp = (desk: Desk) => desk.call('backups.export', {});
const restore = (desk: Desk, backup: NamedFile) => desk.call('backups.restore', { backup });
const actions = async (desk: Desk) =>
  (await desk.call('audit.page', {})).map(({ action }) => action).filter((action) => action !== 'registry.restored');
const siteNames = async (desk: Desk) => (await desk.call('sites.list', {})).sites.map(({ name }) => name);

async function inUse(engine: EngineName) {
  const desk = await Desk.open(engine);
  const site = await desk.site('Depot');
  await desk.register(site, 42n, 1n, 3n);
  return { desk, site };
}

/** The released fixture, still of version 1, on either engine. */
async function version1(engine: EngineName, change = '') {
  const path = await newLocation('sqlite');
  copyFileSync(fixturePath('registries/version-1.sitecode'), path);
  const migrations = MIGRATIONS.slice(0, 1);
  const file = await Registry.open(path, { migrations });
  if (change)
    await file.write(async (db) => {
      await sql.raw(`insert into holder values (90, '${change}', '')`).execute(db);
      await recordEvents(db, { operator: change, workstation: 'desk' }, [
        { action: 'card.issued', summary: 'Issued', holderId: 90 },
      ]);
    });
  const location = engine === 'sqlite' ? path : await newLocation(engine);
  if (engine !== 'sqlite') {
    const server = await Registry.open(location, { migrations, key: TEST_KEY });
    await server.write(async (db) => copyTables(file.read, db, undefined, await tableKeysOf(file.read)));
    await server.close();
  }
  await file.close();
  return location;
}

describe.each(ENGINES)('restoring on %s', (engine) => {
  test('the preview says what will change, and changes nothing', async () => {
    const { desk, site } = await inUse(engine);
    const backup = await backUp(desk);
    await desk.mark('42:2', 'issued', 'Ada');
    await desk.call('sites.save', { id: site, name: 'North Depot' });
    await desk.allocate(site, 5);
    const log = await desk.call('audit.page', {});
    expect((await desk.call('backups.preview', { backup })).changes).toEqual([
      'North Depot will be called Depot.',
      '1 card will go back into stock or to an earlier holder: 42:2.',
      'Batch 2, with 5 cards, will stay, though not in the backup.',
    ]);
    expect(await desk.call('audit.page', {})).toEqual(log);
  });

  test('a site that was named on a new computer does not make the backup a stranger', async () => {
    const { desk: old, site } = await inUse(engine);
    const { id } = await old.allocate(site, 5);
    const desk = await Desk.open(engine);
    await desk.site('Depot');
    expect((await restore(desk, await backUp(old))).warning).toMatch(/nothing since the backup.*before you allocate/);
    expect([await siteNames(desk), (await desk.call('batches.get', { id })).needsCheck]).toEqual([['Depot'], true]);
    expect((await desk.call('audit.page', {})).slice(2)).toEqual(await old.call('audit.page', {}));
  });

  test('an import that was undone since the backup comes back', async () => {
    const { desk, site } = await inUse(engine);
    const { batchId } = await desk.import(site, 'FC,Card,Name\n7,1,Ada\n7,2,Bram');
    const [backup, before] = [await backUp(desk), await desk.states()];
    await desk.call('batches.cancel', { id: present(batchId) });
    expect((await restore(desk, backup)).changes).toContain('Batch 2, with 2 cards, will come back.');
    expect([await desk.states(), await desk.problems()]).toEqual([before, []]);
  });

  test('cards that are in use stay, though another copy undid their batch', async () => {
    const { desk } = await inUse(engine);
    const other = await Desk.open(engine);
    await restore(other, await backUp(desk));
    await other.call('batches.cancel', { id: 1 });
    await desk.mark('42:1', 'issued', 'Ada');
    await restore(desk, await backUp(other));
    expect((await desk.states())[0]).toBe('42:1 issued Ada');
  });

  test('an old backup and then the newest give the newest, whole', async () => {
    const { desk: old, site } = await inUse(engine);
    const { id } = await old.allocate(site, 2);
    const first = await backUp(old);
    await old.call('batches.crossReference', { id, file: textFile('9001-4\n9002-5') });
    const check = await old.call('checks.start', { batchId: id });
    for (const card of ['42:4', '42:5']) await old.scan(card, 'pair', { checkId: check.id });
    await old.mark('42:4', 'issued', 'Ada');
    const desk = await Desk.open(engine);
    await restore(desk, first);
    await restore(desk, await backUp(old));
    const view = async (at: Desk) => [
      await at.cards(),
      await actions(at),
      await at.call('checks.get', { id: check.id }),
    ];
    expect(await view(desk)).toEqual(await view(old));
  });

  test('a renamed site with a reservation is still one site', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('Depot');
    await desk.call('codes.add', {
      owner: { siteId: site },
      format: 'H10301',
      facility: 42n,
      range: { first: 1n, last: 99n },
    });
    const backup = await backUp(desk);
    await desk.call('sites.save', { id: site, name: 'North Depot' });
    await desk.allocate(site, 5);
    await restore(desk, backup);
    expect([await siteNames(desk), (await desk.allocate(site, 1)).first]).toEqual([['Depot'], 6n]);
  });

  test('two copies that each added a person keep both, and erase only the right one', async () => {
    const { desk } = await inUse(engine);
    const other = await Desk.open(engine);
    await restore(other, await backUp(desk));
    await desk.call('holders.erase', { id: present((await desk.mark('42:1', 'issued', 'Leaver')).holderId) });
    await desk.mark('42:1', 'revoked');
    await other.mark('42:2', 'issued', 'Carol');
    await restore(desk, await backUp(other));
    expect(await desk.states()).toEqual(['42:1 revoked (name erased)', '42:2 issued Carol', '42:3 ready']);
    expect((await actions(desk)).filter((action) => action === 'card.issued')).toHaveLength(2);
  });

  test('an erased e-mail address does not come back in a batch’s name', async () => {
    const { desk, site } = await inUse(engine);
    const { person } = await desk.call('people.add', { name: 'Ada Quill', email: 'aq7@example.com' });
    const { id } = await desk.allocate(site, 1, { name: 'For aq7@example.com' });
    const backup = await backUp(desk);
    await desk.call('holders.erase', { id: person.id });
    await restore(desk, backup);
    expect((await desk.call('batches.get', { id })).name).toBe('');
  });

  test('a registry of version 1 is upgraded whole, and its old backup matches it row for row', async () => {
    const desk = await Desk.open(engine, { location: await version1(engine) });
    const view = async () => [
      await desk.cards(),
      await desk.call('sites.list', {}),
      await desk.call('batches.list', {}),
      await desk.call('conflicts.list', { settled: true }),
    ];
    const before = await view();
    expect(JSON.parse(toJson(before[0]))).toMatchObject(
      fixtureJson<{ cards: object[] }>('registries/version-1.json').cards,
    );
    expect([await desk.problems(), (await desk.call('backups.list', {})).backups]).toMatchObject([
      [],
      [{ reason: 'before-upgrade' }],
    ]);
    await desk.call('sites.save', { id: 1, name: 'Renamed', region: 'North' });
    const { changes, warning } = await restore(desk, fixtureFile('registries/version-1.sitecode'));
    expect([changes, warning, await view()]).toEqual([['Renamed will be called Head Office.'], null, before]);
  });

  test('two copies of version 1 that gave one row number to two people keep them apart', async () => {
    const desk = await Desk.open(engine, { location: await version1(engine, 'Carol') });
    const other = await Desk.open('sqlite', { location: await version1('sqlite', 'Leaver') });
    await other.call('holders.erase', { id: 90 });
    await restore(desk, await backUp(other));
    expect(await desk.call('holders.search', { text: 'carol' })).toHaveLength(1);
  });
});

describe('daily backups', () => {
  const onDay = (day: string) => vi.setSystemTime(new Date(`${day}T12:00:00`));
  const days = async (desk: Desk) =>
    (await desk.call('backups.list', {})).backups.map(({ at }) => localTime(at).slice(0, 10));

  test('there is one a day, whatever the clock did', async () => {
    onTestFinished(() => void vi.useRealTimers());
    const { desk } = await inUse('sqlite');
    for (const day of ['2030-01-01', '2030-01-02', '2031-06-01', ...span(1, 15).map(() => '2030-01-03')]) {
      onDay(day);
      await desk.call('backups.daily', {});
    }
    expect(await days(desk)).toEqual(['2030-01-03', '2030-01-02', '2030-01-01', '2031-06-01']);
  });

  test('a second folder gets each, a failure is on show until one succeeds, and they outlive the first folder', async () => {
    const { desk } = await inUse('sqlite');
    const folder = scratchFolder();
    await desk.call('backups.keepSecondCopy', { folder });
    rmSync(folder, { recursive: true });
    await expect(desk.call('backups.daily', {})).rejects.toThrow(/is not there/);
    expect(await desk.call('backups.list', {})).toMatchObject({
      second: { latest: null },
      failure: { message: expect.stringContaining(folder) },
    });
    mkdirSync(folder);
    await desk.call('backups.daily', {});
    await desk.close();
    rmSync(dirname(desk.workspace.address), { recursive: true });
    const { backups, second, failure } = await desk.call('backups.list', {});
    expect([second?.latest, failure]).toEqual([backups[0]?.at, null]);
    await desk.call('backups.restore', { backup: { name: present(backups[0]).name } });
    expect(await desk.cards()).toHaveLength(3);
  });

  test('a second folder that cannot be read is a failure on show, and the first still gets its backup', async () => {
    const { desk } = await inUse('sqlite');
    const folder = scratchFolder();
    await desk.call('backups.keepSecondCopy', { folder });
    const { own } = present(secondFolderOf(desk.workspace.location, desk.workspace.options.dataFolder));
    mkdirSync(dirname(own), { recursive: true });
    rmSync(own, { recursive: true, force: true });
    const unreadable = async () => (await desk.call('backups.list', {})).unreadable;
    expect(await unreadable()).toEqual([]);
    writeFileSync(own, 'not a folder');
    expect(await unreadable()).toEqual([folder]);
    await expect(desk.call('backups.daily', {})).rejects.toThrow();
    expect(await desk.call('backups.list', {})).toMatchObject({
      backups: [{ reason: 'daily' }],
      second: { latest: null },
      failure: { message: expect.stringContaining(folder) },
    });
    rmSync(folder, { recursive: true });
    expect(await unreadable()).toEqual([folder]);
  });

  test('a page cannot name a folder of its own', async () => {
    const desk = await Desk.open('sqlite', { trustsPaths: false });
    await expect(desk.call('backups.keepSecondCopy', { folder: scratchFolder() })).rejects.toThrow(/on offer/);
  });
});

test('a site that was typed in again, with its range, gives way to the backup’s', async () => {
  const [old, fresh] = [await Desk.open('sqlite'), await Desk.open('sqlite')];
  await old.allocate(await old.site('Depot'), 10);
  const owner = { siteId: await fresh.site('depot') };
  await fresh.call('codes.add', { owner, format: 'H10301', facility: 42n, range: { first: 1n, last: 65_535n } });
  await fresh.call('backups.restore', { backup: await old.call('backups.export', {}) });
  const { sites } = await fresh.call('sites.list', {});
  expect([sites.map(({ name }) => name), (await fresh.allocate(sites[0]?.id ?? 0, 5)).first]).toEqual([['Depot'], 11n]);
});
