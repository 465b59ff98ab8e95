import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { present } from '#core/collections';
import { span } from '#core/formats/format';
import { PAGE_BYTES } from '#db/engines/cipher';
import { TABLE_KEYS } from '#db/schema';
import { Desk } from '../support/desk.ts';
import { fixtureFile, fixturePath, scratchFolder } from '../support/files.ts';
import { copyOf, overwrite, pagesIn, spoil, spoilPage } from '../support/mishaps.ts';

async function backedUp() {
  const desk = await Desk.open('sqlite');
  const site = await desk.site('Depot');
  await desk.register(site, 42n, 1n, 3n);
  await desk.mark('42:1', 'issued', 'Ada');
  const backup = await desk.call('backups.export', {});
  const location = desk.workspace.address;
  async function restoreAfter(mishap: (location: string) => unknown) {
    await desk.close();
    mishap(location);
    return (await desk.call('backups.restore', { backup })).warning;
  }
  return { desk, site, location, backup, restoreAfter };
}

const people = (count: number) =>
  `Facility,Card,Name\n${span(101, 100 + count)
    .map((card) => `42,${card},Holder ${card}`)
    .join('\n')}`;

test('imported cards on a bad page come back, and the warning names their batch and count', async () => {
  const { desk, site, restoreAfter } = await backedUp();
  await desk.import(site, people(1900));
  await desk.mark('42:2000', 'lost');
  const before = await desk.cards();
  let onPage = 0;
  expect(await restoreAfter((location) => (onPage = spoil(location, 'card')))).toMatch(
    new RegExp(`\\b${onPage} cards of batch 2\\b`),
  );
  expect([await desk.cards(), await desk.problems(), (await desk.allocate(site, 1)).first]).toEqual([
    before,
    [],
    2001n,
  ]);
});

test('imported cards that are lost for good are named, and come back with their file', async () => {
  const { desk, site, restoreAfter } = await backedUp();
  await desk.import(site, people(1900));
  const warning = await restoreAfter((location) => {
    const last = (name: string) =>
      present(pagesIn(location).findLast((page) => page.name === name && page.pagetype === 'leaf'));
    for (const { pageno } of ['card', 'card_by_number'].map(last)) spoilPage(location, pageno);
  });
  const lost = 1903 - (await desk.cards()).length;
  expect(warning).toContain(`${lost} cards of batch 2 could not be read. Import`);
  expect(await desk.import(site, people(1900))).toMatchObject({ imported: lost });
  expect([(await desk.cards()).length, await desk.problems(), await desk.openConflicts()]).toEqual([1903, [], []]);
});

test('whichever page is bad, no number, revocation, holder, rule or erasure goes back', async () => {
  const { desk, site, location, backup } = await backedUp();
  await desk.call('formats.save', {
    format: { id: 'Mine', bits: 32, fields: { facility: span(1, 8), card: span(9, 32) }, checks: [] },
  });
  await desk.call('codes.add', {
    owner: { siteId: site },
    format: 'H10301',
    facility: 9n,
    range: { first: 500n, last: 900n },
  });
  await desk.call('batches.cancel', { id: (await desk.allocate(site, 5, { facility: 9n })).id });
  await desk.import(site, people(600));
  await desk.register(site, 1n, 1n, 1n, { format: 'Mine' });
  await desk.register(await desk.site('Annex'), 42n, 101n, 103n);
  await desk.mark('42:2', 'revoked');
  await desk.call('holders.erase', { id: 1 });
  await desk.mark('42:1', 'ready');
  await desk.call('sites.save', { id: site, name: 'North Depot', ignoresFacility: true });
  const view = async (at: Desk) => ({
    ...(await at.call('sites.list', {})),
    cards: await at.cards(),
    batches: await at.call('batches.list', {}),
    conflicts: await at.openConflicts(),
    ada: await at.call('holders.search', { text: 'Ada' }),
    next: (await at.call('batches.preview', { siteId: site, format: 'H10301', facility: 9n, count: 1 })).runs,
  });
  const [before, log] = [await view(desk), await desk.call('audit.page', {})];
  await desk.close();
  const tables = new Set([...Object.keys(TABLE_KEYS), 'sqlite_schema', 'card_by_number']);
  const pages = pagesIn(location).filter(({ name }) => tables.has(name));
  expect(pages.filter(({ pagetype }) => pagetype === 'internal').length).toBeGreaterThan(1);
  for (const { name, pageno } of pages) {
    const damaged = await Desk.open('sqlite', { location: await copyOf(location) });
    spoilPage(damaged.workspace.address, pageno);
    const { warning } = await damaged.call('backups.restore', { backup });
    expect(await view(damaged), name).toEqual(before);
    if (name === 'event') expect(warning).toMatch(/may be missing.*entries of the log/);
    else expect((await damaged.call('audit.page', {})).slice(1), name).toEqual(log);
    expect(await damaged.problems(), name).toEqual([]);
    await damaged.close();
  }
});

