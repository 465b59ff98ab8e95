import { describe, expect, test } from 'vitest';
import { ENGINES } from '../support/desk.ts';
import { textFile } from '../support/files.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

const list = (...rows: string[]) => ['Facility,Card,Name,Employee ID,Status', ...rows].join('\n');

describe.each(ENGINES)('an export from before something was put right, on %s', (engine) => {
  async function mergedDesk() {
    const stocked = await stockedDesk(engine, 3);
    const { desk, add, give } = stocked;
    const keepId = await add('Ann Lee', { employeeId: 'E1' });
    for (const otherId of [await add('Anne Lea'), await add('A. Lee', { employeeId: 'T9' })]) {
      await give(otherId);
      await desk.call('people.merge', { keepId, otherId });
    }
    return { ...stocked, keepId };
  }

  test('a name or an id that was merged away is still that person, on an old card or a new one', async () => {
    const { desk, office } = await mergedDesk();
    const file = list('42,20,ANNE LEA,,', '42,1,"Lea, Anne",,', '42,2,A Lee,t9,');
    expect(await desk.import(office, file)).toMatchObject({ imported: 1, unchanged: 2, newHolders: [], conflicts: [] });
    expect((await desk.cards({ state: 'issued' })).map(({ holder }) => holder)).toEqual(Array(3).fill('Ann Lee'));
    expect(await desk.call('people.page', {})).toMatchObject([{ name: 'Ann Lee', employeeId: 'E1' }]);
  });

  test('somebody with that name and yet another id is still asked about', async () => {
    const { desk, office } = await mergedDesk();
    const { newHolders } = await desk.import(
      office,
      list('42,1,Anne Lea,E7,', '42,2,A. Lee,E8,'),
      {},
      { dryRun: true },
    );
    expect(newHolders.map(({ card }) => card)).toEqual(['42:1', '42:2']);
  });

  test('a person who has that name now comes before one who was merged away', async () => {
    const { desk, office, add } = await mergedDesk();
    const another = await add('Anne Lea');
    const { newHolders } = await desk.import(office, list('42,20,Anne Lea,,', '42,1,Anne Lea,,'), {
      newHolders: 'handed-on',
    });
    expect(await desk.card('42:20')).toMatchObject({ holderId: another });
    expect(newHolders).toMatchObject([{ card: '42:1', here: 'Ann Lee', there: 'Anne Lea' }]);
  });

  test('a name that was corrected is still that person, even on a card that they gave back', async () => {
    const { desk, office, add, give, todo } = await stockedDesk(engine, 2);
    const id = await add('Bo Lynd');
    await give(id);
    await give(id);
    await desk.mark('42:2', 'ready');
    await desk.call('people.edit', { id, name: 'Bo Lind' });
    const outcome = await desk.import(office, list('42,1,Bo Lynd,,', '42,2,Bo Lynd,,'));
    expect(outcome).toMatchObject({ imported: 0, unchanged: 2, newHolders: [] });
    expect(await desk.states()).toEqual(['42:1 issued Bo Lind', '42:2 ready']);
    expect(await todo()).toContain('remove Office 42:2 Bo Lind');
  });

  test('once their own card has shown it, a corrected name is that person on a new card too', async () => {
    const { desk, office, add, give } = await stockedDesk(engine, 1);
    const id = await add('Bo Lynd');
    await give(id);
    await desk.call('people.edit', { id, name: 'Bo Lind' });
    await desk.import(office, list('42,5,Bo Lynd,,', '42,1,Bo Lynd,,'));
    await desk.import(office, list('42,1,Bo Lynd,E4,'));
    expect(await desk.call('people.page', {})).toMatchObject([{ name: 'Bo Lind', employeeId: 'E4' }]);
    expect(await desk.states()).toEqual(['42:1 issued Bo Lind', '42:5 issued Bo Lind']);
  });

  test('a name that was corrected and then merged away is still known', async () => {
    const { desk, office, add, give } = await stockedDesk(engine, 1);
    const [otherId, keepId] = [
      await add('Ann Lee', { employeeId: 'E1' }),
      await add('Anna Leigh', { employeeId: 'E2' }),
    ];
    await give(otherId);
    await desk.call('people.edit', { id: otherId, name: 'Anne Li' });
    await desk.call('people.merge', { keepId, otherId });
    await desk.import(office, list('42,1,Ann Lee,E1,Lost'));
    expect(await desk.states()).toEqual(['42:1 lost Anna Leigh']);
  });

  test('a new card for somebody who has left is warned of', async () => {
    const { desk, office, keepId } = await mergedDesk();
    await desk.call('people.leave', { id: keepId, returned: [] });
    expect((await desk.import(office, list('42,20,Anne Lea,,'))).warnings).toEqual([
      expect.stringContaining('people who have left: Ann Lee.'),
    ]);
  });

  test('a reconcile knows those names too', async () => {
    const { desk, office } = await mergedDesk();
    const file = textFile(list('42,1,Anne Lea,,', '42,2,Cy Moss,,'));
    expect(await desk.call('files.reconcile', { siteId: office, file, choices: { format: 'H10301' } })).toMatchObject({
      agreeing: 1,
      discrepancies: [{ kind: 'holder', card: 'H10301 42:2', there: 'Cy Moss' }],
    });
  });

  test('erasing the person erases the id that was merged away', async () => {
    const { desk, keepId } = await mergedDesk();
    await desk.call('holders.erase', { id: keepId });
    const rows = await desk.workspace.registry.read.selectFrom('holder').select(['name', 'employee_id']).execute();
    expect(rows).toEqual(Array(3).fill({ name: '', employee_id: '' }));
  });

  async function movedDesk(doorWork: boolean) {
    const stocked = await stockedDesk(engine, 2);
    const { desk, depot, add, give } = stocked;
    const ids = [(await give(await add('Ann Lee'))).id, (await give(await add('Bo Lind'))).id];
    await desk.call('cards.move', { selection: { ids }, siteId: depot, doorWork });
    return stocked;
  }

  test.each([
    ['42,1,Ann Lee,,', false],
    ['42,1,Ann Lee,,Deleted', false],
    ['42,1,,,', true],
  ])('the old site’s row %s is the card that moved, and no duplicate of it', async (row, doorWork) => {
    const { desk, office } = await movedDesk(doorWork);
    expect(await desk.import(office, list(row))).toMatchObject({
      imported: 0,
      unchanged: 1,
      conflicts: [],
      warnings: [expect.stringContaining('1 card that was moved to another site (42:1 to Depot)')],
    });
    expect(await desk.states()).toEqual(['42:1 issued Ann Lee', '42:2 issued Bo Lind']);
  });

  test('a loss that such a row reports is passed on, however many rows come first', async () => {
    const { desk, office, depot, add, give } = await stockedDesk(engine, 7);
    const ann = await add('Ann Lee');
    for (let count = 0; count < 7; count++) await give(ann);
    await desk.call('cards.move', { selection: { ids: (await desk.cards()).map(({ id }) => id) }, siteId: depot });
    const rows = [1, 2, 3, 4, 5, 6].map((card) => `42,${card},Ann Lee,,`);
    expect((await desk.import(office, list(...rows, '42,7,Ann Lee,,Lost'))).warnings).toContainEqual(
      expect.stringContaining('calls 1 of those cards lost (42:7 at Depot)'),
    );
  });

  test('a moved card that has changed hands since is known too, while the old doors still have it', async () => {
    const { desk, office } = await movedDesk(true);
    await desk.mark('42:1', 'ready');
    await desk.mark('42:1', 'issued', 'Cy Moss');
    expect(await desk.import(office, list('42,1,Ann Lee,,'))).toMatchObject({ imported: 0, conflicts: [] });
  });

  test('a row with another holder is another card, and is flagged', async () => {
    const { desk, office } = await movedDesk(true);
    expect(await desk.import(office, list('42,1,Dov Pellham,,'))).toMatchObject({ imported: 1, conflictCount: 1 });
  });

  test('a row with nothing to go on is asked about at the site that the card left, and is a twin elsewhere', async () => {
    const { desk, office } = await movedDesk(false);
    const preview = (siteId: number, repeats?: 'another') =>
      desk.import(siteId, list('42,1,,,'), { repeats }, { dryRun: true });
    expect(await preview(office)).toMatchObject({ untold: 1, imported: 0 });
    expect(await preview(office, 'another')).toMatchObject({ untold: 1, conflictCount: 1 });
    expect(await preview(await desk.site('Lab'))).toMatchObject({ untold: 0, conflictCount: 1 });
  });

  test('the loss of a card that stayed is not put down to its twin that left', async () => {
    const { desk, office } = await movedDesk(true);
    await desk.import(office, list('42,1,Dov Pellham,,'));
    await desk.import(office, list('42,1,,,Lost'));
    expect(await desk.card('42:1', office)).toMatchObject({ state: 'lost', holder: 'Dov Pellham' });
  });

  test('a card that never moved is a duplicate at a second site, whoever holds it', async () => {
    const { desk, depot, add, give } = await stockedDesk(engine, 1);
    await give(await add('Ann Lee'));
    expect(await desk.import(depot, list('42,1,Ann Lee,,'))).toMatchObject({ imported: 1, conflictCount: 1 });
  });
});
