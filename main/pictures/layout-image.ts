import { crc32, inflateSync } from 'node:zlib';
import { Failure, refuse } from '#core/failure';
import { MAX_IMAGE_BYTES } from '#core/print/layout';
import { damaged, pictureHeader, PNG_CHANNELS } from './header.ts';

const MAX_SIDE_PIXELS = 4000;
const JPEG_END = Buffer.of(0xff, 0xd9);

/** The PDF library unpacks a PNG later, where an error could not be caught, so every part is proved here first. */
function assertSoundPng(bytes: Buffer): void {
  const chunks: [type: string, data: Buffer][] = [];
  for (let offset = 8; chunks.at(-1)?.[0] !== 'IEND';) {
    const end = offset + 8 + bytes.readUInt32BE(offset);
    if (crc32(bytes.subarray(offset + 4, end)) !== bytes.readUInt32BE(end)) damaged();
    chunks.push([bytes.toString('latin1', offset + 4, offset + 8), bytes.subarray(offset + 8, end)]);
    offset = end + 4;
  }
  const header = chunks[0]?.[0] === 'IHDR' ? chunks[0][1] : damaged();
  const [width, height] = [header.readUInt32BE(0), header.readUInt32BE(4)];
  if (header[12] !== 0) refuse('The picture is an interlaced PNG. Save it again without interlacing.');
  const rowLength = 1 + Math.ceil((width * header.readUInt8(8) * (PNG_CHANNELS[header.readUInt8(9)] ?? damaged())) / 8);
  const rows = inflateSync(Buffer.concat(chunks.filter(([type]) => type === 'IDAT').map(([, data]) => data)), {
    maxOutputLength: rowLength * height,
  });
  if (rows.length !== rowLength * height) damaged();
  for (let row = 0; row < height; row++) if (rows.readUInt8(row * rowLength) > 4) damaged();
}

/** A checked picture as a data address, which is how a layout holds one. */
export function imageSource(file: Uint8Array): string {
  if (file.length > MAX_IMAGE_BYTES)
    refuse(`The picture is larger than ${MAX_IMAGE_BYTES / 2 ** 20} MB. Scale it down or compress it.`);
  const bytes = Buffer.from(file);
  const { type, width, height, end } = pictureHeader(bytes);
  if (Math.max(width, height) > MAX_SIDE_PIXELS)
    refuse(
      `The picture is ${width} × ${height} pixels, and the limit is ${MAX_SIDE_PIXELS} a side. Scale it down: a whole card needs about 1,000.`,
    );
  try {
    if (type === 'png') assertSoundPng(bytes);
    else if (!bytes.includes(JPEG_END, end)) damaged();
  } catch (error) {
    if (error instanceof Failure) throw error;
    damaged();
  }
  return `data:image/${type};base64,${bytes.toString('base64')}`;
}

export function assertSoundImage(source: string): void {
  if (imageSource(Buffer.from(source.slice(source.indexOf(',') + 1), 'base64')) !== source) damaged();
}
