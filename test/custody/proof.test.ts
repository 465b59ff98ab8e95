import { expect, test } from 'vitest';
import { textFile } from '../support/files.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

test('an export of the doors ticks off only what it proves, and just the cards to enrol can be exported', async () => {
  const { desk, office, add, give, todo } = await stockedDesk('sqlite', 6);
  for (const name of ['Ada', 'Bo', 'Cy', 'Di']) await give(await add(name));
  await desk.call('todo.tick', { kind: 'enrol' });
  await desk.mark('42:3', 'lost');
  await desk.mark('42:4', 'ready');
  for (const name of ['Ed', 'Fay']) await give(await add(name));
  const all = ['remove Office 42:3 Cy', 'enrol Office 42:4 Ed', 'enrol Office 42:5 Fay'];
  expect(await todo()).toEqual(all);

  const exported = async (more: object) =>
    new TextDecoder()
      .decode((await desk.call('files.export', { type: 'csv', preset: 'verkada', ...more })).bytes)
      .match(/Ada|Bo|Cy|Ed|Fay/g);
  expect(await exported({ toEnrol: true })).toEqual(['Ed', 'Fay']);
  expect(await exported({ selection: { ids: [2, 3] } })).toEqual(['Bo']);

  const reconcile = (rows: string, tickOff = false) =>
    desk.call('files.reconcile', {
      siteId: office,
      file: textFile(`Facility,Card,Name\n${rows}`),
      choices: { format: 'H10301' },
      tickOff,
    });
  const rest = '42,1,Ada\n42,2,Bo\n42,4,Di\n42,5,Fay';
  expect((await reconcile(rest)).proved).toEqual({ enrol: 1, remove: 1 });
  for (const doubtful of ['42,5,Fay', `${rest}\n42,x9,Hal`, `${rest}\n42,3,Cy`, `${rest}\n43,3,Cy`])
    expect((await reconcile(doubtful)).proved, doubtful).toEqual({ enrol: 1, remove: 0 });
  expect(await todo()).toEqual(all);
  await reconcile(rest, true);
  expect(await todo()).toEqual(['enrol Office 42:4 Ed']);
});
