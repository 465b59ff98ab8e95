import { describe, expect, test } from 'vitest';
import type { Input } from '#core/contract/contract';
import { today } from '#core/text';
import { Desk, ENGINES } from '../support/desk.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

describe.each(ENGINES)('people on %s', (engine) => {
  test('search finds a person among hundreds, through a new name, a merger, an erasure and a restore', async () => {
    const { desk, office } = await stockedDesk(engine, 1);
    const rows = Array.from({ length: 600 }, (_, row) => `7,${row + 1},${row % 2 ? 'Ann' : 'Bo'} No${row + 1}x`);
    await desk.import(office, ['Facility,Card,Name', ...rows].join('\n'));
    const found = async (text: string) => (await desk.call('holders.search', { text })).map(({ id }) => id).join();
    const edges = ['no255x bo', 'ANN no256x', 'no600x', 'bo no256x'];
    expect(await Promise.all(edges.map(found))).toEqual(['255', '256', '600', '']);
    await desk.call('people.edit', { id: 255, name: 'Zoë Quill' });
    await desk.call('people.merge', { keepId: 1, otherId: 256 });
    await desk.call('holders.erase', { id: 600 });
    const restored = await Desk.open(engine);
    await restored.call('backups.restore', { backup: await desk.call('backups.export', {}) });
    for (const at of [desk, restored]) {
      const pages = JSON.stringify(await at.workspace.registry.engine.query('select names from name_page', []));
      expect(pages.match(/no(255|256|599|600)x/g)).toEqual(['no599x']);
      expect(await at.call('holders.search', { text: 'zoe qui' })).toMatchObject([{ id: 255 }]);
    }
  });

  test('a namesake is noticed whatever script their employee id is in', async () => {
    const { desk, add } = await stockedDesk(engine, 1);
    await add('Ann Lee', { employeeId: 'Т-104' });
    expect((await desk.call('people.add', { name: 'Ann Lee' })).warnings).toEqual([
      expect.stringContaining('has the same name'),
    ]);
  });

  test('namesakes are two people, a name can be corrected, and a bare name never picks between them', async () => {
    const { desk, add, give, refuses } = await stockedDesk(engine, 3);
    const first = await add('Ann Lee');
    const second = await desk.call('people.add', { name: 'ann lee' });
    expect(second.warnings).toEqual([expect.stringContaining('has the same name')]);
    await give(first);
    await refuses(() => desk.mark('42:2', 'issued', 'Ann Lee'), /Several people are called Ann Lee/);
    await desk.call('people.edit', { id: first, name: 'Anne Lée', department: 'Stores' });
    await desk.mark('42:2', 'issued', 'Ann Lee');
    expect(await desk.states()).toEqual(['42:1 issued Anne Lée', '42:2 issued ann lee', '42:3 ready']);
    await refuses(() => desk.call('people.edit', { id: 99, name: 'X' }), /no person 99/);
    await refuses(() => desk.call('people.add', { name: 'X', leavesOn: '2026-02-30' }), /YYYY-MM-DD/);
  });

  test('a bare name means the one person of that name, with or without an employee id', async () => {
    const { desk, add, refuses } = await stockedDesk(engine, 2);
    const id = await add('Ann Lee', { employeeId: 'E1' });
    expect((await desk.mark('42:1', 'issued', 'ann lee')).holderId).toBe(id);
    await add('Ann Lee');
    await refuses(() => desk.mark('42:2', 'issued', 'Ann Lee'), /Several people are called Ann Lee/);
  });

  test('an employee id is pointed out however it is written', async () => {
    const { desk, add } = await stockedDesk(engine, 1);
    for (const [known, typed] of [
      ['E7', 'e7'],
      ['0042', '42'],
      ['51', '000051'],
    ]) {
      await add(`First ${known}`, { employeeId: known });
      const { warnings } = await desk.call('people.add', { name: `Second ${typed}`, employeeId: typed });
      expect(warnings).toEqual([expect.stringContaining('has the same employee id')]);
    }
  });

  test('erasing takes a former name out of the notes, and leaves the notes about a namesake', async () => {
    const { desk, add, give } = await stockedDesk(engine, 3);
    const [erased, namesake] = [await add('Old, Mary'), await add('Mary New')];
    await desk.call('people.edit', { id: erased, name: 'Mary New', department: 'Stores' });
    const { id } = await give(namesake);
    await desk.call('cards.mark', { id, state: 'lost', note: 'Mary New left it on the bus' });
    await desk.call('cards.mark', { id: id + 1, state: 'lost', note: 'Last seen by Old, Mary' });
    await desk.call('cards.mark', { id: id + 2, state: 'lost', note: 'Last seen by Mary New' });
    await desk.call('holders.erase', { id: erased });
    const log = JSON.stringify(await desk.call('audit.page', {}));
    expect(log).toContain('Mary New left it on the bus');
    expect(log).not.toMatch(/Old|Last seen/);
  });

  test('the loan of somebody who has left cannot be extended or made theirs to keep', async () => {
    const { desk, add, give, refuses } = await stockedDesk(engine, 1);
    const person = await add('Dov');
    const { id } = await give(person, '2020-01-10');
    await desk.call('people.edit', { id: person, leavesOn: '2020-01-31' });
    for (const until of ['2999-01-01', null])
      await refuses(() => desk.call('cards.extend', { id, until }), /Dov left on 2020-01-31/);
  });

  test('the list searches, sorts and pages, with blanks last', async () => {
    const { desk, add } = await stockedDesk(engine, 1);
    await add('Cy Ibáñez', { department: 'Stores', employeeId: 'E1' });
    await add('Ada Moss');
    await add('Bo Moss', { department: 'Finance' });
    const names = async (request: Input<'people.list'>) =>
      (await desk.call('people.list', request)).people.map(({ name }) => name.split(' ')[0]).join();
    expect(await names({})).toBe('Ada,Bo,Cy');
    expect(await names({ sort: 'department' })).toBe('Bo,Cy,Ada');
    expect(await names({ sort: 'department', descending: true, from: 1 })).toBe('Bo,Ada');
    expect(await names({ text: 'moss', descending: true })).toBe('Bo,Ada');
    expect([
      await names({ text: 'IBANEZ' }),
      await names({ text: 'e1' }),
      await names({ department: 'Stores' }),
    ]).toEqual(['Cy', 'Cy', 'Cy']);
    expect(await names({ text: '%' })).toBe('');
  });

  test('a merger passes on cards and history, and erasing then takes both names, also from an old backup', async () => {
    const { desk, add, give, refuses, todo } = await stockedDesk(engine, 2);
    const [kept, other] = [await add('Greta Quarrie'), await add('Gretta Quarry', { employeeId: 'E7781' })];
    await give(kept);
    await give(other);
    const backup = await desk.call('backups.export', {});
    await desk.call('people.merge', { keepId: kept, otherId: other });
    const { person, cards, history } = await desk.call('people.get', { id: other });
    expect([person.id, person.employeeId, cards.length]).toEqual([kept, 'E7781', 2]);
    expect(history.filter(({ action }) => action === 'card.issued')).toHaveLength(2);
    expect(await todo()).toEqual(['enrol Office 42:1 Greta Quarrie', 'enrol Office 42:2 Greta Quarrie']);
    await refuses(() => give(other), /was merged into/);
    await desk.call('holders.erase', { id: kept });
    await desk.call('backups.restore', { backup });
    const all = [
      await desk.call('audit.page', {}),
      await desk.states(),
      await todo(),
      await desk.call('people.page', {}),
    ];
    expect(JSON.stringify(all)).not.toMatch(/Quarr|E7781/);
    expect(await desk.problems()).toEqual([]);
  });

  test('a leaver’s cards end at every site, and what did not come back is to be collected', async () => {
    const { desk, depot, add, give, refuses, todo } = await stockedDesk(engine, 3);
    const id = await add('Dov');
    const back = await give(id);
    await desk.register(depot, 7n, 5n, 5n, { holder: { name: 'Dov' } });
    await refuses(() => desk.call('people.leave', { id, returned: [back.id + 1] }), /no longer theirs/);
    expect(await desk.call('people.leave', { id, returned: [back.id] })).toEqual({ returned: 1, revoked: 1 });
    expect(await todo()).toEqual(['remove Office 42:1 Dov', 'remove Depot 7:5 Dov', 'collect Depot 7:5 Dov']);
    await refuses(() => give(id), new RegExp(`left on ${today()}`));
    await desk.call('todo.tick', { kind: 'collect' });
    expect(await desk.card('7:5')).toMatchObject({ state: 'revoked', destroyed: true });
  });
});
