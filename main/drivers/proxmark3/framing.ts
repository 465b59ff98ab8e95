import { uint16Le } from '../bytes.ts';
import { reflectedCrc16 } from '../checksums.ts';
import { scanningFramer, startsLike, type Framer } from '../framer.ts';

export const COMMAND = {
  debugText: 0x0100,
  version: 0x0107,
  ping: 0x0109,
  capabilities: 0x0112,
  quit: 0x0113,
  moreTime: 0x0116,
  breakLoop: 0x0118,
  watchHid: 0x020b,
  writeBlock: 0x0215,
  watchEm: 0x021c,
} as const;

export const ABORTED = -5;

export interface Packet {
  command: number;
  status: number;
  payload: Buffer;
}

export type Sender = 'host' | 'device';

const SIDES = {
  host: { magic: Buffer.from('PM3a'), trailer: Buffer.from('a3'), header: 8 },
  device: { magic: Buffer.from('PM3b'), trailer: Buffer.from('b3'), header: 10 },
};
const NEW_STYLE = 0x8000;
const LONGEST_PAYLOAD = 512;
const NO_REASON = 0xff;

export function encodePacket(sender: Sender, command: number, payload: Buffer = Buffer.alloc(0), status = 0): Buffer {
  const { magic, trailer } = SIDES[sender];
  const outcome = sender === 'device' ? Buffer.of(status & 0xff, NO_REASON) : Buffer.alloc(0);
  return Buffer.concat([magic, uint16Le(payload.length | NEW_STYLE), outcome, uint16Le(command), payload, trailer]);
}

export function packetFramer(sender: Sender): Framer<Packet> {
  const { magic, trailer, header } = SIDES[sender];
  return scanningFramer(
    (bytes) => {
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
      let payload = bytes.subarray(header, end);
      // An older "mixed" packet starts with three 64-bit arguments. Debug text has its flags in the second.
      if (!(lengthWord & NEW_STYLE))
        payload = Buffer.concat([
          command === COMMAND.debugText ? payload.subarray(8, 10) : Buffer.alloc(0),
          payload.subarray(24),
        ]);
      return { frame: { command, status: sender === 'device' ? bytes.readInt8(6) : 0, payload }, length: end + 2 };
    },
    header + LONGEST_PAYLOAD + 2,
  );
}
