import type { NotationId } from './notation.ts';

/** Shapes that only one notation has. `12,345` is left out, since it may be a number with its thousands marked. */
const SHAPES: [NotationId, RegExp][] = [
  ['pair', /^(?!\d{1,3},\d{3}$)\d+ *[:/,-] *\d+$/],
  ['hex-pair', /^\d*[a-f][\da-f]*:\d+$/i],
  ['binary', /^[01]{26,}$/],
];

/** The notation of a value that has only one meaning. */
export function evidentNotation(text: string): NotationId | undefined {
  return SHAPES.find(([, shape]) => shape.test(text.trim()))?.[0];
}
