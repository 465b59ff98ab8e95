import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { present } from '#core/collections';
import { textElement } from '#core/print/elements';
import { readFont } from '#db/queries/artwork';
import { Desk, ENGINES, hasPostgres, newLocation, type EngineName } from '../support/desk.ts';
import { copyOf, pagesIn, spoilPage } from '../support/mishaps.ts';
import { noise, plainPng } from '../support/pictures.ts';
import { badge, companyFont, studio } from './studio.ts';

const layout = badge(textElement('{holder}', [5, 5, 70, 8], { font: 'DejaVu Serif' }));

async function furnished(engine: EngineName) {
  const made = await studio(['Ada Ash', 'Ben Birch'], engine);
  await made.setPhoto(1, PNG.sync.write(noise(210, 280)));
  await made.desk.call('fonts.add', { file: companyFont() });
  await made.desk.call('logo.set', { file: { name: 'logo', bytes: plainPng([0, 90, 0]) } });
  await made.desk.call('layouts.save', { layout });
  return made;
}

const artworkOf = async (desk: Desk) => ({
  photos: [await desk.call('photos.get', { personId: 1 }), await desk.call('photos.get', { personId: 2 })],
  logo: await desk.call('logo.get', {}),
  hasFont: (await readFont(desk.workspace.registry.read, { family: 'DejaVu Serif', weight: 'regular' }))?.equals(
    companyFont().bytes,
  ),
  problems: await desk.problems(),
});

test.each(ENGINES)('photos, fonts and the logo come back from a backup (%s)', async (engine) => {
  const { desk } = await furnished(engine);
  const [before, fresh] = [await artworkOf(desk), await Desk.open(engine)];
  await fresh.call('backups.restore', { backup: await desk.call('backups.export', {}) });
  expect(before).toMatchObject({ photos: [expect.any(String), null], hasFont: true, problems: [] });
  expect(await artworkOf(fresh)).toEqual(before);
});

test.runIf(hasPostgres)('they move to PostgreSQL', async () => {
  const { desk } = await furnished('sqlite');
  const before = await artworkOf(desk);
  const location = await newLocation('postgres');
  await desk.call('registry.move', { location });
  expect(await artworkOf(await Desk.open('postgres', { location }))).toEqual(before);
});

test('a bad page or sector in a photo or font is found, and both the old and the new are recovered', async () => {
  const { desk, setPhoto, photoOf } = await furnished('sqlite');
  const backup = await desk.call('backups.export', {});
  await setPhoto(2, plainPng([9, 9, 200]));
  const [before, location] = [await artworkOf(desk), desk.workspace.address];
  const photoEnd = Buffer.from(present((await photoOf(1))?.split(',')[1]), 'base64').subarray(-64);
  await desk.close();
  const overflow = (table: string) =>
    pagesIn(location).filter(({ name, pagetype }) => name === table && pagetype === 'overflow');
  const mishaps = [
    ...['photo', 'document']
      .flatMap((table) => [overflow(table)[0], overflow(table).at(-1)])
      .map((page) => (path: string) => spoilPage(path, present(page).pageno)),
    (path: string) => {
      const file = readFileSync(path);
      writeFileSync(path, file.fill(0, file.indexOf(photoEnd), file.indexOf(photoEnd) + 64));
    },
  ];
  for (const [index, mishap] of mishaps.entries()) {
    const damaged = await Desk.open('sqlite', { location: await copyOf(location) });
    mishap(damaged.workspace.address);
    expect(await damaged.problems(), `mishap ${index}`).not.toEqual([]);
    await damaged.call('backups.restore', { backup });
    expect(await artworkOf(damaged), `mishap ${index}`).toEqual(before);
    await damaged.close();
  }
});

test.each(ENGINES)('erasing a name takes the photo, and a restore does not bring it back (%s)', async (engine) => {
  const { desk, setPhoto, photoOf } = await furnished(engine);
  const backup = await desk.call('backups.export', {});
  const piece = Buffer.from(present((await photoOf(1))?.split(',')[1]), 'base64').subarray(2000, 2032);
  const isOnDisk = () =>
    ['', '-wal']
      .map((suffix) => desk.workspace.address + suffix)
      .some((path) => existsSync(path) && readFileSync(path).includes(piece));
  expect(isOnDisk()).toBe(engine === 'sqlite');
  await desk.mark('42:1', 'ready');
  await desk.call('holders.erase', { id: 1 });
  expect([await photoOf(1), isOnDisk()]).toEqual([null, false]);
  await desk.call('backups.restore', { backup });
  expect(await photoOf(1)).toBeNull();
  await expect(setPhoto(1, plainPng([0, 0, 0]))).rejects.toThrow(/erased/);
});

test('a badge prints no placeholder for an erased name', async () => {
  const { desk } = await furnished('sqlite');
  const { id } = await desk.card('42:1');
  const marks = async () => (await desk.call('print.preview', { layout, cardIds: [id], count: 1 }))[0]?.front.marks;
  expect(await marks()).toHaveLength(1);
  await desk.call('holders.erase', { id: 1 });
  expect(await marks()).toEqual([]);
});

test('a merger keeps a photo, and going back to before it leaves nobody with another’s face', async () => {
  const { desk, setPhoto, photoOf } = await studio(['Ada Ash', 'Ada Ash', 'Ada Ash', 'Ben Birch']);
  await setPhoto(2, plainPng([200, 0, 0]));
  await setPhoto(3, plainPng([0, 200, 0]));
  const photos = () => Promise.all([1, 2, 3, 4].map(photoOf));
  const [[, second, third], backup] = [await photos(), await desk.call('backups.export', {})];
  for (const otherId of [2, 3]) await desk.call('people.merge', { keepId: 1, otherId });
  expect(await photos()).toEqual([second, null, null, null]);
  await setPhoto(4, plainPng([0, 0, 200]));
  await desk.call('backups.restore', { backup });
  expect(await photos()).toEqual([null, second, third, expect.any(String)]);
});