test('a page that missed a write, or lost one sector, frees no number, revives no card and brings back no name', async () => {
  const { desk, site, location, backup } = await backedUp();
  await desk.close();
  const earlier = readFileSync(location);
  for (let batch = 0; batch < 8; batch++) await desk.allocate(site, 10);
  await desk.import(site, people(3));
  await desk.register(await desk.site('Annex'), 7n, 1n, 3n);
  await desk.mark('42:2', 'revoked');
  await desk.call('holders.erase', { id: 1 });
  const view = async (at: Desk) => (await at.states()).map((card) => card.replace('unconfirmed', 'allocated'));
  const before = await view(desk);
  await desk.close();
  const tables = ['site', 'code', 'batch', 'holder', 'card', 'event', 'card_by_number', 'batch_spare'];
  for (const { name, pageno } of pagesIn(location).filter((page) => tables.includes(page.name))) {
    const mishaps: [offset: number, bytes: Uint8Array][] = [
      [0, earlier.subarray((pageno - 1) * PAGE_BYTES, pageno * PAGE_BYTES)],
      [PAGE_BYTES - 512, Buffer.alloc(512)],
      [PAGE_BYTES - 1024, Buffer.alloc(512, 0xff)],
    ];
    for (const [offset, bytes] of mishaps) {
      const damaged = await Desk.open('sqlite', { location: await copyOf(location) });
      overwrite(damaged.workspace.address, pageno, offset, bytes);
      await damaged.call('backups.restore', { backup });
      expect([await view(damaged), await damaged.problems()], `${name} at ${offset}`).toEqual([before, []]);
      await damaged.close();
    }
  }
});

test('only the name that was erased stays erased', async () => {
  const { desk, restoreAfter } = await backedUp();
  await desk.mark('42:3', 'issued', 'Carol');
  await desk.call('holders.erase', { id: present((await desk.mark('42:2', 'issued', 'Leaver')).holderId) });
  await restoreAfter((location) => spoil(location, 'card_by_order'));
  expect(await desk.states()).toEqual(['42:1 issued Ada', '42:2 issued (name erased)', '42:3 issued Carol']);
});

test('changes that were still in the write-ahead log are kept, even with the file’s first page lost', async () => {
  const { desk, site, location, backup } = await backedUp();
  await desk.close();
  await desk.allocate(site, 5);
  const crashed = join(scratchFolder(), 'crashed.sitecode');
  for (const suffix of ['', '-wal']) copyFileSync(location + suffix, crashed + suffix);
  spoilPage(crashed, 1, 0x55);
  const later = await Desk.open('sqlite', { location: crashed });
  await later.call('backups.restore', { backup });
  expect((await later.allocate(site, 1)).first).toBe(9n);
});

test('with no backup at all, it goes on from what can be read', async () => {
  const { desk, location } = await backedUp();
  await desk.close();
  spoil(location, 'card');
  await desk.problems();
  await desk.call('registry.goOn', {});
  expect([await desk.states(), await desk.problems()]).toEqual([['42:1 issued Ada', '42:2 ready', '42:3 ready'], []]);
});

test.each(['site', 'code', 'batch', 'holder', 'event', 'document'])(
  'a file of version 1 with a bad %s page is recovered whole',
  async (table) => {
    const [location, sound] = [join(scratchFolder(), 'old.sitecode'), join(scratchFolder(), 'sound.sitecode')];
    for (const path of [location, sound]) copyFileSync(fixturePath('registries/version-1.sitecode'), path);
    spoil(location, table);
    const [desk, reference] = [await Desk.open('sqlite', { location }), await Desk.open('sqlite', { location: sound })];
    await desk.call('backups.restore', { backup: fixtureFile('registries/version-1.sitecode') });
    expect([await desk.cards(), await desk.call('sites.list', {})]).toEqual([
      await reference.cards(),
      await reference.call('sites.list', {}),
    ]);
  },
);

test('numbers on a bad page that were never written can still be programmed, after a check', async () => {
  const { desk, site, restoreAfter } = await backedUp();
  await desk.allocate(site, 2);
  await restoreAfter((location) => spoil(location, 'card'));
  expect((await desk.states()).slice(3)).toEqual(['42:4 allocated', '42:5 allocated']);
});
