import { describe, expect, test } from 'vitest';
import { Desk, ENGINES } from '../support/desk.ts';

describe.each(ENGINES)('conflicts on %s', (engine) => {
  async function withTwins(last = 7n) {
    const desk = await Desk.open(engine);
    const [office, depot] = [
      await desk.site('Head Office', { region: 'North' }),
      await desk.site('Depot', { region: 'north' }),
    ];
    await desk.register(office, 42n, 7n, last, { holder: { name: 'Ada' } });
    await desk.register(depot, 42n, 7n, last, { holder: { name: 'Bram' } });
    return { desk, office, depot };
  }

  test('all five kinds are found and explained', async () => {
    const { desk, office } = await withTwins();
    const [lab, store] = [
      await desk.site('Lab', { ignoresFacility: true }),
      await desk.site('Store', { keepsBits: 16 }),
    ];
    await desk.register(office, 123n, 45678n);
    await desk.register(office, 1979n, 622n, 622n, { format: 'ind26' });
    await desk.register(lab, 10n, 3323n);
    await desk.register(lab, 20n, 3323n);
    await desk.register(store, 1n, 45678n, 45678n, { format: 'H10304' });
    await desk.register(store, 1n, 111214n, 111214n, { format: 'H10304' });
    const { conflicts } = await desk.call('conflicts.list', {});
    expect(conflicts.map(({ kind, explanation }) => `${kind}: ${explanation}`)).toEqual([
      expect.stringMatching(/^duplicate: H10301 42:7.*Head Office and Depot/),
      expect.stringMatching(/^alias: H10301 123:45678.*ind26 1979:622/),
      expect.stringMatching(/^same-number: H10301 10:3323 and H10301 20:3323.*Lab/),
      expect.stringMatching(/^truncated: H10304 1:45678 and H10304 1:111214.*16 bits/),
      expect.stringMatching(/^shared-code: .*same region/),
    ]);
  });

  test('two overlapping boxes are one finding, settled by destroying one', async () => {
    const desk = await Desk.open(engine);
    await desk.register(await desk.site('Head Office'), 42n, 1n, 4200n);
    const { conflicts } = await desk.register(await desk.site('Depot'), 42n, 3001n, 5000n);
    expect(conflicts.map(({ headline }) => headline)).toEqual(['1,200 cards, 42:3001–4200, Head Office and Depot']);
    expect(await desk.call('conflicts.destroySide', { key: conflicts[0]?.key ?? '', side: 1 })).toEqual({
      destroyed: 1200,
    });
    expect([await desk.openConflicts(), await desk.problems()]).toEqual([[], []]);
    expect(await desk.scan('42:3500')).toMatchObject({ verdict: 'ok', card: { site: 'Head Office' } });
  });

  test('revoking one twin does not settle it; replacing both does', async () => {
    const { desk, office, depot } = await withTwins();
    for (const [site, spare] of [
      [office, 100n],
      [depot, 200n],
    ] as const) {
      expect(await desk.openConflicts()).toHaveLength(1);
      await desk.register(site, 42n, spare);
      const { card, spare: offered } = await desk.call('cards.get', { id: (await desk.card('42:7', site)).id });
      await desk.call('cards.replace', { id: card.id, replacementId: offered?.id ?? 0, as: 'revoked' });
    }
    expect(await desk.openConflicts()).toEqual([]);
    expect(await desk.states()).toEqual([
      '42:7 revoked Ada',
      '42:100 issued Ada',
      '42:7 revoked Bram',
      '42:200 issued Bram',
    ]);
  });

  test('a replacement is never a card that collides, and the spare comes from the oldest box', async () => {
    const { desk, office, depot } = await withTwins();
    for (const site of [office, depot]) await desk.register(site, 42n, 50n);
    for (const number of [60n, 61n]) await desk.register(office, 42n, number);
    const { card, spare } = await desk.call('cards.get', { id: (await desk.card('42:7', office)).id });
    expect(spare?.card).toBe(60n);
    const replacementId = (await desk.card('42:50', office)).id;
    await expect(desk.call('cards.replace', { id: card.id, replacementId, as: 'lost' })).rejects.toThrow(
      /open doors as another card/,
    );
  });

  test('an acknowledgement lasts until another card joins', async () => {
    const { desk, office } = await withTwins();
    await desk.call('conflicts.acknowledge', {
      key: (await desk.openConflicts())[0]?.key ?? '',
      reason: 'Separate systems',
    });
    await desk.register(office, 9n, 9n);
    expect(await desk.openConflicts()).toEqual([]);
    await desk.register(office, 42n, 7n);
    expect(await desk.openConflicts()).toHaveLength(1);
  });

  test('a rule change shows its conflicts before it is made', async () => {
    const { desk, office } = await withTwins(9n);
    await desk.register(office, 43n, 9n);
    expect(await desk.call('sites.ruleEffect', { id: office, ignoresFacility: true })).toMatchObject({
      conflicts: [{ kind: 'same-number' }],
      strangers: 3,
    });
    expect(await desk.openConflicts()).toHaveLength(1);
    await desk.call('sites.save', { id: office, name: 'Head Office', ignoresFacility: true });
    expect(await desk.openConflicts()).toHaveLength(2);
  });
});
