import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, numbersIn, without } from '#core/ranges';
import { ALLOCATION_MODES, planAllocation } from '#core/batches/allocation';

const ALL = { first: 0n, last: 200n };
const anyRange = fc
  .tuple(fc.bigInt(0n, 200n), fc.bigInt(0n, 25n))
  .map(([first, extra]) => ({ first, last: first + extra }));

test('subtracting ranges agrees with subtracting sets', () => {
  fc.assert(
    fc.property(fc.array(anyRange), fc.array(anyRange), (kept, removed) => {
      const expected = [...numbersIn([{ first: 0n, last: 230n }])].filter(
        (value) => kept.some((range) => holds(range, value)) && !removed.some((range) => holds(range, value)),
      );
      expect([...numbersIn(without(kept, removed))]).toEqual(expected);
    }),
  );
});

test('a plan never collides, and is refused only when a search by brute force fails too', () => {
  const anyRequest = fc.record({
    count: fc.integer({ min: 1, max: 60 }),
    mode: fc.constantFrom(...ALLOCATION_MODES),
    start: fc.option(fc.bigInt(0n, 200n), { nil: undefined }),
  });
  const anyKeys = fc.option(fc.uniqueArray(fc.bigInt(0n, 63n), { maxLength: 6 }));
  const property = fc.property(
    anyRequest,
    fc.array(anyRange, { maxLength: 8 }),
    fc.bigInt(0n, 200n),
    anyKeys,
    fc.gen(),
    (request, blocked, highestUsed, keys, draw) => {
      const keyOf = (card: bigint) => (keys ? card % 64n : card);
      const space = {
        allowed: [ALL],
        highestUsed,
        obstacles: blocked.map((range) => ({ ...range, reason: 'taken' })),
        truncation: keys && { bits: 6, keyOf, taken: new Set(keys) },
      };
      const isFree = (card: bigint) =>
        holds(ALL, card) && !blocked.some((range) => holds(range, card)) && !keys?.includes(keyOf(card));
      const runFrom = (first: bigint) => [...numbersIn([{ first, last: first + BigInt(request.count) - 1n }])];
      const from = request.start ?? (request.mode === 'forward' ? highestUsed + 1n : 1n);
      const candidates = [
        ...numbersIn([{ first: from, last: request.mode === 'forward' && request.start !== undefined ? from : 200n }]),
      ];
      const firstFit = candidates.find((first) => runFrom(first).every(isFree));
      const possible =
        request.mode === 'forward'
          ? firstFit !== undefined
          : new Set(candidates.filter(isFree).map(keyOf)).size >= request.count;

      const plan = planAllocation(request, space, (bound) => draw(fc.bigInt, 0n, bound - 1n));
      expect('runs' in plan).toBe(possible);
      const cards = [...numbersIn('runs' in plan ? plan.runs : plan.nearest ? [plan.nearest] : [])];
      expect(cards.every(isFree)).toBe(true);
      if (cards.length > 0) expect(new Set(cards.map(keyOf)).size).toBe(request.count);
      if ('runs' in plan && request.mode === 'forward') expect(cards[0]).toBe(firstFit);
    },
  );
  fc.assert(property, { numRuns: 400 });
});
