import { describe, expect, test } from 'vitest';
import { even, odd, span } from '#core/formats/format';
import { frameOf } from '../support/cards.ts';
import { Desk, ENGINES } from '../support/desk.ts';

describe.each(ENGINES)('allocation on %s', (engine) => {
  async function withSite(rule = {}) {
    const desk = await Desk.open(engine);
    return { desk, site: await desk.site('HQ', rule) };
  }

  test('goes forward from 1, past any site’s highest, and fills gaps only when asked', async () => {
    const { desk, site } = await withSite();
    expect(await desk.allocate(site, 5)).toMatchObject({ first: 1n, last: 5n });
    await desk.register(await desk.site('Depot'), 42n, 8n, 9n);
    expect(await desk.allocate(site, 2)).toMatchObject({ first: 10n, last: 11n });
    const gaps = await desk.allocate(site, 3, { mode: 'gaps', numbering: 'sequence', printedStart: 3001n });
    expect((await desk.cards({ batchId: gaps.id })).map(({ card, printed }) => `${printed}=${card}`)).toEqual([
      '3001=6',
      '3002=7',
      '3003=12',
    ]);
  });

  test('a refusal names what is in the way and the nearest fit, and changes nothing', async () => {
    const { desk, site } = await withSite();
    await desk.register(await desk.site('Depot'), 42n, 100n, 199n);
    await expect(desk.allocate(site, 10, { start: 190n })).rejects.toThrow(
      'The range 100–199 is already in use at Depot. The nearest range that fits is 200–209.',
    );
    await expect(desk.allocate(site, 65_500)).rejects.toThrow(/no run of 65,500/);
    await expect(desk.allocate(site, 1, { start: 65_536n })).rejects.toThrow(/does not fit/);
    await expect(desk.allocate(site, 1, { facility: 256n })).rejects.toThrow(/does not fit/);
    await expect(desk.allocate(site, 0)).rejects.toThrow(/count must be at least 1/);
    expect((await desk.call('sites.list', {})).codes).toHaveLength(1);
  });

  test('keeps inside its own reserved ranges and out of others’', async () => {
    const { desk, site } = await withSite();
    const depot = await desk.site('Depot');
    const reserve = (siteId: number, first: bigint, last: bigint) =>
      desk.call('codes.add', { owner: { siteId }, format: 'H10301', facility: 42n, range: { first, last } });
    await reserve(depot, 5n, 14n);
    await expect(reserve(site, 14n, 30n)).rejects.toThrow(/reserved for Depot/);
    expect(await desk.allocate(depot, 9)).toMatchObject({ first: 5n, last: 13n });
    expect((await desk.call('batches.preview', { siteId: depot, format: 'H10301', count: 1 })).warnings).toEqual([
      expect.stringMatching(/at Depot is full/),
    ]);
    await expect(desk.allocate(depot, 2)).rejects.toThrow(/no run of 2/);
    expect(await desk.allocate(site, 5)).toMatchObject({ first: 15n, last: 19n });
  });

  test('passes over aliases, and numbers that loose panels would confuse', async () => {
    const { desk, site } = await withSite({ ignoresFacility: true });
    await desk.register(site, 7n, 1n, 3n);
    await desk.register(await desk.site('Lab'), 672n, 5n, 6n, { format: 'ind26' });
    expect(await desk.allocate(site, 2)).toMatchObject({ first: 7n });
    const store = await desk.site('Store', { keepsBits: 8 });
    await desk.register(store, 9n, 257n, 258n);
    expect(await desk.allocate(store, 254, { facility: 50n })).toMatchObject({ first: 3n, last: 256n });
    await expect(desk.allocate(store, 1, { facility: 50n })).rejects.toThrow(/no run/);
    expect(await desk.openConflicts()).toEqual([]);
  });

  test('draws distinct random numbers, exactly, up to W64-T’s limit', async () => {
    const { desk, site } = await withSite();
    const wide = { format: 'W64-T', facility: undefined, extra: { tech: 5n } };
    await desk.allocate(site, 1, { ...wide, start: 2n ** 53n - 1n });
    await expect(desk.allocate(site, 1, { ...wide, start: 2n ** 53n })).rejects.toThrow(/does not fit/);
    await desk.allocate(site, 200, { ...wide, mode: 'random' });
    const cards = await desk.cards();
    expect(new Set(cards.map(({ card }) => card)).size).toBe(201);
    expect(cards.at(-1)).toMatchObject({
      card: 9_007_199_254_740_991n,
      frame: { value: (5n << 56n) + 9_007_199_254_740_991n },
    });
  });

  test('a cancelled batch holds its numbers until they are released', async () => {
    const { desk, site } = await withSite();
    const { id } = await desk.allocate(site, 5);
    await desk.call('batches.cancel', { id });
    const next = async () =>
      (await desk.call('batches.preview', { siteId: site, format: 'H10301', count: 1 })).runs[0]?.first;
    expect([await desk.cards(), await next()]).toEqual([[], 6n]);
    await desk.call('batches.release', { id });
    expect(await next()).toBe(1n);
    const exported = await desk.allocate(site, 5);
    await desk.call('files.export', { type: 'csv' });
    await expect(desk.call('batches.cancel', { id: exported.id })).rejects.toThrow(/may be on cards/);
  });

  test('suggests an unused facility code, and warns of 0', async () => {
    const { desk, site } = await withSite({ region: 'North' });
    const first = await desk.call('codes.suggest', { siteId: site, format: 'H10301' });
    await desk.call('codes.add', {
      owner: { neighbour: 'Gym', region: 'South' },
      format: 'H10301',
      facility: first.facility,
    });
    expect((await desk.call('codes.suggest', { siteId: site, format: 'H10301' })).facility).not.toBe(first.facility);
    expect(
      (await desk.call('codes.add', { owner: { siteId: site }, format: 'H10301', facility: 0n })).warnings,
    ).toEqual([expect.stringContaining('PIN')]);
    await desk.import(
      await desk.site('Far', { region: 'South' }),
      `FC,Card\n${span(1, 255)
        .map((facility) => `${facility},1`)
        .join('\n')}`,
    );
    expect((await desk.call('codes.suggest', { siteId: site, format: 'H10301' })).reason).toMatch(
      /nobody uses this one in North/,
    );
  });

  test('an unconfirmed format needs the user’s word, or several matching cards', async () => {
    const { desk, site } = await withSite();
    await expect(desk.allocate(site, 1, { format: 'W26-1' })).rejects.toThrow(/unconfirmed/);
    await desk.allocate(site, 1, { format: 'W26-1', acceptUnconfirmed: true });
    const samples = (id: string, cards: bigint[]) =>
      cards.map((card) => ({ frame: frameOf(3n, card, id), printed: null }));
    await expect(
      desk.call('formats.confirm', { id: 'W26-1', samples: samples('W26-1', [1n, 1n, 1n, 1n]) }),
    ).rejects.toThrow(/do not prove/);
    await expect(
      desk.call('formats.confirm', { id: 'W26-1', samples: samples('H10301', [1n, 20n, 300n, 4000n]) }),
    ).rejects.toThrow(/do not prove/);
    await desk.call('formats.confirm', { id: 'W26-1', samples: samples('W26-1', [1n, 20n, 300n, 4000n]) });
    expect(await desk.allocate(site, 1, { format: 'W26-1' })).toMatchObject({ first: 2n });
  });

  test('a custom format works like any other, and cannot change under its cards', async () => {
    const { desk, site } = await withSite();
    const format = {
      id: 'Campus',
      bits: 28,
      fields: { facility: span(2, 11), card: span(12, 27) },
      checks: [even(1, span(2, 14)), odd(28, span(15, 27))],
    };
    await desk.call('formats.save', { format });
    await desk.allocate(site, 1, { format: 'campus', facility: 1000n });
    expect((await desk.scan('0111110100000000000000000010', 'binary')).verdict).toBe('ok');
    await expect(desk.call('formats.save', { format: { ...format, checks: [] } })).rejects.toThrow(/cannot change/);
    await expect(desk.call('formats.remove', { id: 'Campus' })).rejects.toThrow(/cannot change/);
  });
});
