import type { Element, PrintLayout } from './layout.ts';
import { designSize, type Stock } from './stock.ts';

const GRID_MM = 0.5;
const REACH_MM = 0.8;

export const toHundredth = (value: number): number => Math.round(value * 100) / 100;

/** Pulls the start, middle or end of something `size` long onto the nearest guide, or failing that its start onto the grid. */
export function snapped(start: number, size: number, guides: readonly number[]): { start: number; guide?: number } {
  const [nearest] = guides
    .flatMap((guide) => [0, size / 2, size].map((offset) => ({ guide, start: guide - offset })))
    .sort((left, right) => Math.abs(left.start - start) - Math.abs(right.start - start));
  return nearest && Math.abs(nearest.start - start) <= REACH_MM
    ? { ...nearest, start: toHundredth(nearest.start) }
    : { start: Math.round(start / GRID_MM) * GRID_MM };
}

/** Scales a design to other stock, so that nothing is left off the label and out of reach. */
export function movedTo(layout: PrintLayout, stock: Stock): PrintLayout {
  const [before, after] = [designSize(layout.stock), designSize(stock)];
  const across = (mm: number): number => toHundredth((mm * after[0]) / before[0]);
  const down = (mm: number): number => toHundredth((mm * after[1]) / before[1]);
  const evenly = after[0] / before[0] < after[1] / before[1] ? across : down;
  const scaled = (element: Element): Element => {
    const { x, y, width, height } = element;
    if (element.kind !== 'photo')
      return { ...element, x: across(x), y: down(y), width: across(width), height: down(height) };
    // A frame of another shape would cut the face.
    const [left, top] = [across(x + width / 2) - evenly(width) / 2, down(y + height / 2) - evenly(height) / 2];
    return { ...element, x: toHundredth(left), y: toHundredth(top), width: evenly(width), height: evenly(height) };
  };
  return { ...layout, stock, front: layout.front.map(scaled), back: layout.back.map(scaled) };
}
