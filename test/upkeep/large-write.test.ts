import { describe, expect, test } from 'vitest';
import { Desk, ENGINES, hasPostgres } from '../support/desk.ts';

describe.each(ENGINES)('a large write on %s', (engine) => {
  test('is whole or absent, even when a failed insert goes unheeded', async () => {
    const desk = await Desk.open(engine);
    await desk.site('HQ');
    const { engine: storage } = desk.workspace.registry;
    const keys = async () => storage.query('select "key" from acknowledgement order by 1', []);
    const add = (given: string[], end = () => {}) =>
      storage.transaction('large write', async (query) => {
        for (const key of given) await query(`insert into acknowledgement values (?, '')`, [key]).catch(() => {});
        end();
        return query('select count(*) as "count" from acknowledgement', []);
      });
    await expect(add(['a', 'a', 'b'])).rejects.toThrow();
    await expect(add(['c'], () => expect.fail('given up'))).rejects.toThrow('given up');
    expect(await keys()).toEqual([]);
    expect(await add(['d', 'e'])).toEqual([{ count: 2n }]);
    expect(await keys()).toEqual([{ key: 'd' }, { key: 'e' }]);
  });

  test('previews and imports a file of over a megabyte, with its duplicate', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('HQ');
    const rows = Array.from({ length: 9000 }, (_, row) => `42,${row + 1},Holder ${row},${'x'.repeat(120)}`);
    const list = ['Facility,Card,Name,Department', ...rows, '42,7,Ada Quill,'].join('\n');
    const outcome = { imported: 9001, conflictCount: 1 };
    expect(await desk.import(site, list, {}, { dryRun: true })).toMatchObject(outcome);
    expect(await desk.cards()).toEqual([]);
    expect(await desk.import(site, list)).toMatchObject(outcome);
    expect((await desk.scan('42:9000')).matches).toMatchObject([{ holder: 'Holder 8999' }]);
    expect(await desk.problems()).toEqual([]);
  });
});

test.runIf(hasPostgres)(
  'a server that measured the tables after a preview learns their size during the import',
  async () => {
    const desk = await Desk.open('postgres');
    const site = await desk.site('HQ');
    const list = [
      'Facility,Card,Name',
      ...Array.from({ length: 1500 }, (_, row) => `42,${row + 1},Holder ${row}`),
    ].join('\n');
    const { query } = desk.workspace.registry.engine;
    const believed = () =>
      query(`select reltuples >= 1000 as "isFull" from pg_class where relname in ('card', 'holder')`, []);
    await desk.import(site, list, {}, { dryRun: true });
    await query('analyze card, holder', []);
    expect(await believed()).toEqual([{ isFull: false }, { isFull: false }]);
    await desk.import(site, list);
    expect(await believed()).toEqual([{ isFull: true }, { isFull: true }]);
  },
);
