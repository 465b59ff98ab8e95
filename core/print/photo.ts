import type { Rectangle } from './geometry.ts';
import type { Pair } from './stock.ts';

/** As stored: 25 × 34 mm at 600 dpi. */
export const PHOTO_PIXELS = { width: 600, height: 800 };
export const PHOTO_ASPECT = PHOTO_PIXELS.width / PHOTO_PIXELS.height;
/** A phone’s “50 megapixels” are a little more than that. */
export const PHOTO_LIMITS = { bytes: 25 * 2 ** 20, pixels: 52_000_000, shortestSide: 32 };

/** Of the height that a crop loses, the share taken from the top: a face lies above the middle. */
const LOST_ABOVE = 0.3;

/** The largest part of a picture that has a photo's shape. */
export function photoCrop(width: number, height: number): Rectangle {
  const kept = Math.min(width, height * PHOTO_ASPECT);
  return [(width - kept) / 2, (height - kept / PHOTO_ASPECT) * LOST_ABOVE, kept, kept / PHOTO_ASPECT];
}

/** The crop of this width about this centre, or the nearest one that lies within the picture. */
export function cropWithin([width, height]: Pair, [x, y]: Pair, wanted: number): Rectangle {
  const across = Math.min(Math.max(wanted, PHOTO_LIMITS.shortestSide), photoCrop(width, height)[2]);
  const down = across / PHOTO_ASPECT;
  const within = (start: number, room: number): number => Math.max(0, Math.min(start, room));
  return [within(x - across / 2, width - across), within(y - down / 2, height - down), across, down];
}

/** Where a whole photo must lie to fill a frame. */
export function photoCovering([x, y, width, height]: Rectangle): Rectangle {
  const drawn = Math.max(width, height * PHOTO_ASPECT);
  return [x + (width - drawn) / 2, y + (height - drawn / PHOTO_ASPECT) * LOST_ABOVE, drawn, drawn / PHOTO_ASPECT];
}

/** Stands in for a missing photo. The path is on a grid of 30 by 40. */
export const SILHOUETTE = {
  width: 30,
  ground: '#e8ebef',
  figure: '#c3cad3',
  path: 'M15 9C18.6 9 21 12 21 16C21 20 18.6 23.5 15 23.5C11.4 23.5 9 20 9 16C9 12 11.4 9 15 9ZM1.5 40C1.5 30 7 26 15 26C23 26 28.5 30 28.5 40Z',
};
