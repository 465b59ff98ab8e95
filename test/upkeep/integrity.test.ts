import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { isNetworkPath } from '#db/engines/sqlite-file';
import { Desk, ENGINES, type EngineName } from '../support/desk.ts';
import { scratchFolder } from '../support/files.ts';

async function inUse(engine: EngineName) {
  const desk = await Desk.open(engine);
  await desk.register(await desk.site('HQ'), 42n, 1n, 3n);
  await desk.mark('42:1', 'issued', 'Xanthippe Quill');
  await desk.call('cards.mark', { id: 2, state: 'revoked', note: 'Found by xanthippe quill' });
  return desk;
}

describe.each(ENGINES)('integrity on %s', (engine) => {
  test.each([
    ["update event set operator = 'somebody' where id = 2", /event 2 was edited/],
    ['delete from event where id = 3', /event 3 was removed/],
    ['update card set number = 9 where id = 3', /frame disagrees.*42:9/],
    ['delete from card where id = 3', /should have 3 cards but has 2/],
    ["update card set state = 'ready' where id = 2", /changed outside Sitecode/],
  ])('check finds: %s', async (sql, problem) => {
    const desk = await inUse(engine);
    const backup = await desk.call('backups.export', {});
    await desk.allocate(1, 1, { start: 50n });
    await desk.workspace.registry.engine.transaction('write', (query) => query(sql, []));
    expect(await desk.problems()).toEqual([expect.stringMatching(problem)]);
    await desk.call('backups.restore', { backup });
    expect([await desk.problems(), await desk.states()]).toEqual([
      [],
      ['42:1 issued Xanthippe Quill', '42:2 revoked', '42:3 ready', '42:50 allocated'],
    ]);
  });

  test('the audit log is searched and exported, and a name is erased from it with the chain intact', async () => {
    const desk = await inUse(engine);
    const exported = async () => Buffer.from((await desk.call('audit.export', { type: 'csv' })).bytes).toString();
    const { operator, workstation } = await desk.call('registry.status', {});
    expect(await desk.call('audit.page', { search: 'QUILL' })).toMatchObject([
      { action: 'card.revoked', operator, workstation },
      { action: 'card.issued' },
    ]);
    expect(await exported()).toMatch(/Xanthippe/);
    await desk.call('holders.erase', { id: 1 });
    expect([
      await desk.problems(),
      await desk.call('holders.search', { text: 'quill' }),
      (await desk.states())[0],
    ]).toEqual([[], [], '42:1 issued (name erased)']);
    const files =
      engine === 'sqlite' ? ['', '-wal'].map((suffix) => readFileSync(desk.workspace.address + suffix, 'latin1')) : [];
    expect([await exported(), ...files].join()).not.toMatch(/xanthippe/i);
  });
});

function edit(path: string, sql: string) {
  new Database(path).exec(`pragma foreign_keys = off; ${sql}`).close();
}

test.each([
  ['delete from event', /every event was removed/],
  ['drop table scan', /lost its scan table/],
  ["update code set facility = '4x'", /cannot have written/],
])('check finds: %s', async (sql, problem) => {
  const desk = await inUse('sqlite');
  edit(desk.workspace.address, sql);
  expect(await desk.problems()).toEqual([expect.stringMatching(problem)]);
});

test('cards deleted after the backup keep their numbers through a restore', async () => {
  const desk = await inUse('sqlite');
  const backup = await desk.call('backups.export', {});
  await desk.allocate(1, 2);
  await desk.allocate(1, 2, { facility: 9n, mode: 'random' });
  edit(desk.workspace.address, 'delete from card where id > 4');
  expect((await desk.call('backups.export', {})).warning).toMatch(/cannot be restored/);
  expect((await desk.call('backups.restore', { backup })).warning).toMatch(/changed outside/);
  expect([await desk.problems(), (await desk.card('42:5')).state, (await desk.allocate(1, 1)).first]).toEqual([
    [],
    'unconfirmed',
    6n,
  ]);
});

test('check finds a broken reference', async () => {
  const desk = await inUse('sqlite');
  edit(desk.workspace.address, 'delete from holder');
  expect(await desk.problems()).toEqual([expect.stringMatching(/Broken references: 1 in card/)]);
});

test('a newer registry, another database and a text file are refused untouched', async () => {
  const newer = await inUse('sqlite');
  await newer.close();
  edit(newer.workspace.address, 'pragma user_version = 99');
  const [database, letter] = [join(scratchFolder(), 'other.db'), join(scratchFolder(), 'letter.txt')];
  edit(database, 'create table mine (id)');
  writeFileSync(letter, 'This is a letter, and not a registry at all.');
  for (const [location, reason] of [
    [newer.workspace.address, /newer Sitecode/],
    [database, /not a Sitecode registry/],
    [letter, /not a Sitecode registry/],
  ] as const) {
    const before = readFileSync(location);
    const desk = await Desk.open('sqlite', { location });
    await expect(desk.site('HQ 2')).rejects.toThrow(reason);
    expect(readFileSync(location).equals(before)).toBe(true);
  }
});

test('network shares are told from local disks', () => {
  expect([
    isNetworkPath('\\\\server\\cards\\r', 0),
    isNetworkPath('/mnt/r', 0x6969),
    isNetworkPath('\\\\?\\C:\\r', 0),
    isNetworkPath('/home/r', 0xef53),
  ]).toEqual([true, true, false, false]);
});

test('the hot queries use their indexes', async () => {
  const desk = await inUse('sqlite');
  const planner = new Database(desk.workspace.address);
  const statement = Object.getPrototypeOf(planner.prepare('select 1')) as Database.Statement;
  const run = statement.all;
  const plans: string[] = [];
  statement.all = function (this: Database.Statement, ...parameters: unknown[]) {
    if (/from "?(card|event)\b/.test(this.source))
      plans.push(
        ...(run.apply(planner.prepare(`explain query plan ${this.source}`), parameters) as { detail: string }[]).map(
          ({ detail }) => detail,
        ),
      );
    return run.apply(this, parameters);
  };
  try {
    await desk.scan('42:1');
    await desk.call('cards.search', { text: 'quill' });
    await desk.call('cards.search', { text: '2752513' });
    await desk.call('overview.get', {});
    await desk.call('batches.preview', { siteId: 1, format: 'H10301', count: 5 });
    for (const filter of [{ after: 1 }, { siteId: 1 }, { state: 'revoked' as const }, { batchId: 1 }])
      await desk.cards(filter);
    expect(plans.filter((step) => /SCAN card|TEMP B-TREE/.test(step))).toEqual([]);
    await desk.call('cards.get', { id: 1 });
  } finally {
    statement.all = run;
    planner.close();
  }
  for (const index of [
    'card_by_frame',
    'card_by_number',
    'card_by_holder',
    'card_by_printed',
    'card_by_order',
    'card_by_rare_state',
    'event_by_card',
    'event_by_batch',
  ])
    expect(plans.join()).toContain(index);
});

test.each(ENGINES)('on %s, erasing a name finds it in any letter case, but not inside another word', async (engine) => {
  const desk = await Desk.open(engine);
  const site = await desk.site('HQ');
  for (const name of ['For ÉMILE', 'émile’s spares', 'Émilesville']) await desk.allocate(site, 1, { name });
  await desk.register(site, 7n, 1n, 1n, { holder: { name: 'Émile' } });
  await desk.call('holders.erase', { id: 1 });
  expect((await desk.call('batches.list', {})).map(({ name }) => name)).toEqual(['', 'Émilesville', '', '']);
});
