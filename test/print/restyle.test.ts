import { expect, test } from 'vitest';
import { boxElement, textElement } from '#core/print/elements';
import { colouredLike, withSetting } from '#core/print/restyle';
import { movedTo } from '#core/print/snapping';
import { badge, builtIn } from './studio.ts';

const PHOTO = { kind: 'photo', x: 4, y: 5, width: 24, height: 32, shape: 'rounded' } as const;

test('a colour that is picked shows, and can be given to the other elements of the site’s colour', () => {
  const colourBy = { field: 'site', colours: [], automatic: true };
  const [box, plain] = [boxElement([0, 0, 9, 9], { colourBy }), textElement('A', [0, 0, 9, 9])];
  const text = { ...plain, colourBy };
  const picked = withSetting(box, 'colour', '#e65a1e');
  const orange = { colour: '#e65a1e', colourBy: { automatic: false } };
  expect([picked, colouredLike(picked, text)]).toMatchObject([orange, { ...orange, text: 'A' }]);
  expect(colouredLike(picked, plain)).toBe(plain);
  expect(colouredLike(box, text)).toBe(text);
});

test('a round photo is a circle', () => {
  expect(withSetting(PHOTO, 'shape', 'round')).toEqual({ ...PHOTO, y: 9, height: 24, shape: 'round' });
});

test('a photo keeps its shape on other stock', () => {
  const { stock } = builtIn('cr80');
  const moved = movedTo(badge(PHOTO), { ...stock, label: [stock.label[0] / 2, stock.label[1]] });
  expect(moved.front).toEqual([{ ...PHOTO, x: 2, y: 13, width: 12, height: 16 }]);
});
