import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MIGRATIONS } from '#db/migrations/migrate';
import { contentsOf } from '../support/contents.ts';
import { Desk, ENGINES } from '../support/desk.ts';
import { fixtureFile, fixtureJson, fixturePath, scratchFolder } from '../support/files.ts';
import { ADMINISTRATOR } from '../support/locking.ts';

const VERSIONS = MIGRATIONS.map((_, index) => `version-${index + 1}`);
/** Version 1 had no lock. */
const LOCKED = VERSIONS.slice(1).map((version) => `${version}-locked`);
const expected = (name: string) =>
  fixtureJson<{ batches: object[]; history: string[]; recoveryKey?: string }>(`registries/${name}.json`);

function openCopy(name: string) {
  const [from, location] = [fixturePath(`registries/${name}.sitecode`), join(scratchFolder(), 'copy.sitecode')];
  for (const ending of ['', '.keys']) if (existsSync(from + ending)) copyFileSync(from + ending, location + ending);
  return Desk.open('sqlite', { location });
}

test.each(VERSIONS)('a registry of %s opens whole', async (name) => {
  const desk = await openCopy(name);
  expect(await contentsOf(desk)).toMatchObject(expected(name));
  expect(await desk.problems()).toEqual([]);
  for (const { id, name: text } of await desk.call('people.page', {}))
    expect(await desk.call('holders.search', { text })).toContainEqual(expect.objectContaining({ id }));
});

test.each(LOCKED)('a registry of %s opens whole, by passphrase and by recovery key', async (name) => {
  const desk = await openCopy(name);
  const { recoveryKey = '', ...contents } = expected(name);
  for (const signIn of [ADMINISTRATOR, { passphrase: recoveryKey }]) {
    await expect(desk.cards()).rejects.toMatchObject({ code: 'locked' });
    await desk.call('lock.unlock', signIn);
    expect(await contentsOf(desk)).toMatchObject(contents);
    expect(await desk.problems()).toEqual([]);
    await desk.call('lock.now', {});
  }
});

describe.each(ENGINES)('restored on %s', (engine) => {
  test.each([...VERSIONS, ...LOCKED])('a backup of %s comes back whole', async (name) => {
    const desk = await Desk.open(engine);
    const { recoveryKey, history, ...contents } = expected(name);
    const backup = fixtureFile(`registries/${name}.sitecode`);
    if (recoveryKey) {
      // A locked backup is the registry's file, followed by its lock.
      const [lock] = JSON.parse(readFileSync(fixturePath(`${backup.name}.keys`), 'utf8')) as object[];
      backup.bytes = Buffer.concat([backup.bytes, Buffer.from(`\nSitecode lock\n${JSON.stringify(lock)}`)]);
    }
    await desk.call('backups.restore', { backup, signIn: recoveryKey ? { passphrase: recoveryKey } : undefined });
    // More cards may have been made since a backup, so a restore doubts its unfinished batches.
    const doubts = { needsCheck: expect.any(Boolean), disclosed: expect.any(Boolean) };
    contents.batches = contents.batches.map((batch) => ({ ...batch, ...doubts }));
    const restored = await contentsOf(desk);
    expect(restored).toMatchObject(contents);
    expect(restored.history).toEqual(expect.arrayContaining(history));
    expect(await desk.problems()).toEqual([]);
  });
});

test('a backup of card keys from version 2 unlocks its key set', async () => {
  const desk = await Desk.open('sqlite');
  await desk.call('backups.restore', { backup: fixtureFile('registries/version-2.sitecode') });
  const passphrase = 'four unrelated words';
  const file = fixtureFile('registries/version-2.card-keys');
  const { uid } = await desk.call('keys.import', { siteId: 1, file, passphrase });
  expect(await desk.call('keys.show', { keySet: uid, passphrase })).toEqual({
    readKey: 'C0C1C2C3C4C5C6C7C8C9CACBCCCDCECF',
  });
});
