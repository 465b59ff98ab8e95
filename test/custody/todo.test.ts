import { describe, expect, test } from 'vitest';
import { today } from '#core/text';
import { Desk, ENGINES } from '../support/desk.ts';
import { spoil } from '../support/mishaps.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

describe.each(ENGINES)('the to-do list on %s', (engine) => {
  test('follows a loan, a loss and a find, and an import adds nothing to it', async () => {
    const { desk, office, depot, add, give, todo, refuses } = await stockedDesk(engine, 4);
    await desk.import(depot, 'Facility,Card,Name\n7,1,Ines');
    expect(await todo()).toEqual([]);
    const [ada, bo] = [await add('Ada'), await add('Bo')];
    const [late, lost] = [await give(ada, '2020-01-31'), await give(bo, today())];
    await desk.call('sites.save', { id: office, name: 'Office', leastStock: 3 });
    expect(await todo()).toEqual([
      'overdue Office 42:1 Ada',
      'low-stock Office',
      'enrol Office 42:1 Ada',
      'enrol Office 42:2 Bo',
    ]);
    await refuses(() => desk.call('todo.tick', { kind: 'enrol', expected: 1 }), /now 2 cards/);
    await desk.call('todo.tick', { kind: 'enrol' });
    await desk.call('cards.mark', { id: late.id, state: 'ready' });
    const next = await desk.call('cards.replace', { id: lost.id, replacementId: lost.id + 1, as: 'lost' });
    expect(next.dueOn).toBe(today());
    expect(await todo()).toEqual([
      'remove Office 42:1 Ada',
      'remove Office 42:2 Bo',
      'low-stock Office',
      'enrol Office 42:3 Bo',
    ]);
    expect(await desk.call('cards.reinstate', { id: lost.id, reason: 'In a coat' })).toMatchObject({
      state: 'ready',
      holder: null,
    });
    expect(await give(bo)).toMatchObject({ card: 1n, dueOn: null });
    const { items } = await desk.call('todo.list', { kind: 'enrol', limit: 1 });
    expect(items).toMatchObject([{ holder: 'Bo', former: 'Ada' }]);
  });

  test('going back to a backup lists what the doors still have', async () => {
    const { desk, depot, add, give, todo } = await stockedDesk(engine, 3);
    const moved = await give(await add('Ada'));
    await desk.call('todo.tick', { kind: 'enrol' });
    const backup = await desk.call('backups.export', {});
    await give(await add('Bo'));
    await desk.call('cards.move', { selection: { ids: [moved.id] }, siteId: depot });
    for (const kind of ['enrol', 'remove'] as const) await desk.call('todo.tick', { kind });
    const { changes } = await desk.call('backups.restore', { backup });
    expect(changes).toContain('1 card will be at another site, as in the backup: 42:1.');
    expect(await todo()).toEqual(['remove Office 42:2 Bo', 'remove Depot 42:1 Ada', 'enrol Office 42:1 Ada']);
  });
});

test('loans and the list survive a lost page, with a backup that is older than both', async () => {
  const { desk, add, give, todo } = await stockedDesk('sqlite', 2);
  const backup = await desk.call('backups.export', {});
  await give(await add('Ada'), '2020-01-31');
  const [{ options, location }, before] = [desk.workspace, await desk.call('todo.list', {})];
  expect(await todo()).toHaveLength(2);
  await desk.close();
  for (const table of ['todo', 'card']) spoil(location, table);
  const again = await Desk.open('sqlite', options);
  await again.call('backups.restore', { backup });
  expect(await again.call('todo.list', {})).toEqual(before);
});
