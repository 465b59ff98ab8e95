import { PNG } from 'pngjs';

type Paint = (x: number, y: number) => number[];

export function painted(width: number, height: number, paint: Paint) {
  const picture = new PNG({ width, height });
  for (let pixel = 0; pixel < width * height; pixel++)
    picture.data.set([...paint(pixel % width, Math.floor(pixel / width)), 255].slice(0, 4), pixel * 4);
  return picture;
}

export const plainPng = (colour: number[], width = 60, height = 80) =>
  PNG.sync.write(painted(width, height, () => colour));

/** The same every time, and as hard to compress as a picture gets. */
export function noise(width: number, height: number) {
  let state = 1;
  const next = () => (state = (state * 48_271) % 2_147_483_647) & 0xff;
  return painted(width, height, () => [next(), next(), next()]);
}
