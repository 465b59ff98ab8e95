import { bigEndian, uint16Le } from '../bytes.ts';
import { reflectedCrc16 } from '../checksums.ts';
import { scanningFramer, startsLike, type FrameParser, type Framer } from '../framer.ts';

export const COMMAND = {
  done: 0x00ff,
  debugText: 0x0100,
  version: 0x0107,
  ping: 0x0109,
  capabilities: 0x0112,
  quit: 0x0113,
  moreTime: 0x0116,
  sample: 0x0205,
  download: 0x0207,
  downloaded: 0x0208,
  readBlock: 0x0214,
  writeBlock: 0x0215,
  setSampling: 0x021d,
} as const;

/** How many samples the firmware takes of a block's answer. */
export const SAMPLES_A_BLOCK = 12_000;

export interface Packet {
  command: number;
  status: number;
  payload: Buffer;
  /** The three numbers that start a packet of the older kinds. */
  args?: number[];
}

export type Sender = 'host' | 'device';

const SIDES = {
  host: { magic: Buffer.from('PM3a'), trailer: Buffer.from('a3'), header: 8 },
  device: { magic: Buffer.from('PM3b'), trailer: Buffer.from('b3'), header: 10 },
};
const NEW_STYLE = 0x8000;
export const LONGEST_PAYLOAD = 512;
const NO_REASON = 0xff;

const ARGS_BYTES = 24;

/** Downloads come in the oldest kind of packet, which has no magic and no trailer, and is always this long. */
const CHUNK_BYTES = 8 + ARGS_BYTES + LONGEST_PAYLOAD;
const uint64sLe = (values: readonly number[]): Buffer =>
  Buffer.concat(values.map((value) => bigEndian(BigInt(value), 8).reverse()));
const CHUNK_START = uint64sLe([COMMAND.downloaded]);

const argsIn = (bytes: Buffer): number[] => [0, 8, 16].map((offset) => Number(bytes.readBigUInt64LE(offset)));

function encode(sender: Sender, command: number, payload: Buffer, status: number, style: number): Buffer {
  const { magic, trailer } = SIDES[sender];
  const outcome = sender === 'device' ? Buffer.of(status & 0xff, NO_REASON) : Buffer.alloc(0);
  return Buffer.concat([magic, uint16Le(payload.length | style), outcome, uint16Le(command), payload, trailer]);
}

export function encodePacket(sender: Sender, command: number, payload: Buffer = Buffer.alloc(0), status = 0): Buffer {
  return encode(sender, command, payload, status, NEW_STYLE);
}

export function encodeMixedPacket(sender: Sender, command: number, args: [number, number, number]): Buffer {
  return encode(sender, command, uint64sLe(args), 0, 0);
}

export function encodeChunk(offset: number, data: Uint8Array): Buffer {
  return Buffer.concat([CHUNK_START, uint64sLe([offset, data.length, 0]), data], CHUNK_BYTES);
}

function parseChunk(bytes: Buffer): ReturnType<FrameParser<Packet>> {
  if (bytes.length < CHUNK_BYTES) return 'incomplete';
  const args = argsIn(bytes.subarray(CHUNK_START.length));
  const [, length = 0] = args;
  if (length > LONGEST_PAYLOAD) return null;
  const payload = bytes.subarray(CHUNK_BYTES - LONGEST_PAYLOAD).subarray(0, length);
  return { frame: { command: COMMAND.downloaded, status: 0, payload, args }, length: CHUNK_BYTES };
}

export function packetFramer(sender: Sender): Framer<Packet> {
  const { magic, trailer, header } = SIDES[sender];
  return scanningFramer((bytes) => {
    if (startsLike(bytes, CHUNK_START)) return parseChunk(bytes);
    if (!startsLike(bytes, magic)) return null;
    if (bytes.length < header) return 'incomplete';
    const lengthWord = bytes.readUInt16LE(4);
    const end = header + (lengthWord & ~NEW_STYLE);
    if (end - header > LONGEST_PAYLOAD) return null;
    if (bytes.length < end + 2) return 'incomplete';
    // Over USB the trailer is two fixed bytes. Over a UART it is an ISO 14443-A CRC.
    if (
      !trailer.equals(bytes.subarray(end, end + 2)) &&
      bytes.readUInt16BE(end) !== reflectedCrc16(bytes.subarray(0, end), 0x6363)
    )
      return null;
    const command = bytes.readUInt16LE(header - 2);
    const frame: Packet = {
      command,
      status: sender === 'device' ? bytes.readInt8(6) : 0,
      payload: bytes.subarray(header, end),
    };
    // An older "mixed" packet starts with three 64-bit arguments. Debug text has its flags in the second.
    if (!(lengthWord & NEW_STYLE) && frame.payload.length >= ARGS_BYTES) {
      frame.args = argsIn(frame.payload);
      const flags = frame.payload.subarray(8, command === COMMAND.debugText ? 10 : 8);
      frame.payload = Buffer.concat([flags, frame.payload.subarray(ARGS_BYTES)]);
    }
    return { frame, length: end + 2 };
  }, CHUNK_BYTES);
}
