import { describe, expect, test } from 'vitest';
import { CARD_ORDERS } from '#core/contract/cards';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { ENGINES } from '../support/desk.ts';
import { stockedDesk } from '../support/stocked-desk.ts';

describe.each(ENGINES)('putting things right on %s', (engine) => {
  test('only a card that was read, still exists and has no twin comes back', async () => {
    const { desk, office, depot, add, give, refuses } = await stockedDesk(engine, 3);
    const reinstate = async (label: string, reason = 'Found') =>
      desk.call('cards.reinstate', { id: (await desk.card(label, office)).id, reason });
    await desk.allocate(office, 1);
    await give(await add('Ada'));
    await refuses(() => reinstate('42:1'), /Only a lost or revoked card/);
    for (const label of ['42:1', '42:2', '42:3']) await desk.mark(label, 'lost');
    await desk.mark('42:4', 'revoked');
    await desk.call('cards.destroy', { id: (await desk.card('42:2')).id });
    await desk.register(depot, 42n, 3n);
    await refuses(() => reinstate('42:1', ' '), /reason/);
    await refuses(() => reinstate('42:2'), /destroyed/);
    await refuses(() => reinstate('42:3'), /can open doors as another/);
    await refuses(() => reinstate('42:4'), /never read/);
    expect(await reinstate('42:1')).toMatchObject({ state: 'issued', holder: 'Ada' });
  });

  test('a card that only a batch check has read comes back too', async () => {
    const { desk, office } = await stockedDesk(engine, 1);
    const check = await desk.call('checks.start', { batchId: (await desk.allocate(office, 2)).id });
    await desk.scan('42:2', 'pair', { checkId: check.id });
    const { id } = await desk.mark('42:2', 'revoked');
    expect(await desk.call('cards.reinstate', { id, reason: 'Revoked by mistake' })).toMatchObject({ state: 'ready' });
  });

  test('a move announces its conflicts, frees no number, and lets the emptied site go', async () => {
    const { desk, office, depot, batch, refuses } = await stockedDesk(engine, 3);
    const lab = await desk.site('Lab', { ignoresFacility: true });
    await desk.register(lab, 7n, 2n);
    const selection = { filter: { batchId: batch.id } };
    expect(await desk.call('cards.move', { selection, siteId: lab })).toMatchObject({
      moved: 0,
      conflicts: [{ kind: 'same-number' }],
    });
    expect([await desk.openConflicts(), (await desk.cards({ siteId: office })).length]).toEqual([[], 3]);
    await desk.call('cards.move', { selection, siteId: lab, acceptConflicts: true });
    expect(await desk.openConflicts()).toHaveLength(1);
    await desk.call('cards.move', { selection, siteId: depot });
    expect([await desk.openConflicts(), await desk.problems()]).toEqual([[], []]);

    const mistake = await desk.allocate(office, 2);
    expect(mistake.first).toBe(4n);
    const backup = await desk.call('backups.export', {});
    await desk.call('batches.cancel', { id: mistake.id });
    await refuses(() => desk.call('sites.remove', { id: office }), /holding its numbers/);
    await desk.call('batches.release', { id: mistake.id });
    await desk.call('sites.remove', { id: office });
    const names = async () => (await desk.call('sites.list', {})).sites.map(({ name }) => name);
    expect(await names()).toEqual(['Depot', 'Lab']);
    await desk.call('backups.restore', { backup });
    expect([await names(), await desk.problems()]).toEqual([['Office', 'Depot', 'Lab'], []]);
  });

  test('an order that was never sent is taken back, and its numbers stay taken', async () => {
    const { desk, office, receive, refuses } = await stockedDesk(engine, 1);
    const { id } = await desk.allocate(office, 2);
    const order = () => desk.call('batches.order', { id, supplier: 'Example Supply', orderNumber: '1' });
    await order();
    await desk.call('batches.takeBackOrder', { id, neverSent: true });
    expect(await desk.call('batches.get', { id })).toMatchObject({ supplier: '', states: { allocated: 2 } });
    expect((await desk.allocate(office, 1)).first).toBe(4n);
    await order();
    await receive(id);
    await refuses(() => desk.call('batches.takeBackOrder', { id, neverSent: true }), /have arrived/);
  });

  test('many cards change together or not at all', async () => {
    const { desk, batch, refuses } = await stockedDesk(engine, 4);
    await desk.mark('42:3', 'revoked');
    const selection = { filter: { batchId: batch.id }, except: [batch.firstCardId] };
    expect(await desk.call('cards.summarise', { selection })).toEqual({ count: 3, states: { ready: 2, revoked: 1 } });
    await refuses(() => desk.call('cards.markMany', { selection, state: 'lost' }), /42:3 is revoked/);
    await refuses(
      () => desk.call('cards.markMany', { selection, state: 'lost', skip: true, expected: 2 }),
      /now 3 cards/,
    );
    await desk.call('cards.markMany', { selection, state: 'lost', skip: true, expected: 3 });
    expect(await desk.states()).toEqual(['42:1 ready', '42:2 lost', '42:3 revoked', '42:4 lost']);
  });

  test('every order of the table pages through each card once, and a bare facility code is found', async () => {
    const { desk, depot, add, give } = await stockedDesk(engine, 4);
    await desk.register(depot, 107n, 1n, 3n);
    for (const name of ['Cy', 'Ada', 'Bo']) await give(await add(name));
    const listed: Record<string, string> = {};
    for (const sort of CARD_ORDERS) {
      const cards: Card[] = [];
      for (const from of [0, 2, 4, 6])
        cards.push(...(await desk.cards({ sort, descending: sort === 'card', from, limit: 2 })));
      listed[sort] = cards.map(labelOf).join(' ');
    }
    expect(listed).toEqual({
      card: '107:3 107:2 107:1 42:4 42:3 42:2 42:1',
      holder: '42:2 42:3 42:1 42:4 107:1 107:2 107:3',
      state: '42:4 107:1 107:2 107:3 42:1 42:2 42:3',
      site: '107:1 107:2 107:3 42:1 42:2 42:3 42:4',
      format: '42:1 42:2 42:3 42:4 107:1 107:2 107:3',
      batch: '42:1 42:2 42:3 42:4 107:1 107:2 107:3',
    });
    expect((await desk.call('cards.search', { text: '107' })).cards).toHaveLength(3);
  });
});
