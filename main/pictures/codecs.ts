import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { inflateSync } from 'node:zlib';
import decode, { init as startDecoder } from '@jsquash/jpeg/decode.js';
import encode, { init as startEncoder } from '@jsquash/jpeg/encode.js';
import { PNG } from 'pngjs';
import { remembered } from '#core/collections';
import { damaged, PNG_CHANNELS, type PictureHeader } from './header.ts';
import { pngChunks, pngOrientation } from './png.ts';

/** Red, green, blue and opacity, row by row. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8Array | Uint8ClampedArray;
}

/** The types leave out the first argument, without which the library would fetch its code. */
type Start = (code: WebAssembly.Module, options: { printErr(message: string): void }) => Promise<void>;

const compiled = new Map<string, WebAssembly.Module>();
const codeOf = (part: 'dec' | 'enc'): WebAssembly.Module =>
  remembered(compiled, part, () => {
    const path = createRequire(import.meta.url).resolve(`@jsquash/jpeg/codec/${part}/mozjpeg_${part}.wasm`);
    return new WebAssembly.Module(readFileSync(path));
  });

/** libjpeg only warns of these, and paints grey or noise for what it could not read. */
const LOST_DATA = /premature end|bad huffman|bad arithmetic|instead of RST/i;

/** Each picture gets a fresh decoder, since one that has failed cannot be used again, nor one that has grown give back memory. */
async function decodeJpeg(bytes: Buffer): Promise<Pixels> {
  const warnings: string[] = [];
  // Started and used in one turn, so that no other picture can come between.
  void (startDecoder as Start)(codeOf('dec'), { printErr: (message) => warnings.push(message) });
  const pixels = await decode(new Uint8Array(bytes).buffer, { preserveOrientation: true });
  return warnings.some((warning) => LOST_DATA.test(warning)) ? damaged() : pixels;
}

/** The library fills a picture that ends early with whatever was in memory, unless it is interlaced. */
function endsEarly(png: Buffer): boolean {
  const [width, height, depth, colourType, isInterlaced] = [
    png.readUInt32BE(16),
    png.readUInt32BE(20),
    png.readUInt8(24),
    png.readUInt8(25),
    png.readUInt8(28),
  ];
  if (isInterlaced) return false;
  const packed = pngChunks(png).get('IDAT') ?? [];
  const needed = height * (1 + Math.ceil((width * depth * (PNG_CHANNELS[colourType] ?? 4)) / 8));
  return inflateSync(Buffer.concat(packed), { maxOutputLength: 2 * needed }).length < needed;
}

function upright(stored: Pixels, orientation: number): Pixels {
  if (orientation === 1) return stored;
  const swapsSides = orientation > 4;
  const [fromRight, fromBottom] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = swapsSides ? [stored.height, stored.width] : [stored.width, stored.height];
  const data = new Uint8Array(stored.data.length);
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) {
      const across = swapsSides ? y : x;
      const down = swapsSides ? x : y;
      const from =
        (fromBottom ? stored.height - 1 - down : down) * stored.width +
        (fromRight ? stored.width - 1 - across : across);
      for (let part = 0; part < 4; part++) data[(y * width + x) * 4 + part] = stored.data[from * 4 + part] ?? 0;
    }
  return { width, height, data };
}

/** Upright, as its EXIF data says. */
export function decodePng(png: Buffer): Pixels {
  try {
    return endsEarly(png) ? damaged() : upright(PNG.sync.read(png), pngOrientation(png));
  } catch {
    return damaged();
  }
}

export function encodePng({ width, height, data }: Pixels): Buffer {
  return PNG.sync.write(Object.assign(new PNG(), { width, height, data: Buffer.from(data) }), { filterType: 0 });
}

/** Upright, as its EXIF data says. */
export const decodePicture = async (bytes: Buffer, { type }: PictureHeader): Promise<Pixels> =>
  type === 'png' ? decodePng(bytes) : decodeJpeg(bytes).catch(damaged);

let encoderStarted: Promise<void> | undefined;

export async function encodeJpeg(pixels: Pixels, quality: number): Promise<Uint8Array> {
  await (encoderStarted ??= (startEncoder as Start)(codeOf('enc'), { printErr() {} }));
  // Some printer drivers cannot take a progressive JPEG.
  return new Uint8Array(await encode(pixels as ImageData, { quality, baseline: true, progressive: false }));
}
