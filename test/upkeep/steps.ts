import { writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import type { CardState } from '#core/cards/states';
import { present } from '#core/collections';
import { span } from '#core/formats/format';
import { labelOf } from '#core/notations/reading';
import { aliasesOf } from '#db/queries/people';
import { Chip } from '#main/drivers/antenna';
import { textFile } from '../support/files.ts';
import { copyOver, pagesIn, remove, spoilPage } from '../support/mishaps.ts';
import { DESK_WORK } from './desk-steps.ts';
import { Model } from './model.ts';
import { unlessRefused, type Step, type World } from './world.ts';

function mark(from: CardState[], state: CardState): Step {
  return async (world) => {
    const found = await world.card(...from);
    if (!found) return;
    const name = world.fresh('Person');
    if (!(await unlessRefused(world.desk().call('cards.mark', { id: found.card.id, state, holder: { name } })))) return;
    found.known.state = state;
    if (state === 'issued') found.known.holders.push((found.known.holder = name));
    if (state === 'ready') found.known.holder = null;
  };
}

/** Everyday work, each with how often it comes. */
export const WORK: Record<string, [weight: number, Step]> = {
  ...DESK_WORK,
  allocate: [
    14,
    async (world) => {
      const [name, desk] = [world.fresh('Box'), world.desk()];
      const mode = world.pick(['forward', 'forward', 'gaps', 'random'] as const);
      const batch = await unlessRefused(
        desk.allocate((await world.site()).id, 1 + world.below(4), { name, mode, facility: world.pick([42n, 7n]) }),
      );
      for (const card of batch ? await desk.cards({ batchId: batch.id }) : []) {
        expect(world.model.taken.has(labelOf(card)), `${labelOf(card)} came twice`).toBe(false);
        world.model.add(name, labelOf(card), 'allocated');
      }
    },
  ],
  import: [
    8,
    async (world) => {
      const [name, first] = [world.fresh('List'), 1 + world.below(60)];
      // Now and then a table outgrows its first page.
      const count = world.below(60) === 0 && world.model.cards.size < 200 ? 500 : 1 + world.below(5);
      const labels = span(first, first + count)
        .map((card) => `7:${card}`)
        .filter((label) => !world.model.taken.has(label));
      const rows = labels.map((label) => ({ label, holder: world.fresh('Person') }));
      if (rows.length === 0) return;
      const text = `Facility,Card,Name\n${rows.map(({ label, holder }) => `${label.replace(':', ',')},${holder}`).join('\n')}`;
      await world.desk().import((await world.site()).id, '', {}, { file: textFile(text, name) });
      for (const { label, holder } of rows) world.model.add(name, label, 'issued', holder);
    },
  ],
  undo: [
    4,
    async (world) => {
      const found = await world.card('allocated', 'issued');
      if (
        !found ||
        !(await unlessRefused(
          world
            .desk()
            .call('batches.cancel', { id: found.card.batchId })
            .then(() => true),
        ))
      )
        return;
      world.model.undone.add(found.known.batch);
      for (const [key, { batch }] of world.model.cards) if (batch === found.known.batch) world.model.cards.delete(key);
    },
  ],
  program: [
    3,
    async (world) => {
      const [found, desk] = [await world.card('allocated'), world.desk()];
      if (!found) return;
      (await desk.plugIn()).lay(new Chip());
      const outcome = await unlessRefused(desk.call('programming.write', { batchId: found.card.batchId }));
      if (outcome?.result !== 'encoded') return;
      const written = present(world.model.cards.get(`${found.known.batch} ${labelOf(present(outcome.card))}`));
      expect(written.state, `${written.label} was written twice`).toBe('allocated');
      written.state = 'ready';
    },
  ],
  check: [
    8,
    async (world) => {
      const [found, desk] = [await world.card('allocated'), world.desk()];
      if (!found) return;
      const { id } = await desk.call('checks.start', { batchId: found.card.batchId });
      if ((await desk.scan(found.known.label, 'pair', { checkId: id })).verdict === 'ok') found.known.state = 'ready';
      await desk.call('checks.finish', { id });
    },
  ],
  issue: [12, mark(['ready'], 'issued')],
  return: [8, mark(['issued'], 'ready')],
  lose: [4, mark(['issued'], 'lost')],
  revoke: [5, mark(['allocated', 'ready', 'issued', 'lost'], 'revoked')],
  erase: [
    4,
    async (world) => {
      const found = await world.card('issued', 'lost');
      if (!found?.known.holder || world.model.erased.has(found.known.holder)) return;
      const [id, desk] = [present(found.card.holderId), world.desk()];
      // A restore may have undone a merger, so the registry says which of them still stand.
      await desk.workspace.ensureOpen();
      for (const { name } of await aliasesOf(desk.workspace.registry.read, id)) if (name) world.model.erased.add(name);
      await desk.call('holders.erase', { id });
      world.model.erased.add(found.known.holder);
    },
  ],
  rename: [4, async (world) => world.desk().call('sites.save', { ...(await world.site()), name: world.fresh('Site') })],
  'back up': [
    5,
    async (world) =>
      world.backups.push({ file: await world.desk().call('backups.export', {}), model: world.model.copy() }),
  ],
};

async function expectNoWrites(world: World, location: string) {
  for (const computer of world.computers)
    await expect(world.desk(computer, location).site(world.fresh('Stray'))).rejects.toThrow(/read-only|emptied/);
}

/** Every desk sees the registry's latest change, and then goes home. */
async function endOfDay(world: World) {
  await world.desk().call('sites.save', await world.site());
  for (const computer of world.computers) await world.desk(computer).call('registry.status', {});
  await world.closeAll();
}

export const MISHAPS: Record<string, [weight: number, Step]> = {
  'go back': [3, (world) => world.restore(world.desk(), world.model)],
  'copy the file': [
    1,
    async (world) => {
      await endOfDay(world);
      const location = await world.newPlace();
      await copyOver(world.location, location);
      world.copies.push({ location, model: world.model.copy() });
      await expectNoWrites(world, location);
    },
  ],
  'open a backup': [
    1,
    async (world) => {
      const path = await world.newPlace('sqlite');
      writeFileSync(path, present(world.pick(world.backups)).file.bytes);
      await expect(world.desk(world.newComputer(), path).site('Stray')).rejects.toThrow(/is a backup/);
    },
  ],
  'put an old copy back': [
    1,
    async (world) => {
      const copy = world.pick(world.copies);
      if (!copy) return;
      await endOfDay(world);
      await copyOver(copy.location, world.location);
      await expectNoWrites(world, world.location);
      const [desk, before] = [world.desk(), world.model];
      if (world.below(2) === 0) return world.restore(desk, copy.model);
      const { warnings } = await desk.call('registry.goOn', {});
      await world.othersGoOn(desk);
      world.model = world.newEra(copy.model);
      world.expectToldOfLoss(before, warnings);
    },
  ],
  'lose the registry': [
    1,
    async (world) => {
      await endOfDay(world);
      await remove(world.location);
      await expectNoWrites(world, world.location);
      await world.restore(world.desk(), new Model());
    },
  ],
  'start on new computers': [
    1,
    async (world) => {
      await world.closeAll();
      [world.location, world.computers] = [await world.newPlace(), [world.newComputer(), world.newComputer()]];
      if (world.below(2) === 0) await world.desk().site('Depot');
      await world.restore(world.desk(), new Model());
    },
  ],
  move: [
    1,
    async (world) => {
      await endOfDay(world);
      const [from, location] = [world.location, await world.newPlace()];
      await world.desk().call('registry.move', { location });
      world.location = location;
      await expectNoWrites(world, from);
    },
  ],
  'spoil a page': [
    3,
    async (world) => {
      if (world.engine === 'postgres') return;
      await world.closeAll();
      const pages = pagesIn(world.location);
      // Most pages are nearly empty indexes, so the ones that hold the most get a second ticket.
      const page = present(
        world.pick(
          world.below(2)
            ? pages
            : pages.filter(({ name }) =>
                /^(card|holder|event|batch|site|code|hold|document|sqlite_schema)$/.test(name),
              ),
        ),
      );
      spoilPage(world.location, page.pageno, world.pick([0, 0, 0x55]));
      const desk = world.desk();
      expect(await desk.problems(), page.name).not.toEqual([]);
      await expect(desk.site('Stray')).rejects.toMatchObject({ code: 'damaged' });
      for (const computer of world.computers) if (world.desk(computer) !== desk) await world.desk(computer).close();
      await world.restore(desk, world.model, true).catch((error: Error) => {
        throw new Error(`after spoiling a ${page.pagetype} page of ${page.name}`, { cause: error });
      });
    },
  ],
};
