import { writeFileSync } from 'node:fs';
import type { CallName, Input } from '#core/contract/contract';
import { CARD_ORDERS } from '#core/contract/cards';
import { PEOPLE_ORDERS } from '#core/contract/people';
import { Service } from '#main/service/service';
import { FOLDER, freshPath, middle, newRegistry, report, sitecode } from './measure.ts';

const PEOPLE = 1_000_000;
const SYLLABLES = 'ba ce di fo gu ha je ki lo mu na pe ri so tu va we xi yo zu'.split(' ');

const word = (seed: number): string => [1, 20, 400].map((place) => SYLLABLES[Math.floor(seed / place) % 20]).join('');
const nameOf = (row: number): string => `${word(row * 7919)} ${word(Math.floor(row / 125) * 31 + row)}son`;

function millionPeople(): string {
  const [registry, list] = [newRegistry(), freshPath('csv')];
  const rows = Array.from(
    { length: PEOPLE },
    (_, row) => `${1 + Math.floor(row / 50_000)},${1 + (row % 50_000)},${nameOf(row)},E${row},Department ${row % 40}`,
  );
  writeFileSync(list, `Facility,Card,Name,Employee ID,Department\n${rows.join('\n')}\n`);
  sitecode(registry, `import ${list} --site HQ --format H10301`);
  // Leaves 20,000 things to do at the doors.
  sitecode(registry, 'card mark 3:1-10000 revoked');
  return registry;
}

export async function benchPeople(): Promise<void> {
  const service = new Service({ dataFolder: FOLDER, location: millionPeople(), trustsPaths: true });
  async function measure<Name extends CallName>(name: Name, input: Input<Name>): Promise<void> {
    const times: number[] = [];
    while (times.length < 7) {
      const started = performance.now();
      await service.call(name, input);
      times.push(performance.now() - started);
    }
    report(`${name} ${JSON.stringify(input)} among 1,000,000 cards and people`, middle(times, Number), 'ms', {
      atMost: 100,
    });
  }
  for (const sort of PEOPLE_ORDERS) await measure('people.list', { sort });
  await measure('people.list', { descending: true, from: 5000 });
  for (const sort of ['name', 'employeeId', 'leavesOn'] as const)
    await measure('people.list', { department: 'Department 7', sort });
  for (const text of [nameOf(777_777), 'E999999', 'ba', 'nobody at all']) await measure('people.list', { text });
  await measure('people.departments', {});
  await measure('people.get', { id: 500_000 });
  for (const sort of CARD_ORDERS) await measure('cards.page', { sort, descending: true, limit: 50 });
  for (const state of ['issued', 'revoked'] as const) await measure('cards.page', { sort: 'holder', state, limit: 50 });
  for (const text of [nameOf(777_777), '12:34567', '17', 'nobody at all']) await measure('cards.search', { text });
  await measure('todo.list', {});
  await measure('batches.list', { sort: 'count', limit: 50 });
  await service.close();
}
