import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { windowOn } from '#core/sites/number-window';

test('a code’s map shows every number in use, and little else', () => {
  expect(windowOn([{ first: 1n, last: 270n }])).toEqual({ first: 0n, rowLength: 10n, rows: 34 });
  fc.assert(
    fc.property(fc.array(fc.bigInt(0n, 65_535n), { minLength: 1, maxLength: 3 }), (cards) => {
      const { first, rowLength, rows } = windowOn(cards.map((card) => ({ first: card, last: card })));
      return rows <= 132 && cards.every((card) => card >= first && card < first + rowLength * BigInt(rows));
    }),
  );
});
