import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { aligned, distributed, inFreeSpace, resized, restacked } from '#core/print/arrange';
import { boxElement } from '#core/print/elements';
import { areaOf, liesWithin, overlap } from '#core/print/geometry';
import type { Element } from '#core/print/layout';

const CARD: [number, number] = [85.6, 54];
const boxes = [boxElement([10, 0, 10, 4]), boxElement([60, 0, 20, 4]), boxElement([22, 0, 4, 4])];
const lefts = (elements: Element[]) => elements.map(({ x }) => x);

test('several line up with each other, and one with the card', () => {
  expect(lefts(aligned(boxes, CARD, 0, 1))).toEqual([70, 60, 76]);
  expect(lefts(aligned(boxes.slice(0, 1), CARD, 0, 0.5))).toEqual([37.8]);
  expect(lefts(aligned([boxElement([30, 20, 20, 4], { rotation: 90 })], CARD, 0, 0))).toEqual([-8]);
});

test('distributing makes the gaps equal', () => expect(lefts(distributed(boxes, 0))).toEqual([10, 60, 38]));

test('a turned frame grows towards the handle that is pulled', () => {
  expect(areaOf(resized({ x: 0, y: 0, width: 20, height: 4, rotation: 90 }, [1, 0], [0, 6]))).toEqual([-3, 3, 26, 4]);
});

test('layers move together and keep their order', () => expect(restacked(5, [0, 3], 3)).toEqual([1, 2, 4, 0, 3]));

test('new elements land on the card and clear of each other while there is room', () => {
  const size = fc.tuple(fc.integer({ min: 1, max: 24 }), fc.integer({ min: 1, max: 9 }));
  fc.assert(
    fc.property(fc.array(size, { maxLength: 6 }), (sizes) => {
      const placed: Element[] = [];
      for (const [width, height] of sizes) {
        const added = inFreeSpace(boxElement([0, 0, width, height]), placed, CARD);
        expect(liesWithin(areaOf(added), CARD)).toBe(true);
        expect(placed.filter((other) => overlap(areaOf(other), areaOf(added)))).toEqual([]);
        placed.push(added);
      }
    }),
  );
});
