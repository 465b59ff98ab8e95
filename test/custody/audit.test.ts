import readXlsxFile from 'read-excel-file/node';
import { describe, expect, test } from 'vitest';
import { labelOf } from '#core/notations/reading';
import { today } from '#core/text';
import { lastEventSaying } from '#db/queries/custody';
import { lastEvent } from '#db/queries/events';
import { ENGINES } from '../support/desk.ts';
import { inspectPdf } from '../support/pdf.ts';
import { stockedDesk } from '../support/stocked-desk.ts';
import { canReadPdfs } from '../support/tools.ts';

describe.each(ENGINES)('custody on %s', (engine) => {
  test('spares that a stocktake marks lost still count as missing in its result', async () => {
    const { desk, office, batch } = await stockedDesk(engine, 4);
    const [seen, ...missing] = [0, 1, 2, 3].map((index) => batch.firstCardId + index);
    await desk.call('cards.markMany', { selection: { ids: missing }, state: 'lost' });
    const foundAgain = await desk.call('cards.reinstate', { id: missing[0] ?? 0, reason: 'Behind the drawer' });
    await desk.call('stock.record', { siteId: office, scanned: [seen ?? 0, foundAgain.id], writtenOff: missing });
    expect((await lastEventSaying(desk.workspace.registry.read, 'stock.taken', ''))?.summary).toContain(
      '2 of 4 spares seen, 2 marked lost',
    );
    const period = { siteId: office, from: '2026-01-01', to: '2026-06-30' };
    expect((await desk.call('stock.report', { ...period, type: 'xlsx' })).name).toBe(
      'cards-office-2026-01-01-to-2026-06-30.xlsx',
    );
  });

  test('a stocktake and the auditor’s report', async () => {
    const { desk, office, add, give, refuses } = await stockedDesk(engine, 5);
    const held = await give(await add('=Ada Moss', { employeeId: 'E1', department: 'Stores' }));
    await desk.call('cards.mark', { id: (await give(await add('Bo Lind'))).id, state: 'lost', note: 'On the bus' });
    const drawer = { siteId: office, scanned: [held.id, held.id + 2, held.id + 2] };
    const { missing, misplaced, ...counts } = await desk.call('stock.compare', drawer);
    expect([counts, missing.map(labelOf), misplaced.map(({ why }) => why)]).toEqual([
      { expected: 3, seen: 1 },
      ['42:4', '42:5'],
      ['Issued to =Ada Moss'],
    ]);
    await desk.call('stock.record', drawer);

    const period = { siteId: office, from: today(), to: today() };
    const { hash } = await lastEvent(desk.workspace.registry.read);
    const sheets = async (more = {}) => {
      const { bytes } = await desk.call('stock.report', { ...period, type: 'xlsx', ...more });
      return Object.fromEntries(
        (await readXlsxFile(Buffer.from(bytes))).map(({ sheet, data }) => [sheet, data.slice(1)]),
      );
    };
    expect(await sheets()).toMatchObject({
      Summary: expect.arrayContaining([
        ['Latest hash', hash],
        ['Last stocktake', expect.stringContaining('1 of 3 spares seen')],
      ]) as unknown,
      'Who holds what': [['=Ada Moss', 'E1', 'Stores', '42:1', '1', today(), null]],
      'Not returned': [['Bo Lind', '42:2', 'Lost', 'Still to be removed']],
      'Lost, ended or returned': [[today(), '42:2', 'Lost', 'Bo Lind', expect.any(String), 'On the bus']],
      Stock: [['1', 'H10301 facility 42', '0', '3', '1', '1', '0']],
      'Open conflicts': [],
    });
    expect((await sheets({ from: '2020-01-01', to: '2020-12-31' }))['Lost, ended or returned']).toEqual([]);
    for (const search of [hash, hash.slice(0, 32)])
      expect(await desk.call('audit.page', { search })).toMatchObject([{ action: 'stock.taken' }]);
    await refuses(() => sheets({ to: '2020-12-31' }), /runs backwards/);
    if (!canReadPdfs || engine !== 'sqlite') return;
    const text = inspectPdf((await desk.call('stock.report', { ...period, type: 'pdf' })).bytes).text();
    expect(text.replace(/\s/g, '')).toContain(hash);
    expect(text).toMatch(/=Ada Moss +E1 +Stores +42:1/);
  });
});
