import { expect, test } from 'vitest';
import { table } from '#main/cli/terminal';

test('a table’s columns line up under wide letters and loose accents', () => {
  const rows = ['山田花子', 'Zoe\u0308', 'Ann Moss'].map((name, index) => ({ name, card: index + 1 }));
  expect(table(rows).split('\n')).toEqual(['NAME      CARD', '山田花子  1', 'Zoe\u0308       2', 'Ann Moss  3']);
});
