import { crc32, deflateSync } from 'node:zlib';

const word = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

/** Every row is the same. `chunks` come before them, in hex. */
export function pngOfRows(
  [width, height, depth, colourType]: [number, number, number, number],
  row: Buffer,
  chunks: Record<string, string> = {},
  rows = height,
): Buffer {
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([word(width), word(height), Buffer.of(depth, colourType, 0, 0, 0)])),
    ...Object.entries(chunks).map(([type, hex]) => chunk(type, Buffer.from(hex, 'hex'))),
    chunk('IDAT', deflateSync(Buffer.alloc((1 + row.length) * rows, Buffer.concat([Buffer.of(0), row])))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** A plain red picture. `rows` lets a test claim more than it holds. */
export const png = (width: number, height: number, rows = height): Buffer =>
  pngOfRows([width, height, 8, 6], Buffer.alloc(width * 4, Buffer.of(200, 0, 0, 255)), {}, rows);

/** Adds a chunk after the header. */
export const withChunk = (file: Buffer, type: string, data: Buffer): Buffer =>
  Buffer.concat([file.subarray(0, 33), chunk(type, data), file.subarray(33)]);
