import { uint16Be } from '../bytes.ts';
import { zeroSum } from '../checksums.ts';
import { scanningFramer, startsLike, type Framer } from '../framer.ts';

export const COMMAND = {
  appVersion: 1000,
  setMode: 1001,
  getMode: 1002,
  gitVersion: 1017,
  model: 1033,
  commandList: 1035,
  scanEm: 3000,
  writeEm: 3001,
  scanHid: 3002,
  writeHid: 3003,
  scanViking: 3004,
  scanIoProx: 3010,
  writeIoProx: 3011,
  scanPac: 3014,
  writeBlock: 3016,
  scanJablotron: 3019,
} as const;

export const STATUS = {
  cardOk: 0x40,
  noCard: 0x41,
  badParameter: 0x60,
  notReader: 0x66,
  unknownCommand: 0x67,
  ok: 0x68,
} as const;

export interface Packet {
  command: number;
  status: number;
  data: Buffer;
}

const MAGIC = Buffer.of(0x11, 0xef);
const HEADER = 9;
const LONGEST_DATA = 4096;

export function encodePacket(command: number, data: Buffer = Buffer.alloc(0), status = 0): Buffer {
  const header = Buffer.concat([uint16Be(command), uint16Be(status), uint16Be(data.length)]);
  return Buffer.concat([MAGIC, header, Buffer.of(zeroSum(header)), data, Buffer.of(zeroSum(data))]);
}

export function packetFramer(): Framer<Packet> {
  return scanningFramer(
    (bytes) => {
      if (!startsLike(bytes, MAGIC)) return null;
      if (bytes.length < HEADER) return 'incomplete';
      const end = HEADER + bytes.readUInt16BE(6);
      if (zeroSum(bytes.subarray(2, HEADER)) !== 0 || end - HEADER > LONGEST_DATA) return null;
      if (bytes.length <= end) return 'incomplete';
      if (zeroSum(bytes.subarray(HEADER, end + 1)) !== 0) return null;
      return {
        frame: { command: bytes.readUInt16BE(2), status: bytes.readUInt16BE(4), data: bytes.subarray(HEADER, end) },
        length: end + 1,
      };
    },
    HEADER + LONGEST_DATA + 1,
  );
}
