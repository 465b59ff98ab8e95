import { randomUUID } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { present } from '#core/collections';
import { syncedFolderWarning } from '#db/engines/sqlite-file';
import { recordEvents } from '#db/queries/events';
import { Registry } from '#db/registry';
import { Service } from '#main/service/service';
import { readSettings } from '#main/service/runtime/desk-settings';
import { Cli } from '../support/cli.ts';
import { asSuperuser, Desk, ENGINES, hasPostgres, newLocation, type EngineName } from '../support/desk.ts';
import { fixturePath, scratchFolder } from '../support/files.ts';
import { copyOf, copyOver, remove, spoil } from '../support/mishaps.ts';

async function inUse(engine: EngineName) {
  const desk = await Desk.open(engine);
  await desk.allocate(await desk.site('Depot'), 10);
  const at = (location: string) => Desk.open(engine, { location, dataFolder: desk.workspace.options.dataFolder });
  return { desk, at, location: desk.workspace.address, backup: await desk.call('backups.export', {}) };
}

const standing = async (desk: Desk) => (await desk.call('registry.status', {})).standing;

describe.each(ENGINES)('on %s', (engine) => {
  test('a backup opens read-only at any desk, and says where to restore it', async () => {
    const { desk, at, backup } = await inUse(engine);
    await desk.allocate(1, 10);
    const location = await newLocation('sqlite');
    writeFileSync(location, backup.bytes);
    const [here, stranger] = [await at(location), await Desk.open('sqlite', { location })];
    for (const opened of [here, stranger]) {
      await expect(opened.allocate(1, 10)).rejects.toThrow(/This is a backup, made .* read-only.* restore it/);
      await expect(opened.call('backups.restore', { backup })).rejects.toThrow(/This is a backup/);
      expect([(await opened.cards()).length, await opened.problems()]).toEqual([10, []]);
    }
    expect(await standing(here)).toMatchObject({ kind: 'backup', live: desk.workspace.location });
  });

  test('where a registry was moved from, nothing can be restored or begun, even once it is deleted', async () => {
    const { desk, at, location, backup } = await inUse(engine);
    const target = await newLocation('sqlite');
    await desk.call('registry.move', { location: target });
    await expect(desk.call('backups.restore', { backup })).rejects.toThrow(`was moved to ${target}`);
    await desk.close();
    await remove(location);
    const old = await at(location);
    await expect(old.call('backups.restore', { backup })).rejects.toThrow(`was moved to ${target}`);
    await expect(old.site('Depot')).rejects.toThrow(`was moved to ${target}`);
    expect((await (await at(target)).allocate(1, 1)).first).toBe(11n);
  });

  test('a registry that was emptied is not sound, and starts again only from a backup or on the user’s word', async () => {
    const { desk, at, location, backup } = await inUse(engine);
    await desk.close();
    await remove(location);
    const emptied = await at(location);
    expect(await emptied.problems()).toEqual([expect.stringMatching(/emptied or removed/)]);
    await expect(emptied.site('Depot')).rejects.toThrow(/emptied or removed/);
    await emptied.call('backups.restore', { backup });
    expect((await emptied.allocate(1, 1)).first).toBe(11n);
    await emptied.close();
    await remove(location);
    const again = await at(location);
    expect((await again.call('registry.goOn', {})).warnings.join()).toMatch(/before you allocate/);
    expect((await again.allocate(await again.site('Depot'), 1)).first).toBe(1n);
  });

  test('an older copy, another registry and a stray copy each say what they are, and can be read', async () => {
    const { desk, at, location } = await inUse(engine);
    await desk.close();
    const older = await copyOf(location);
    const stray = await at(older);
    expect(await standing(stray)).toMatchObject({ kind: 'copy', live: desk.workspace.location });
    await stray.close();
    await desk.allocate(1, 10);
    await desk.close();
    await copyOver(older, location);
    await expect(desk.allocate(1, 10)).rejects.toThrow(/older copy/);
    expect([(await desk.cards()).length, await desk.problems()]).toEqual([10, [expect.stringMatching(/older copy/)]]);

    const other = await inUse(engine);
    await Promise.all([desk.close(), other.desk.close()]);
    await copyOver(other.location, location);
    await expect(desk.allocate(1, 10)).rejects.toThrow(/replaced by another/);
  });

  test('going on from a copy stops the one that was live', async () => {
    const { desk, at, location } = await inUse(engine);
    await desk.close();
    const copy = await at(await copyOf(location));
    expect((await copy.call('registry.goOn', {})).warnings.join()).toMatch(/takes no more changes/);
    expect((await copy.allocate(1, 1)).first).toBe(11n);
    await expect(desk.allocate(1, 1)).rejects.toThrow(/was moved to/);
  });
});

test.runIf(hasPostgres)('one database under two host names is one registry', async () => {
  const { at, location } = await inUse('postgres');
  expect((await (await at(location.replace('@localhost', '@127.0.0.1'))).allocate(1, 1)).first).toBe(11n);
});

