import { present, unique } from '#core/collections';
import { moved, resized, type Axis } from '#core/print/arrange';
import { areaOf, boundsOf, centreOf, enclosing, liesWithin, type Rectangle } from '#core/print/geometry';
import { snapped } from '#core/print/snapping';
import type { Pair } from '#core/print/stock';
import type { Design } from './design.ts';

/** What to draw while the pointer is down. */
export interface Aids {
  guides?: [number?, number?];
  lasso?: Rectangle;
}

/** Is told of each move of one drag, in millimetres. `free` turns snapping off. */
export type Gesture = (pointer: Pair, free: boolean) => Aids;

const SNAP_DEGREES = 15;

/** How far an area moves once it has snapped to the label or to an element that is not chosen. */
function snappedPull(design: Design, area: Rectangle, pull: Pair, free: boolean): Aids & { pull: Pair } {
  if (free) return { pull };
  const others = design.elements.filter((_, index) => !design.selected.includes(index)).map(boundsOf);
  const along = (axis: Axis): { by: number; guide?: number } => {
    const length = axis === 0 ? 2 : 3;
    const lines = [
      0,
      design.size[axis] / 2,
      design.size[axis],
      ...others.flatMap((other) => [other[axis], other[axis] + other[length]]),
    ];
    const { start, guide } = snapped(area[axis] + pull[axis], area[length], lines);
    return { by: start - area[axis], guide };
  };
  const [across, down] = [along(0), along(1)];
  return { pull: [across.by, down.by], guides: [across.guide, down.guide] };
}

export function moving(design: Design, origin: Pair): Gesture {
  const from = design.chosen;
  return ([x, y], free) => {
    const { pull, guides } = snappedPull(design, enclosing(from.map(boundsOf)), [x - origin[0], y - origin[1]], free);
    design.replace(
      from.map((element) => moved(element, pull)),
      origin,
    );
    return { guides };
  };
}

export function resizing(design: Design, origin: Pair, handle: Pair): Gesture {
  const from = present(design.chosen[0]);
  const held: Rectangle = [
    from.x + (from.width * (handle[0] + 1)) / 2,
    from.y + (from.height * (handle[1] + 1)) / 2,
    0,
    0,
  ];
  return ([x, y], free) => {
    const { pull, guides } = snappedPull(design, held, [x - origin[0], y - origin[1]], free || Boolean(from.rotation));
    design.replace([{ ...from, ...resized(from, handle, pull) }], origin);
    return { guides: [handle[0] ? guides?.[0] : undefined, handle[1] ? guides?.[1] : undefined] };
  };
}

export function turning(design: Design, origin: Pair): Gesture {
  const from = present(design.chosen[0]);
  const centre = centreOf(areaOf(from));
  return ([x, y], free) => {
    const [degrees, step] = [(Math.atan2(x - centre[0], centre[1] - y) * 180) / Math.PI, free ? 1 : SNAP_DEGREES];
    design.replace([{ ...from, rotation: Math.round(degrees / step) * step || undefined }], origin);
    return {};
  };
}

/** Adds what lies wholly inside it to the selection. */
export function lassoing(design: Design, origin: Pair): Gesture {
  const before = design.selected;
  return (pointer) => {
    const lasso = enclosing([
      [...origin, 0, 0],
      [...pointer, 0, 0],
    ]);
    const caught = design.elements.flatMap((element, index) => {
      const [x, y, width, height] = boundsOf(element);
      return liesWithin([x - lasso[0], y - lasso[1], width, height], [lasso[2], lasso[3]]) ? [index] : [];
    });
    design.select(unique([...before, ...caught]));
    return { lasso };
  };
}
