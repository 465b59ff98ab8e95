import { expect, test } from 'vitest';
import { Desk, ENGINES } from '../support/desk.ts';

test.each(ENGINES)(
  'on %s, printed numbers that a site already has are warned of, and Reorder goes past them all',
  async (engine) => {
    const desk = await Desk.open(engine);
    const [siteId, other] = [await desk.site('Depot'), await desk.site('Annex')];
    const sequence = (printedStart: bigint) => ({ numbering: 'sequence' as const, printedStart });
    await desk.allocate(siteId, 10, sequence(995n));
    await desk.allocate(siteId, 10, sequence(5001n));
    await desk.allocate(siteId, 10);
    await desk.allocate(other, 10, { facility: 7n, ...sequence(9001n) });
    const warnings = async (more: object) =>
      (await desk.call('batches.preview', { siteId, format: 'H10301', count: 5, ...more })).warnings.join();
    expect(await warnings(sequence(1001n))).toMatch(/printed numbers are already on cards of batch 1 /);
    expect(await warnings(sequence(25n))).toMatch(/of batch 3 /);
    expect(await warnings({ start: 5000n })).toMatch(/of batch 2 /);
    expect([await warnings(sequence(1005n)), await warnings(sequence(9001n))]).toEqual(['', '']);
    expect(await desk.call('sites.nextPrinted', { id: siteId })).toBe(5011n);
  },
);