test('an app that is open takes up the file that the command line has restored', async () => {
  const cli = new Cli();
  await cli.json('site add Depot');
  await cli.json('batch allocate --site Depot --facility 42 --count 10');
  await cli.json('backup saved.sitecode');
  spoil(cli.registry, 'card_by_printed');
  const app = await Desk.open('sqlite', { location: cli.registry, dataFolder: cli.folder });
  await app.cards();
  if (process.platform === 'win32') {
    expect(await cli.run('restore saved.sitecode')).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/Close it/),
    });
    await app.workspace.close();
  }
  await cli.json('restore saved.sitecode');
  expect((await app.allocate(1, 10)).first).toBe(11n);
  expect(await cli.json('batch allocate --site Depot --count 10')).toMatchObject({ first: '21' });
  await app.close();
  expect(await cli.json('batch list')).toHaveLength(3);
});

test('a command that only reports on a registry, or copies it, never makes one', async () => {
  const cli = new Cli(join(scratchFolder(), 'unmounted', 'cards.sitecode'));
  writeFileSync(join(cli.folder, 'good.sitecode'), 'the good backup');
  for (const command of ['check', 'conflicts', 'backup good.sitecode', 'copy new.sitecode', 'export --out cards.csv'])
    expect(await cli.run(command), command).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/There is no registry at/),
    });
  expect(await cli.run('cards --json')).toMatchObject({ stdout: '[]\n', stderr: expect.stringMatching(/no registry/) });
  expect(await cli.run('encode --facility 1 --card 1')).toMatchObject({ code: 0, stderr: '' });
  expect([existsSync(dirname(cli.registry)), readFileSync(join(cli.folder, 'good.sitecode'), 'utf8')]).toEqual([
    false,
    'the good backup',
  ]);
});

describe('the desk’s settings', () => {
  async function openedWith(write: (path: string, json: string) => void) {
    const { desk, location } = await inUse('sqlite');
    const { dataFolder } = desk.workspace.options;
    write(join(dataFolder, 'settings.json'), JSON.stringify({ registries: [location] }));
    const service = new Service({ dataFolder });
    onTestFinished(() => service.close());
    return { service, location };
  }

  test.each(['utf8', 'utf16le'] as const)('are read past a byte-order mark in %s', async (encoding) => {
    const { service, location } = await openedWith((path, json) => writeFileSync(path, `\ufeff${json}`, encoding));
    expect(await service.call('registry.status', {})).toMatchObject({ location, failure: null });
  });

  test.each([
    ['cut short', (path: string, json: string) => writeFileSync(path, json.slice(0, 20))],
    ['of the wrong shape', (path: string) => writeFileSync(path, '{"registries": 7}')],
    ['impossible to open', (path: string) => mkdirSync(path)],
  ])('are not passed over when they are %s', async (_how, write) => {
    const { service } = await openedWith(write);
    await expect(service.call('sites.save', { name: 'Depot' })).rejects.toThrow(/settings\.json.* cannot be read/);
    expect(existsSync(join(service.workspace.options.dataFolder, 'registry.sitecode'))).toBe(false);
  });
});

test('a registry that is made for every login is the one that a second login opens', async () => {
  vi.stubEnv('SITECODE_COMMON_HOME', join(scratchFolder(), 'Public'));
  onTestFinished(() => void vi.unstubAllEnvs());
  const [ann, bob] = [new Desk({ dataFolder: scratchFolder() }), () => new Desk({ dataFolder: scratchFolder() })];
  const { commonPlace } = await ann.call('registry.status', {});
  expect(await (await Desk.open('sqlite')).call('registry.status', {})).toMatchObject({ commonPlace: null });
  await ann.call('registry.shareWithLogins', {});
  expect(readSettings(ann.workspace.options.dataFolder).registries).toEqual([commonPlace]);
  await ann.allocate(await ann.site('Depot'), 10);
  const second = bob();
  expect([(await second.allocate(1, 1)).first, second.workspace.location]).toEqual([11n, commonPlace]);
  expect(statSync(present(commonPlace)).mode & 0o666).toBe(0o666);
  await Promise.all([ann.close(), second.close()]);
});

test('after a new registry is made, the first one is among the recent ones', async () => {
  const dataFolder = scratchFolder();
  const desk = new Desk({ dataFolder });
  onTestFinished(() => desk.close());
  await desk.site('Depot');
  const practice = await newLocation('sqlite');
  await desk.workspace.switchTo(practice, true);
  expect(readSettings(dataFolder).registries).toEqual([practice, join(dataFolder, 'registry.sitecode')]);
});

test('once check has found damage nothing is written, until it checks sound', async () => {
  const { desk, at, location } = await inUse('sqlite');
  await desk.close();
  const sound = await copyOf(location);
  spoil(location, 'card_by_order');
  expect(await desk.problems()).not.toEqual([]);
  const later = await at(location);
  await expect(later.allocate(1, 1)).rejects.toThrow(/damaged and takes no changes/);
  expect(await later.cards()).toHaveLength(10);
  await Promise.all([desk.close(), later.close()]);
  await copyOver(sound, location);
  expect([await desk.problems(), (await desk.allocate(1, 1)).first]).toEqual([[], 11n]);
});

