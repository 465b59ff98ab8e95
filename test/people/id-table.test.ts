import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdTable } from '#main/service/people/id-table';

test('agrees with a Map, also when a key is set again', () => {
  const anyKey = fc.string({ unit: 'binary', maxLength: 2 });
  fc.assert(
    fc.property(fc.array(anyKey, { maxLength: 1500, size: 'max' }), fc.array(anyKey), (keys, others) => {
      const [table, map] = [new IdTable(), new Map<string, number>()];
      keys.forEach((key, index) => [table, map].forEach((ids) => ids.set(key, 3 * index + 1)));
      const asked = [...keys, ...others];
      expect(asked.map((key) => table.get(key))).toEqual(asked.map((key) => map.get(key)));
    }),
    { numRuns: 25 },
  );
});

test('tells apart two keys that FNV-1a hashes alike', () => {
  const table = new IdTable();
  table.set('costarring', 1);
  expect(table.get('liquid')).toBeUndefined();
  table.set('liquid', 2);
  expect([table.get('costarring'), table.get('liquid')]).toEqual([1, 2]);
});
