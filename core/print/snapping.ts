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
  const scaled = (element: Element): Element => ({
    ...element,
    x: across(element.x),
    y: down(element.y),
    width: across(element.width),
    height: down(element.height),
  });
  return { ...layout, stock, front: layout.front.map(scaled), back: layout.back.map(scaled) };
}