test('a backup of version 1 is known by its name', async () => {
  const location = join(scratchFolder(), '2026-12-01T101500.000Z-daily.sitecode');
  copyFileSync(fixturePath('registries/version-1.sitecode'), location);
  await expect((await Desk.open('sqlite', { location })).site('Annex')).rejects.toThrow(/is a backup/);
});

test.each(['registry.sitecode', 'elsewhere.sitecode'])(
  'looking at an unmarked backup of version 1 first does not make it the live copy of %s',
  async (name) => {
    const dataFolder = scratchFolder();
    const [live, saved] = [join(dataFolder, name), join(dataFolder, 'saved.sitecode')];
    for (const path of [live, saved]) copyFileSync(fixturePath('registries/version-1.sitecode'), path);
    await Registry.using(live, { asItIs: true }, (registry) =>
      registry.write((db) => recordEvents(db, { operator: 'a', workstation: 'b' }, [{ action: 'later', summary: '' }])),
    );
    const [backup, original] = [
      await Desk.open('sqlite', { dataFolder, location: saved }),
      await Desk.open('sqlite', { dataFolder, location: live }),
    ];
    const { standing } = await backup.call('registry.status', {});
    expect(standing?.kind).toBe(name === 'registry.sitecode' ? 'backup' : undefined);
    await original.site('Later');
    await expect(backup.site('Later')).rejects.toThrow(/read-only/);
  },
);

test('an older copy does not overwrite a backup', async () => {
  const cli = new Cli();
  await cli.run('site add Depot');
  const older = await copyOf(cli.registry);
  await cli.run('site add Annex');
  await cli.run('backup nightly');
  const good = readFileSync(join(cli.folder, 'nightly'));
  await copyOver(older, cli.registry);
  expect(await cli.run('backup nightly')).toMatchObject({ code: 2, stderr: expect.stringContaining('left untouched') });
  expect(readFileSync(join(cli.folder, 'nightly')).equals(good)).toBe(true);
});

test.each([
  ['C:\\Users\\ann\\OneDrive - Example Ltd\\cards.sitecode', /OneDrive/],
  ['/home/ann/Dropbox/cards.sitecode', /Dropbox/],
  ['/Users/ann/Library/Mobile Documents/com~apple~CloudDocs/cards.sitecode', /iCloud/],
  ['/Users/ann/Library/CloudStorage/OneDrive-Example/cards.sitecode', /OneDrive/],
  ['/home/ann/dropboxes/cards.sitecode', /^null$/],
])('%s is warned of as %s', (path, warning) => {
  expect(String(syncedFolderWarning(path))).toMatch(warning);
});

test('a mistyped address is refused, and its password goes nowhere', async () => {
  const cli = new Cli();
  await cli.json('site add Depot');
  for (const address of [
    'postgress://ann:s3cret@server/db',
    'postgres:/ann:s3cret@server/db',
    'postgres//ann:s3cret@server/db',
    'host=server password=s3cret',
    'ann:s3cret@server/db',
    "'postgres://ann:s3cret@server/db'",
  ]) {
    for (const args of [
      ['copy', address],
      ['site', 'list', '--registry', address],
    ]) {
      const { code, stdout, stderr } = await cli.run(args);
      expect([code, stdout + stderr]).toEqual([
        2,
        expect.stringMatching(/^That is neither a file nor a PostgreSQL address\.[^3]*$/),
      ]);
    }
  }
  expect(readdirSync(cli.folder, { recursive: true }).join()).not.toContain('s3cret');
});

test.runIf(hasPostgres)('the password of a user with an @ in their name is never kept', async () => {
  const user = `ann${randomUUID().slice(0, 8)}@corp.example`;
  await asSuperuser(`create role "${user}" superuser login password 's3cret'`);
  const address = (await newLocation('postgres')).replace(/\/\/.*@/, `//${user}:s3cret@`);
  const cli = new Cli();
  await cli.json('site add Depot');
  const said = [
    await cli.run(['copy', address]),
    await cli.run('site add Annex'),
    await cli.run(['site', 'add', 'Annex', '--registry', address]),
  ];
  const app = await Desk.open('sqlite', { dataFolder: cli.folder });
  await app.call('registry.open', { location: address });
  const files = readdirSync(cli.folder, { recursive: true, withFileTypes: true });
  const kept = files.map(
    (file) => file.name + (file.isFile() ? readFileSync(join(file.parentPath, file.name), 'latin1') : ''),
  );
  expect(said.map(({ code }) => code)).toEqual([0, 2, 0]);
  expect([JSON.stringify(said), ...kept].filter((text) => text.includes('s3cret'))).toEqual([]);
});
