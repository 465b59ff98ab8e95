import { describe, expect, test } from 'vitest';
import { present } from '#core/collections';
import { ENGINES } from '../support/desk.ts';
import { inspectPdf } from '../support/pdf.ts';
import { stockedDesk } from '../support/stocked-desk.ts';
import { canReadPdfs } from '../support/tools.ts';

describe.each(ENGINES)('a plan on %s', (engine) => {
  test('settles an overlap: spares destroyed, people swapped, and the other side untouched', async () => {
    const { desk, office, depot, add, give, receive, refuses, todo } = await stockedDesk(engine, 4);
    const backup = await desk.call('backups.export', {});
    await give(await add('Kept'));
    await desk.import(depot, 'Facility,Card,Name\n42,1,Ada\n42,2,Bo\n42,3,\n42,4,');
    const { key } = present((await desk.openConflicts())[0]);
    expect(await desk.call('plans.options', { key })).toMatchObject([
      { site: 'Office', people: 2, spares: 2 },
      { site: 'Depot', people: 1, spares: 3 },
    ]);
    const [batchId = 0] = (await desk.call('plans.start', { key, keep: 0 })).batchIds;
    await refuses(() => desk.call('plans.start', { key, keep: 1 }), /already has a plan/);
    if (canReadPdfs && engine === 'sqlite')
      expect(inspectPdf((await desk.call('plans.swapList', { key })).bytes).text()).toMatch(
        /Ada +Depot +42:1 +42:5[^]*42:3–4 +2/,
      );
    const swap = async (label: string, siteId = depot) =>
      desk.call('plans.swap', { cardId: (await desk.card(label, siteId)).id });
    await refuses(() => swap('42:1'), /not made yet/);
    await receive(batchId);
    expect(await desk.call('cards.spare', { siteId: depot })).toBeNull();
    await refuses(() => swap('42:1', office), /No plan waits/);
    expect((await swap('42:2')).next).toMatchObject({ card: 6n, holder: 'Bo' });
    await refuses(() => swap('42:2'), /handed in already/);
    await desk.call('plans.destroySpares', { key, expected: 2 });
    expect(await desk.call('plans.get', { key })).toMatchObject({
      people: { done: 1, total: 2 },
      spares: { done: 2, total: 2 },
    });
    await swap('42:1');
    expect(await desk.openConflicts()).toEqual([]);
    expect(await todo()).toEqual([
      'remove Depot 42:1 Ada',
      'remove Depot 42:2 Bo',
      'enrol Office 42:1 Kept',
      'enrol Depot 42:5 Ada',
      'enrol Depot 42:6 Bo',
    ]);
    await desk.call('backups.restore', { backup });
    expect(await desk.call('plans.get', { key })).toMatchObject({ people: { done: 2, total: 2 } });
  });
});
