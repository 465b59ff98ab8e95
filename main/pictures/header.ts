import { refuse } from '#core/failure';

const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');
const JPEG_FRAMES = [0xffc0, 0xffc1, 0xffc2];

/** By how their files start. */
const OTHER_KINDS: [name: string, start: RegExp][] = [
  ['a HEIC or AVIF', /^.{4}ftyp(hei|hev|mif|avif)/s],
  ['a WebP', /^RIFF.{4}WEBP/s],
  ['a GIF', /^GIF8[79]a/],
  ['a BMP', /^BM/],
  ['a TIFF', /^(II\*|MM.\*)/s],
  ['an SVG', /^(ï»¿)?\s*<(svg|.*<svg)/s],
  ['a PDF or EPS', /^%(PDF|!PS)/],
];

/** By a PNG's colour type. */
export const PNG_CHANNELS: Record<number, number> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

export interface PictureHeader {
  type: 'png' | 'jpeg';
  width: number;
  height: number;
  isCmyk?: boolean;
  /** Where what follows the header starts. */
  end: number;
}

export const damaged = (): never =>
  refuse('The picture is damaged, or is not a PNG or JPEG. Save it again from an image editor.');

function jpegHeader(bytes: Buffer): PictureHeader {
  let offset = 2;
  while (!JPEG_FRAMES.includes(bytes.readUInt16BE(offset))) {
    if (bytes[offset] !== 0xff) damaged();
    // A marker may be padded with any number of these.
    offset += bytes[offset + 1] === 0xff ? 1 : 2 + bytes.readUInt16BE(offset + 2);
  }
  const [height, width] = [bytes.readUInt16BE(offset + 5), bytes.readUInt16BE(offset + 7)];
  return { type: 'jpeg', width, height, isCmyk: bytes[offset + 9] === 4, end: offset };
}

function anyHeader(bytes: Buffer): PictureHeader {
  if (bytes.subarray(0, 8).equals(PNG_SIGNATURE))
    return { type: 'png', width: bytes.readUInt32BE(16), height: bytes.readUInt32BE(20), end: 33 };
  return bytes.readUInt16BE() === 0xffd8 ? jpegHeader(bytes) : damaged();
}

/** Says how large a picture is before anything is unpacked. */
export function pictureHeader(bytes: Buffer): PictureHeader {
  const other = OTHER_KINDS.find(([, start]) => start.test(bytes.toString('latin1', 0, 500)));
  if (other) refuse(`The picture is ${other[0]} file, not a PNG or JPEG. Export it as one of those.`);
  try {
    const header = anyHeader(bytes);
    return header.width > 0 && header.height > 0 ? header : damaged();
  } catch {
    return damaged();
  }
}
