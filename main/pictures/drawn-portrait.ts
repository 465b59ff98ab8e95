import { present } from '#core/collections';
import { PHOTO_ASPECT } from '#core/print/photo';
import type { Pixels } from './codecs.ts';

/** On a grid of 30 by 40. */
type Oval = [x: number, y: number, across: number, down: number, colour: number];

const GROUNDS = [0xcfe3f2, 0xe9e2d0, 0xd5e8d8, 0xe4dcec, 0xdde1e6];
const SKINS = [0xf1c6a4, 0xc98e62, 0x8d5a3b, 0xe2ae86];
const HAIRS = [0x3b2a20, 0x1c1a1a, 0x8a5a2b];
const SHIRTS = [0x1f4e79, 0x7a2e3b, 0x2f5d50, 0x444b57, 0xb0662a, 0x51407d, 0x22707f];

function ovalsOf(seed: number): Oval[] {
  const pick = (colours: number[]): number => present(colours[seed % colours.length]);
  const [skin, hair] = [pick(SKINS), pick(HAIRS)];
  return [
    [15, 20, 99, 99, pick(GROUNDS)],
    seed % 2 === 0 ? [15, 19, 9.6, 12.5, hair] : [15, 14.5, 8.2, 8, hair],
    [15, 42, 15, 11.5, pick(SHIRTS)],
    [15, 28.5, 3.3, 5, skin - 0x141414],
    [15, 18.5, 7.2, 9, skin],
    [13.5, 11, 6.2, 3.2, hair],
    [12.2, 17.8, 0.65, 0.8, 0x2a211c],
    [17.8, 17.8, 0.65, 0.8, 0x2a211c],
    [15, 22.8, 2.5, 1.5, 0xffffff],
    [15, 21.7, 3, 1.3, skin],
  ];
}

/** A drawing of an invented person, for the demo and the benchmark. */
export function drawnPortrait(seed: number, width: number): Pixels {
  const [height, unit] = [Math.round(width / PHOTO_ASPECT), width / 30];
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (const [x, y, across, down, colour] of ovalsOf(seed)) {
    for (let pixel = 0; pixel < width * height; pixel++) {
      const reach = Math.sqrt(
        (((pixel % width) / unit - x) / across) ** 2 + ((Math.floor(pixel / width) / unit - y) / down) ** 2,
      );
      const cover = Math.min(1, (1 - reach) * Math.min(across, down) * unit);
      for (let channel = 0; cover > 0 && channel < 3; channel++) {
        const at = pixel * 4 + channel;
        data[at] = (data[at] ?? 0) * (1 - cover) + ((colour >> (16 - 8 * channel)) & 0xff) * cover;
      }
    }
  }
  return { width, height, data };
}
