import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { inflateSync } from 'node:zlib';
import decode, { init as startDecoder } from '@jsquash/jpeg/decode.js';
import encode, { init as startEncoder } from '@jsquash/jpeg/encode.js';
import { PNG } from 'pngjs';
import { remembered } from '#core/collections';
import { damaged, type PictureHeader } from './header.ts';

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

/** By a PNG's colour type. */
const SAMPLES_A_PIXEL: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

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
  const packed: Buffer[] = [];
  for (let at = 8; at + 12 <= png.length; at += 12 + png.readUInt32BE(at))
    if (png.toString('latin1', at + 4, at + 8) === 'IDAT')
      packed.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  const needed = height * (1 + Math.ceil((width * depth * (SAMPLES_A_PIXEL[colourType] ?? 4)) / 8));
  return inflateSync(Buffer.concat(packed), { maxOutputLength: 2 * needed }).length < needed;
}

/** Upright, as its EXIF data says. */
export async function decodePicture(bytes: Buffer, { type }: PictureHeader): Promise<Pixels> {
  try {
    if (type !== 'png') return await decodeJpeg(bytes);
    return endsEarly(bytes) ? damaged() : PNG.sync.read(bytes);
  } catch {
    return damaged();
  }
}

let encoderStarted: Promise<void> | undefined;

export async function encodeJpeg(pixels: Pixels, quality: number): Promise<Uint8Array> {
  await (encoderStarted ??= (startEncoder as Start)(codeOf('enc'), { printErr() {} }));
  // Some printer drivers cannot take a progressive JPEG.
  return new Uint8Array(await encode(pixels as ImageData, { quality, baseline: true, progressive: false }));
}
