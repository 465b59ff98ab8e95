import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Cli } from '../support/cli.ts';

test('a day at the desk, from the command line', async () => {
  const cli = new Cli();
  const code = async (command: string) => (await cli.run(command)).code;
  for (const command of ['site add HQ', 'site add Annex', 'card register 1-5 --site HQ --facility 42'])
    await cli.json(command);
  expect(await code('todo')).toBe(0);
  writeFileSync(join(cli.folder, 'bad.jpg'), 'no picture');
  expect(await code('person add Ada --photo bad.jpg')).toBe(2);
  expect(await cli.json('person add Ada --employee-id E1')).toEqual({ id: 1 });
  await cli.json('person add Ada');
  const card = { format: 'H10301', facility: '42', card: '1', site: 'HQ', holder: 'Ada' };
  expect(await cli.json('issue --site HQ --person 2 --until 2020-01-31')).toMatchObject({ ...card, state: 'issued' });
  expect(await cli.json('todo --site HQ')).toEqual([
    { kind: 'overdue', ...card },
    { kind: 'enrol', ...card },
  ]);
  expect(await code('todo')).toBe(1);
  await cli.json('person merge 1 2');
  await cli.json('person edit 1 --name Ida --department Stores');
  expect(await cli.json('person list')).toEqual([{ id: 1, name: 'Ida', employeeId: 'E1', department: 'Stores' }]);
  await cli.json('person leave 1');
  expect(await code('card mark 42:4-6 lost')).toBe(2);
  await cli.json('card mark 42:3-5 lost');
  await cli.json('card reinstate 42:3 --reason Found');
  await cli.json('card move 42:2-3 --to Annex');
  await cli.json('person erase 1');
  const cards = await cli.json<Record<string, string>[]>('cards');
  expect(cards.map(({ card, site, state, holder }) => [card, site, state, holder].join())).toEqual([
    '1,HQ,revoked,(name erased)',
    '4,HQ,lost,',
    '5,HQ,lost,',
    '2,Annex,ready,',
    '3,Annex,ready,',
  ]);
  await cli.json('report --site HQ --out audit.xlsx');
  expect(existsSync(join(cli.folder, 'audit.xlsx'))).toBe(true);
});
