import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { conflictsAgreeWithCards } from '#main/service/conflicts/collisions';
import { Desk, ENGINES } from '../support/desk.ts';

// Few numbers, and formats that alias and truncate one another, so that nearly every step meets a conflict.
const code = fc.constantFrom(['H10301', 42n], ['H10301', 43n], ['ind26', 672n], ['H10304', 1n], ['H10302', undefined]);
const site = fc.integer({ min: 1, max: 3 });
const number = fc.bigInt(1n, 40n);
const rule = fc.record({ ignoresFacility: fc.boolean(), keepsBits: fc.constantFrom(null, 4, 5, 16, 17) });
const pick = fc.nat(1000);

const step = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({ kind: fc.constant('register' as const), site, code, number, more: fc.bigInt(0n, 30n) }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constant('import' as const),
      site,
      rows: fc.array(fc.tuple(number, fc.constantFrom('Ada,', 'Bram,', ',', 'Ada,lost')), {
        minLength: 1,
        maxLength: 30,
        size: 'max',
      }),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constantFrom('undo' as const, 'revoke' as const, 'destroy' as const), pick }),
  },
  fc.record({ kind: fc.constant('allocate' as const), site }),
  fc.record({ kind: fc.constant('rule' as const), site, rule }),
);
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;

async function take(desk: Desk, step: Step) {
  if (step.kind === 'register')
    return desk.call('batches.register', {
      siteId: step.site,
      format: step.code[0],
      facility: step.code[1],
      range: { first: step.number, last: step.number + step.more },
    });
  if (step.kind === 'import')
    return desk.import(step.site, `FC,Card,Name,Status\n${step.rows.map((row) => `42,${row.join()}`).join('\n')}`);
  if (step.kind === 'allocate') return desk.allocate(step.site, 2);
  if (step.kind === 'rule') return desk.call('sites.save', { id: step.site, name: `S${step.site}`, ...step.rule });
  const cards = await desk.cards();
  const card = cards[step.pick % cards.length];
  if (!card) return;
  if (step.kind === 'undo') return desk.call('batches.cancel', { id: card.batchId });
  return step.kind === 'revoke'
    ? desk.call('cards.mark', { id: card.id, state: 'revoked' })
    : desk.call('cards.destroy', { id: card.id });
}

describe.each(ENGINES)('on %s', (engine) => {
  test('the conflicts kept step by step are those that the full search finds', async () => {
    const kinds = new Set<string>();
    await fc.assert(
      fc.asyncProperty(
        fc.tuple(rule, rule, rule),
        fc.array(step, { minLength: 8, maxLength: 16 }),
        async (rules, steps) => {
          const desk = await Desk.open(engine);
          for (const [index, rule] of rules.entries()) await desk.site(`S${index + 1}`, rule);
          for (const step of steps) {
            await take(desk, step).catch((error: unknown) => expect(error).toMatchObject({ code: 'refused' }));
            expect(await conflictsAgreeWithCards(desk.workspace.registry.read)).toBe(true);
          }
          for (const { kind } of await desk.openConflicts()) kinds.add(kind);
          await desk.close();
        },
      ),
      { numRuns: engine === 'sqlite' ? 25 : 6 },
    );
    expect([...kinds]).toEqual(expect.arrayContaining(['duplicate', 'alias', 'same-number', 'truncated']));
  });

  test('check notices a conflict that is missing from the record', async () => {
    const desk = await Desk.open(engine);
    for (const name of ['HQ', 'Depot']) await desk.register(await desk.site(name), 42n, 7n);
    await desk.workspace.registry.engine.transaction('write', (query) => query('delete from conflict', []));
    expect(await desk.problems()).toEqual([expect.stringMatching(/conflicts on record/)]);
  });

  test('every way of issuing refuses a colliding card, until the conflict is acknowledged', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('Lab', { ignoresFacility: true });
    await desk.register(site, 42n, 7n, 9n, { holder: { name: 'Ada' } });
    const { batch } = await desk.register(site, 43n, 7n, 9n);
    const ways = [
      () => desk.mark('43:7', 'issued', 'Bram'),
      async () => desk.call('cards.replace', { id: 1, replacementId: (await desk.card('43:8')).id, as: 'lost' }),
      () => desk.call('batches.handOut', { id: batch.id, people: [{ name: 'Dov' }] }),
    ];
    for (const way of ways) await expect(way()).rejects.toThrow(/conflict/i);
    await desk.call('conflicts.acknowledge', {
      key: (await desk.openConflicts())[0]?.key ?? '',
      reason: 'Other doors',
    });
    for (const way of ways) await way();
    expect((await desk.states()).slice(3)).toEqual(['43:7 issued Bram', '43:8 issued Ada', '43:9 issued Dov']);
  });

  test('a card whose own twin is destroyed can be issued while the rest of its box still collides', async () => {
    const desk = await Desk.open(engine);
    for (const name of ['HQ', 'Depot']) await desk.register(await desk.site(name), 42n, 1n, 2n);
    await desk.call('cards.destroy', { id: (await desk.card('42:1', 2)).id });
    expect(await desk.mark('42:1', 'issued', 'Ada', 1)).toMatchObject({ state: 'issued' });
    await expect(desk.mark('42:2', 'issued', 'Ada', 1)).rejects.toThrow(/as another card/);
  });
});
