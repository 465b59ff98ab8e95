import type { Element } from './layout.ts';
import { designSize, type Pair, type Stock } from './stock.ts';

export type Rectangle = [x: number, y: number, width: number, height: number];
export type Frame = Pick<Element, 'x' | 'y' | 'width' | 'height' | 'rotation'>;

export const TOLERANCE_MM = 0.01;

export const areaOf = ({ x, y, width, height }: Frame): Rectangle => [x, y, width, height];
export const placeOf = ([x, y, width, height]: Rectangle): Frame => ({ x, y, width, height });
export const centreOf = ([x, y, width, height]: Rectangle): Pair => [x + width / 2, y + height / 2];

/** Turns a distance clockwise. */
export function turned([across, down]: Pair, degrees: number): Pair {
  const [sine, cosine] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return [across * cosine - down * sine, across * sine + down * cosine];
}

/** The upright rectangle that holds an area once it is turned about its centre. */
export function turnedBounds(area: Rectangle, degrees = 0): Rectangle {
  if (degrees === 0) return area;
  const [cosine, sine] = turned([1, 0], degrees).map(Math.abs) as Pair;
  const [width, height] = [area[2] * cosine + area[3] * sine, area[2] * sine + area[3] * cosine];
  const [x, y] = centreOf(area);
  return [x - width / 2, y - height / 2, width, height];
}

export const boundsOf = (frame: Frame): Rectangle => turnedBounds(areaOf(frame), frame.rotation);

export function enclosing(areas: readonly Rectangle[]): Rectangle {
  const [left, top] = [Math.min(...areas.map(([x]) => x)), Math.min(...areas.map(([, y]) => y))];
  const right = Math.max(...areas.map(([x, , width]) => x + width));
  const bottom = Math.max(...areas.map(([, y, , height]) => y + height));
  return [left, top, right - left, bottom - top];
}

/** Areas that only touch do not overlap. */
export const overlap = (one: Rectangle, other: Rectangle): boolean =>
  one[0] < other[0] + other[2] - TOLERANCE_MM &&
  other[0] < one[0] + one[2] - TOLERANCE_MM &&
  one[1] < other[1] + other[3] - TOLERANCE_MM &&
  other[1] < one[1] + one[3] - TOLERANCE_MM;

export const liesWithin = ([x, y, width, height]: Rectangle, [right, bottom]: Pair): boolean =>
  Math.min(x, y, right - x - width, bottom - y - height) >= -TOLERANCE_MM;

/** The design with its bleed. Nothing is printed beyond it. */
export function inkedArea(stock: Stock): Rectangle {
  const [width, height] = designSize(stock);
  return [-stock.bleed, -stock.bleed, width + 2 * stock.bleed, height + 2 * stock.bleed];
}
