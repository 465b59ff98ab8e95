import { describe, expect, test } from 'vitest';
import { binary } from '#core/formats/frame';
import { judgeLabel } from '#core/desk/label-check';
import { format, frameOf } from '../support/cards.ts';
import { Desk, ENGINES } from '../support/desk.ts';
import { textFile } from '../support/files.ts';

describe.each(ENGINES)('cards on %s', (engine) => {
  test('every verdict', async () => {
    const desk = await Desk.open(engine);
    const [office, depot] = [await desk.site('Office'), await desk.site('Depot')];
    const batch = await desk.allocate(office, 4);
    await desk.register(depot, 42n, 3n);
    await desk.register(depot, 7n, 2n);
    await desk.mark('42:4', 'revoked');
    await desk.mark('42:3', 'revoked', undefined, depot);
    const verdict = async (...args: Parameters<Desk['scan']>) => (await desk.scan(...args)).verdict;

    expect(await desk.scan(binary(frameOf(42n, 1n)), 'binary')).toMatchObject({
      verdict: 'ok',
      partial: false,
      card: { state: 'allocated' },
    });
    expect(await desk.scan('1', 'card-only')).toMatchObject({ verdict: 'ok', partial: true });
    expect([
      await verdict('42:4'),
      await verdict('42:3'),
      await verdict('42:99'),
      await verdict('9:1'),
      await verdict('hello'),
    ]).toEqual(['revoked', 'duplicate', 'unknown', 'foreign', 'unreadable']);
    expect(await verdict('7:2', 'pair', { siteId: office })).toBe('wrong-site');
    expect(await verdict('2', 'card-only')).toBe('ambiguous');
    expect(await verdict('10000000100000000000000011', 'binary')).toBe('bad-parity');
    expect(await verdict(binary(frameOf(1n, 1n, 'C1k35s')), 'binary')).toBe('foreign');
    expect((await desk.card('42:1')).state, 'a scan outside a check changes nothing').toBe('allocated');

    const { id: checkId } = await desk.call('checks.start', { batchId: batch.id });
    expect([
      await verdict('42:1', 'pair', { checkId }),
      await verdict('42:1', 'pair', { checkId }),
      await verdict('7:2', 'pair', { checkId }),
    ]).toEqual(['ok', 'repeat', 'wrong-batch']);
    expect(await desk.call('checks.finish', { id: checkId })).toMatchObject({
      expected: 3,
      seen: 1,
      missing: [{ first: 2n, last: 3n }],
      repeated: 1,
      foreign: 1,
    });
    expect((await desk.card('42:1')).state).toBe('ready');
  });

  test('states change only as designed, and each change is in the history', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('HQ');
    await desk.allocate(site, 1);
    await desk.register(site, 42n, 2n);
    await expect(desk.mark('42:1', 'ready')).rejects.toThrow(/has not been read/);
    await expect(desk.mark('42:1', 'issued', 'Ada')).rejects.toThrow(/has not been read/);
    await expect(desk.mark('42:2', 'issued')).rejects.toThrow(/needs a holder/);
    await desk.mark('42:2', 'issued', 'Ada');
    expect(await desk.mark('42:2', 'ready')).toMatchObject({ holder: null });
    await desk.mark('42:2', 'issued', 'Bram');
    const { id } = await desk.mark('42:2', 'lost');
    for (const state of ['ready', 'issued', 'allocated'] as const)
      await expect(desk.mark('42:2', state, 'Ada')).rejects.toThrow(/never used again/);
    const { history } = await desk.call('cards.get', { id });
    expect(history.map(({ action, holder }) => `${action} ${holder}`)).toEqual([
      'card.lost Bram',
      'card.issued Bram',
      'card.returned Ada',
      'card.issued Ada',
      'cards.registered null',
    ]);
  });

  test('search finds a card by holder or any spelling, and takes text literally', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('HQ');
    await desk.import(site, `Name,FC,Card,Printed\nCéline O'Rourke,123,45678,A-77\n100% Bram,123,9,`);
    const found = async (text: string) =>
      (await desk.call('cards.search', { text })).cards.map(({ card }) => card.card);
    for (const text of [
      '7bb26e',
      '0008106606',
      '2006F764DD',
      '123-45678',
      '45678',
      '6EB27B',
      "o'rourke celine",
      'A-77',
    ])
      expect(await found(text), text).toEqual([45678n]);
    expect([await found('%'), await found('_'), await found("'; drop table card; --")]).toEqual([[9n], [], []]);
    expect((await desk.call('formats.explain', { text: '12345678' }))[0]).toMatchObject({
      notation: 'joined',
      cards: [{ card: 45678n }],
    });
  });

  test('pages cover every card once', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('HQ');
    for (const facility of [1n, 2n, 1n]) await desk.register(site, facility, 1n, 5n);
    const ids: number[] = [];
    for (let page; (page = await desk.cards({ limit: 4, after: ids.at(-1) })).length > 0;)
      ids.push(...page.map(({ id }) => id));
    expect([ids.length, new Set(ids).size]).toEqual([15, 15]);
  });

  test('an order: searchable, cross-referenced, received on a sample and handed out', async () => {
    const desk = await Desk.open(engine);
    const { id } = await desk.allocate(await desk.site('HQ'), 3, { start: 5001n });
    await desk.call('batches.order', { id, supplier: 'Example Supply', orderNumber: 'SO-991' });
    expect((await desk.call('cards.search', { text: 'so-991' })).batches).toMatchObject([{ id }]);
    expect((await desk.call('programming.status', { batchId: id })).problem).toMatch(/would make duplicates/);

    await expect(desk.call('batches.crossReference', { id, file: textFile('3001-5001\n3002-6002') })).rejects.toThrow(
      /Line 2/,
    );
    await desk.call('batches.crossReference', { id, file: textFile('3001-5003\n3002:5001\n3003 5002') });
    const cards = await desk.cards();
    expect(cards.map(({ printed }) => printed)).toEqual(['3002', '3003', '3001']);
    expect(
      ['3002', '5001', '42,5001'].map((barcode) => cards[0] && judgeLabel(cards[0], barcode, format('H10301')).matches),
    ).toEqual([true, false, true]);

    const { id: checkId } = await desk.call('checks.start', { batchId: id });
    await expect(desk.call('checks.finish', { id: checkId, receiveBySample: true })).rejects.toThrow(/at least one/);
    await desk.scan('42:5001', 'pair', { checkId });
    await desk.call('checks.finish', { id: checkId, receiveBySample: true });
    expect(await desk.call('batches.get', { id })).toMatchObject({ received: 'sample', states: { ready: 3 } });

    const people = [
      { name: 'Ada', employeeId: 'E1' },
      { name: 'Ada', employeeId: 'E2' },
    ];
    await expect(desk.call('batches.handOut', { id, people: [...people, ...people] })).rejects.toThrow(
      /only 3 ready cards/,
    );
    await desk.call('batches.handOut', { id, people });
    expect((await desk.cards()).map(({ holderId }) => holderId)).toEqual([1, 2, null]);
  });
});

test('a search within a site is not crowded out by namesakes elsewhere', async () => {
  const desk = await Desk.open('sqlite');
  const rows = Array.from({ length: 120 }, (_, card) => `1,${card},Smith ${card}`);
  await desk.import(await desk.site('HQ'), `FC,Card,Name\n${rows.join('\n')}`);
  const siteId = await desk.site('Depot');
  await desk.import(siteId, 'FC,Card,Name\n2,1,Ada Smith');
  expect((await desk.call('cards.search', { text: 'smith', siteId })).cards).toMatchObject([
    { card: { holder: 'Ada Smith' } },
  ]);
});
