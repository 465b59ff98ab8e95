import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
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

/** Upright, as its EXIF data says. */
export async function decodePicture(bytes: Buffer, { type }: PictureHeader): Promise<Pixels> {
  try {
    return type === 'png' ? PNG.sync.read(bytes) : await decodeJpeg(bytes);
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
