import { expect, test } from 'vitest';
import { crossReferences } from '#core/batches/cross-reference';

function pairs(...lines: string[]): string[] {
  const rows = lines.map((text, index) => ({ line: index + 1, cells: text.split('|') }));
  return [...crossReferences(rows, 42n)].map(({ printed, encoded }) => `${printed}>${encoded}`);
}

test('columns are found by their headings, below a title', () => {
  expect(pairs('Order 7|', 'Card|FC|Hot stamp', '5001.0|042|A-0017', 'End||')).toEqual(['A-0017>5001']);
});

test.each(['', 'n/a', '3.001E+03', '3,001', '３００１'])('a printed number of “%s” is not passed over', (printed) => {
  expect(() => pairs('Printed|Card', `${printed}|5001`)).toThrow(/Line 2.*not a printed number/);
});

test('a list for another facility code, or with no card column, is refused', () => {
  expect(() => pairs('Printed|FC|Card', '3001|43|5001')).toThrow(/facility code 43 and the batch has 42/);
  expect(() => pairs('Printed|Notes', '3001|5001')).toThrow(/no column of encoded numbers/);
});
