import { describe, expect, test } from 'vitest';
import type { Input } from '#core/contract/contract';
import { ENGINES } from '../support/desk.ts';
import { textFile } from '../support/files.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

async function withStaff(engine: (typeof ENGINES)[number]) {
  const stocked = await stockedDesk(engine, 4);
  const { desk, add, give } = stocked;
  for (const [name, employeeId] of [
    ['Ada Moss', '007'],
    ['Bo Lind', ''],
    ['Cy Holt', 'E3'],
    ['Di Park', 'E4'],
  ] as const)
    await give(await add(name, { employeeId }));
  return {
    ...stocked,
    bring: (text: string, more: Partial<Input<'people.import'>> = {}) =>
      desk.call('people.import', { file: textFile(text), ...more }),
    people: async () =>
      (await desk.call('people.page', {})).map(({ name, employeeId, department }) =>
        [name, employeeId, department].filter(Boolean).join(' '),
      ),
  };
}

describe.each(ENGINES)('a staff list on %s', (engine) => {
  test('matches by employee id, asks where only a name does, and shows who has gone', async () => {
    const { bring, people } = await withStaff(engine);
    const list =
      'Personalnummer;Vorname;Nachname;Abteilung;Austrittsdatum\n7;Ada;Kerr;Lager;\nE2;Bo;Lind;IT;\nE9;Cy;Holt;IT;\nE4;Di;Park;;31.01.2020';
    const before = await people();
    expect(await bring(list)).toMatchObject({
      saved: false,
      questions: [{ line: 3, by: 'name', candidates: [{ id: 2 }] }],
      renamed: [{ from: 'Ada Moss', to: 'Ada Kerr' }],
      gone: [{ name: 'Cy Holt', employeeId: 'E3' }, { name: 'Di Park' }],
    });
    expect((await bring(list, { dryRun: true, namesakes: 'another' })).gone.map(({ id }) => id)).toEqual([2, 3, 4]);
    expect(await people()).toEqual(before);
    expect(await bring(list, { answers: [{ line: 3, personId: 2 }] })).toMatchObject({
      saved: true,
      added: 1,
      updated: 3,
    });
    expect(await people()).toEqual([
      'Ada Kerr 007 Lager',
      'Bo Lind E2 IT',
      'Cy Holt E3',
      'Di Park E4',
      'Cy Holt E9 IT',
    ]);
    expect(await bring(list)).toMatchObject({ added: 0, updated: 0, unchanged: 4, questions: [] });
  });
});

test('what a staff list leaves in doubt is asked, rejected or said', async () => {
  const { bring, people } = await withStaff('sqlite');
  const before = await people();
  const head = 'Name,Employee ID';
  expect(await bring(`${head}\nZed Quill,E3`, { namesakes: 'same' })).toMatchObject({
    saved: false,
    questions: [{ by: 'employee id' }],
  });
  expect(await bring(`${head}\nEd Low,E8\nFay Orr,e8\nGil Ray,1.2E+11\nRay, Hal,E5`)).toMatchObject({
    saved: false,
    rejected: [{ line: 3 }, { line: 4 }, { line: 5 }],
  });
  for (const empty of [head, `${head}\n-----,`, 'Colour,Size\n1,2'])
    expect(await bring(empty)).toMatchObject({ problem: expect.any(String) as string, gone: [] });
  const { warnings, unread } = await bring(`${head},Status,Leaving date\nCy Holt,E3,Terminated,01/02/2020`, {
    dryRun: true,
  });
  expect([unread, warnings]).toEqual([
    ['Status'],
    [expect.stringContaining('counts as staff'), expect.stringContaining('1 leaving date')],
  ]);
  expect(await people()).toEqual(before);
});
