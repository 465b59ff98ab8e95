import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { span } from '#core/formats/format';
import { saveSettings } from '#main/service/runtime/desk-settings';
import { Service } from '#main/service/service';
import { Desk, ENGINES, type EngineName } from '../support/desk.ts';
import { scratchFolder, textFile } from '../support/files.ts';

// Roundabout ways in which a number or a card could be given out twice.

async function withSite(engine: EngineName) {
  const desk = await Desk.open(engine);
  return { desk, site: await desk.site('HQ') };
}

const order = (desk: Desk, id: number) => desk.call('batches.order', { id, supplier: 'Example', orderNumber: '1' });

describe.each(ENGINES)('on %s', (engine) => {
  test('a batch that has come into conflict cannot be ordered', async () => {
    const { desk, site } = await withSite(engine);
    const { id } = await desk.allocate(site, 3);
    await desk.register(await desk.site('Depot'), 42n, 2n);
    await expect(order(desk, id)).rejects.toThrow(/42:2 now collides/);
  });

  test('after a blind restore, an unfinished batch cannot be ordered or cancelled', async () => {
    const { desk: first, site } = await withSite(engine);
    const { id } = await first.allocate(site, 3);
    const desk = await Desk.open(engine);
    await desk.call('backups.restore', { backup: await first.call('backups.export', {}) });
    await expect(order(desk, id)).rejects.toThrow(/batch check first/);
    await expect(desk.call('batches.cancel', { id })).rejects.toThrow(/may be on cards/);
  });

  test('held numbers are not allocated in another format', async () => {
    const { desk, site } = await withSite(engine);
    await desk.call('batches.cancel', { id: (await desk.register(site, 42n, 1n, 3n)).batch.id });
    // Indala's 12-bit facility code takes in the top four bits of the H10301 card number: 42 × 16.
    expect(await desk.allocate(site, 1, { format: 'ind26', facility: 672n })).toMatchObject({ first: 4n });
  });

  test('a batch cannot be cancelled while it is being exported', async () => {
    const { desk, site } = await withSite(engine);
    const { id } = await desk.allocate(site, 2);
    let cancelling: Promise<unknown> | undefined;
    const sink = () => void (cancelling ??= desk.call('batches.cancel', { id }).catch(String));
    await desk.call('files.export', { type: 'csv', batchId: id }, { sink });
    expect(await cancelling).toMatch(/may be on cards/);
  });

  test('an import says when it takes unmade numbers for cards', async () => {
    const { desk, site } = await withSite(engine);
    const batch = await desk.allocate(site, 3);
    await desk.call('print.paperwork', { batchId: batch.id, kind: 'manifest' });
    expect((await desk.import(site, 'FC,Card,Name\n42,1,Ada')).warnings).toEqual([
      expect.stringMatching(/1 number that you allocated/),
    ]);
  });

  test('a later file brings back the cards that an undo took', async () => {
    const { desk, site } = await withSite(engine);
    const later = 'FC,Card,Name\n42,1,Ada\n42,2,Bram';
    const { batchId } = await desk.import(site, 'FC,Card,Name\n42,1,Ada');
    await desk.import(site, later);
    await desk.call('batches.cancel', { id: batchId ?? 0 });
    expect(await desk.import(site, later)).toMatchObject({ imported: 1, unchanged: 1 });
  });

  test('a restore counts a hand-out that a return would hide, and keeps printed numbers', async () => {
    const { desk, site } = await withSite(engine);
    const { batch } = await desk.register(site, 42n, 1n, 2n);
    await desk.mark('42:2', 'issued', 'Ada');
    const backup = await desk.call('backups.export', {});
    await desk.mark('42:1', 'issued', 'Bram');
    await desk.mark('42:2', 'ready');
    await desk.call('batches.crossReference', { id: batch.id, file: textFile('9001-1\n9002-2') });
    expect((await desk.call('backups.restore', { backup })).warning).toMatch(/^1 card handed out/);
    expect((await desk.cards()).map(({ printed }) => printed)).toEqual(['9001', '9002']);
  });

  test('two different formats of one name are not merged', async () => {
    const using = async (bits: number) => {
      const { desk, site } = await withSite(engine);
      const fields = { facility: span(1, 8), card: span(9, bits) };
      await desk.call('formats.save', { format: { id: 'Mine', bits, fields, checks: [] } });
      await desk.register(site, 1n, 1n, 1n, { format: 'Mine' });
      return desk;
    };
    const backup = await (await using(32)).call('backups.export', {});
    await expect((await using(24)).call('backups.restore', { backup })).rejects.toThrow(/own format called Mine/);
  });
});

test('a deleted registry is not started afresh beside its backups', async () => {
  const { desk: first, site } = await withSite('sqlite');
  await first.allocate(site, 5);
  await first.call('backups.daily', {});
  await first.close();
  rmSync(first.workspace.address);
  const desk = await Desk.open('sqlite', { location: first.workspace.address });
  await expect(desk.site('HQ')).rejects.toThrow(/emptied or removed/);
  const [backup] = (await desk.call('backups.list', {})).backups;
  expect(await desk.call('backups.restore', { backup: { name: backup?.name ?? '' } })).toMatchObject({ savedAs: null });
  expect(await desk.allocate(site, 1)).toMatchObject({ first: 6n });
});

test('recovering from damage takes no card from its holder', async () => {
  const { desk: first, site } = await withSite('sqlite');
  await first.register(site, 42n, 1n);
  const backup = await first.call('backups.export', {});
  await first.mark('42:1', 'issued', 'Ada');
  await first.close();
  const location = first.workspace.address;
  const file = new Database(location);
  const page = file.prepare("select pgoffset, pgsize from dbstat where name = 'card_by_order'").raw().get() as number[];
  file.close();
  const [start = 0, size = 0] = page;
  writeFileSync(location, readFileSync(location).fill(0, start, start + size));
  const desk = await Desk.open('sqlite', { location });
  expect((await desk.call('backups.restore', { backup })).warning).toMatch(/was damaged/);
  expect(await desk.states()).toEqual(['42:1 issued Ada']);
});

test('choosing a file that is no registry leaves the open one in use', async () => {
  const { desk } = await withSite('sqlite');
  const location = join(scratchFolder(), 'notes.txt');
  writeFileSync(location, 'notes '.repeat(500));
  for (const call of ['registry.open', 'registry.move'] as const)
    await expect(desk.call(call, { location })).rejects.toMatchObject({ code: 'refused' });
  expect(await desk.problems()).toEqual([]);
});

test('the registry last used is not made again when its folder is away', async () => {
  const [dataFolder, location] = [scratchFolder(), join(scratchFolder(), 'away', 'cards.sitecode')];
  saveSettings(dataFolder, { registries: [location] });
  const service = new Service({ dataFolder });
  await expect(service.call('sites.save', { name: 'HQ' })).rejects.toThrow(/no longer there/);
  await service.close();
});
