import { fromHex } from '../bytes.ts';
import { zeroSum } from '../checksums.ts';
import { scanningFramer, startsLike, type Framer } from '../framer.ts';

export const COMMAND = {
  diagnose: 0x00,
  firmware: 0x02,
  readRegister: 0x06,
  writeRegister: 0x08,
  setParameters: 0x12,
  configureSam: 0x14,
  powerDown: 0x16,
  configureRf: 0x32,
  exchange: 0x40,
  deselect: 0x44,
  search: 0x4a,
  release: 0x52,
} as const;

export const [FROM_HOST, FROM_CHIP] = [0xd4, 0xd5];
export const ACKNOWLEDGEMENT = fromHex('0000FF00FF00');
/** In a card's answer to being selected. */
export const TAKES_COMMANDS = 0x20;

const START = fromHex('00FF');
const LONGEST_FRAME = 262;

export function encodeFrame(payload: Buffer): Buffer {
  const length = Buffer.of(payload.length);
  return Buffer.of(0, ...START, ...length, zeroSum(length), ...payload, zeroSum(payload), 0);
}

/** Gives payloads. An acknowledgement has none, and proves nothing that the reply does not. */
export function payloadFramer(): Framer<Buffer> {
  return scanningFramer((bytes) => {
    if (!startsLike(bytes, START)) return null;
    if (bytes.length < 4) return 'incomplete';
    const length = bytes.readUInt8(2);
    if (length === 0 || zeroSum(bytes.subarray(2, 4)) !== 0) return null;
    if (bytes.length < length + 5) return 'incomplete';
    const isSound = zeroSum(bytes.subarray(4, length + 5)) === 0;
    return isSound ? { frame: bytes.subarray(4, length + 4), length: length + 5 } : null;
  }, LONGEST_FRAME);
}
