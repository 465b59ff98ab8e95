import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { ENGINES } from '../support/desk.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

const list = (...rows: string[]) => ['Facility,Card,Name,Employee ID,Email', ...rows].join('\n');

describe.each(ENGINES)('people in a list of cards on %s', (engine) => {
  test('a loan ends when its card is handed on, and is back when that is undone', async () => {
    const { desk, office, add, give } = await stockedDesk(engine, 1);
    await give(await add('Ann Lee'), '2020-01-02');
    const handOn = async (name: string) =>
      (await desk.import(office, list(`42,1,${name},,`), { newHolders: 'handed-on' })).batchId ?? 0;
    const first = await handOn('Bo Lind');
    expect(await desk.card('42:1')).toMatchObject({ holder: 'Bo Lind', dueOn: null });
    await desk.call('batches.cancel', { id: await handOn('Cy Moss') });
    expect(await desk.card('42:1')).toMatchObject({ holder: 'Bo Lind', dueOn: null });
    await desk.call('batches.cancel', { id: first });
    expect(await desk.card('42:1')).toMatchObject({ holder: 'Ann Lee', dueOn: '2020-01-02' });
  });

  test('a known employee id is that person, unless the name is quite another', async () => {
    const { desk, office, add } = await stockedDesk(engine, 1);
    const [ann, bo, cy] = [
      await add('Ann Lee', { employeeId: 'E1' }),
      await add('Bo Lind', { employeeId: '0042' }),
      await add('Cy Moss', { employeeId: 'E3' }),
    ];
    const { warnings } = await desk.import(
      office,
      list('42,11,Ann Quarrie,e1,ann@example.com', '42,12,"Lind, Bo",42,', '42,13,Dov Pellham,E3,'),
    );
    const holders = (await desk.cards({ state: 'issued' })).map(({ holderId }) => holderId);
    expect(holders).toEqual([ann, bo, cy + 1]);
    expect((await desk.call('people.get', { id: ann })).person).toMatchObject({
      name: 'Ann Lee',
      email: 'ann@example.com',
    });
    expect(warnings).toEqual([
      expect.stringMatching(/^Taken as one person.*: Ann Quarrie and Ann Lee \(E1\)\.$/),
      expect.stringMatching(/a new person was added: Dov Pellham and Cy Moss \(E3\)\./),
    ]);
  });

  test('an id that several people share picks none of them', async () => {
    const { desk, office } = await stockedDesk(engine, 1);
    await desk.import(office, list('42,11,Ann Lee,TEMP,', '42,12,Ann Moss,TEMP,'));
    await desk.import(office, list('42,13,Ann Quarrie,TEMP,'));
    expect(await desk.call('people.page', {})).toHaveLength(3);
  });

  test('an id that has lost its leading zeros makes no twin of a card', async () => {
    const { desk, office, add, give } = await stockedDesk(engine, 1);
    await give(await add('Bo Lind', { employeeId: '0042' }));
    expect(await desk.import(office, list('42,1,Bo Lind,42,'))).toMatchObject({
      imported: 0,
      unchanged: 1,
      newHolders: [],
    });
  });

  test('nothing is filled in about somebody who was erased', async () => {
    const { desk, office } = await stockedDesk(engine, 1);
    const file = 'Facility,Card,Printed,Name,Employee ID,Email\n42,11,9001,Ann Lee,E1,ann@example.com';
    await desk.import(office, file);
    const id = (await desk.card('42:11')).holderId ?? 0;
    await desk.call('holders.erase', { id });
    await desk.import(office, `${file}\n42,12,9002,,,`);
    expect((await desk.call('people.get', { id })).person).toMatchObject({ name: '', employeeId: '', email: '' });
  });

  test('doors that have not caught up give no card back to its last holder', async () => {
    const { desk, office, add, give, todo } = await stockedDesk(engine, 3);
    const ann = await add('Ann Lee');
    const returned = [(await give(ann)).id, (await give(ann)).id, (await give(ann)).id];
    await desk.call('people.leave', { id: ann, returned });
    await give(await add('Bo Lind'));
    const file = list('42,1,Ann Lee,,', '42,2,Ann Lee,,', '42,3,Cy Moss,,');
    const { warnings } = await desk.import(office, file, { newHolders: 'handed-on' });
    expect(await desk.states()).toEqual(['42:1 issued Bo Lind', '42:2 ready', '42:3 issued Cy Moss']);
    expect(await todo()).toEqual(['remove Office 42:2 Ann Lee', 'enrol Office 42:1 Bo Lind']);
    expect(warnings).toEqual([expect.stringContaining('2 cards with somebody who has given it back (42:1, 42:2)')]);
  });

  test('a new person whose name alone matches somebody here is named in a warning', async () => {
    const { desk, office, add } = await stockedDesk(engine, 1);
    await add('Ann Lee', { employeeId: 'Т-104' });
    await add('Bo Lind');
    await add('Cy Moss', { employeeId: 'E3' });
    await add('Dov Pell Ward', { employeeId: 'E4' });
    const file = list('42,11,ANN LEE,,', '42,12,Bo Lind,E2,', '42,13,Cy Moss,E9,', '42,14,Dov Pell,,');
    expect((await desk.import(office, file)).warnings).toEqual([
      expect.stringContaining('only the name matches somebody here: ANN LEE; Bo Lind. '),
    ]);
  });
});

test.each(['verkada', 'rhombus', 'pdk', 'net2', 'ivms', 'millennium'] as const)(
  'an export for %s has the e-mail address under its heading',
  async (preset) => {
    const { desk, add, give } = await stockedDesk('sqlite', 1);
    await give(await add('Ann Lee', { email: 'ann@example.com' }));
    const { bytes } = await desk.call('files.export', { type: 'csv', preset });
    const [headings = [], row = []] = Papa.parse<string[]>(Buffer.from(bytes).toString()).data;
    expect(row[headings.findIndex((heading) => /^e-?mail$/i.test(heading))]).toBe('ann@example.com');
  },
);
