import { crc32, deflateSync } from 'node:zlib';

/** A plain red picture. `rows` lets a test claim more than it holds. */
export function png(width: number, height: number, rows = height): Buffer {
  const word = (value: number) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  const row = Buffer.concat([Buffer.of(0), Buffer.alloc(width * 4, Buffer.of(200, 0, 0, 255))]);
  return Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    chunk('IHDR', Buffer.concat([word(width), word(height), Buffer.of(8, 6, 0, 0, 0)])),
    chunk('IDAT', deflateSync(Buffer.alloc(row.length * rows, row))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}
