import { present, sum } from '../collections.ts';
import { boundsOf, enclosing, overlap, placeOf, turned, type Frame, type Rectangle } from './geometry.ts';
import { FURTHEST_MM, type Element } from './layout.ts';
import { toHundredth } from './snapping.ts';
import type { Pair } from './stock.ts';

/** Across, or down. */
export type Axis = 0 | 1;

const kept = (mm: number): number => toHundredth(Math.max(-FURTHEST_MM, Math.min(mm, FURTHEST_MM)));

export const moved = <Placed extends Frame>(frame: Placed, [right, down]: Pair): Placed => ({
  ...frame,
  x: kept(frame.x + right),
  y: kept(frame.y + down),
});

const extentOf = (area: Rectangle, axis: Axis): Pair => [area[axis], area[axis === 0 ? 2 : 3]];
const movedAlong = (element: Element, axis: Axis, by: number): Element =>
  moved(element, axis === 0 ? [by, 0] : [0, by]);

/** Several line up with each other, and one with the label. `share` is 0 for the start, 0.5 for the middle and 1 for the end. */
export function aligned(elements: readonly Element[], label: Pair, axis: Axis, share: number): Element[] {
  const lineOf = (area: Rectangle): number => extentOf(area, axis)[0] + share * extentOf(area, axis)[1];
  const line = lineOf(elements.length > 1 ? enclosing(elements.map(boundsOf)) : [0, 0, ...label]);
  return elements.map((element) => movedAlong(element, axis, line - lineOf(boundsOf(element))));
}

/** The gaps become equal, and the whole keeps its extent. */
export function distributed(elements: readonly Element[], axis: Axis): Element[] {
  const extents = elements.map((element) => extentOf(boundsOf(element), axis));
  const [start, length] = extentOf(enclosing(elements.map(boundsOf)), axis);
  const gap = (length - sum(extents.map(([, size]) => size))) / (elements.length - 1);
  const inOrder = extents.toSorted((left, right) => left[0] - right[0]);
  return elements.map((element, index) => {
    const extent = present(extents[index]);
    const before = inOrder.slice(0, inOrder.indexOf(extent));
    return movedAlong(element, axis, start + sum(before.map(([, size]) => size + gap)) - extent[0]);
  });
}

/** Pulls a handle, such as [1, -1] for the top right. The opposite one stays where it is, also on a turned frame. */
export function resized(frame: Frame, handle: Pair, pull: Pair): Frame {
  const along = turned(pull, -(frame.rotation ?? 0));
  const width = kept(Math.max(0, frame.width + handle[0] * along[0]));
  const height = kept(Math.max(0, frame.height + handle[1] * along[1]));
  const grown: Pair = [(width - frame.width) / 2, (height - frame.height) / 2];
  const [right, down] = turned([grown[0] * handle[0], grown[1] * handle[1]], frame.rotation ?? 0);
  return moved({ ...frame, width, height }, [right - grown[0], down - grown[1]]);
}

/** The places of `count` layers from back to front, once the chosen ones lie together above `below` of the others. */
export function restacked(count: number, chosen: readonly number[], below: number): number[] {
  const all = [...Array(count).keys()];
  const others = all.filter((index) => !chosen.includes(index));
  return others.toSpliced(Math.max(0, below), 0, ...all.filter((index) => chosen.includes(index)));
}

const [MARGIN_MM, GAP_MM] = [2, 0.5];
const SHRINKING = [1, 0.8, 0.6];
/** A box or picture that covers this much of the label is its background. */
const BACKGROUND_SHARE = 0.5;

/**
 * Puts a new element in the first free space, reading down the label, and a little smaller if that makes it fit.
 * On a full label it goes where it covers least.
 */
export function inFreeSpace(added: Element, others: readonly Element[], [right, bottom]: Pair): Element {
  const isBackground = ({ kind, width, height }: Element): boolean =>
    (kind === 'box' || kind === 'image') && width * height >= BACKGROUND_SHARE * right * bottom;
  const taken = others
    .filter((other) => !isBackground(other))
    .map(boundsOf)
    .map(([x, y, width, height]): Rectangle => [x - GAP_MM, y - GAP_MM, width + 2 * GAP_MM, height + 2 * GAP_MM]);
  const starts = (axis: Axis, size: number, room: number): number[] =>
    [MARGIN_MM, ...taken.map((area) => sum(extentOf(area, axis)))]
      .map((start) => Math.max(MARGIN_MM, Math.min(start, room - MARGIN_MM - size)))
      .sort((one, other) => one - other);
  const places = SHRINKING.flatMap((scale) => {
    const [width, height] = [added.width * scale, added.height * scale];
    return starts(1, height, bottom).flatMap((y) =>
      starts(0, width, right).map((x): Rectangle => [x, y, width, height]),
    );
  });
  const covered = (place: Rectangle): number =>
    sum(
      taken
        .filter((area) => overlap(area, place))
        .map((area) => {
          const both = enclosing([area, place]);
          return (area[2] + place[2] - both[2]) * (area[3] + place[3] - both[3]) + GAP_MM;
        }),
    );
  const costs = places.map(covered);
  const best = present(places[costs.indexOf(costs.reduce((least, cost) => Math.min(least, cost)))]);
  return { ...added, ...placeOf(best.map(toHundredth) as Rectangle) };
}
