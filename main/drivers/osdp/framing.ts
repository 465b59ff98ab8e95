import { uint16Le } from '../bytes.ts';
import { forwardCrc16, zeroSum } from '../checksums.ts';
import { scanningFramer, type Framer } from '../framer.ts';

export const COMMAND = {
  poll: 0x60,
  id: 0x61,
  capabilities: 0x62,
  led: 0x69,
  buzzer: 0x6a,
  challenge: 0x76,
  serverProof: 0x77,
} as const;
export const REPLY = {
  ack: 0x40,
  nak: 0x41,
  id: 0x45,
  capabilities: 0x46,
  card: 0x50,
  formattedCard: 0x51,
  clientProof: 0x76,
  firstMac: 0x78,
  busy: 0x79,
} as const;
export const NAK = { check: 1, unknownCommand: 3, sequence: 4, noSecureChannel: 5, securityRequired: 6 } as const;
export const SECURITY = {
  challenge: 0x11,
  clientProof: 0x12,
  serverProof: 0x13,
  firstMac: 0x14,
  command: 0x15,
  reply: 0x16,
  encryptedCommand: 0x17,
  encryptedReply: 0x18,
} as const;

export const FROM_READER = 0x80;

export interface Packet {
  address: number;
  sequence: number;
  /** The security block's type, then its data. */
  security?: Buffer;
  code: number;
  data: Buffer;
}

export interface ReceivedPacket extends Packet {
  /** The bytes that a MAC covers, and the four that were sent of it. */
  signed?: { message: Buffer; mac: Buffer };
}

const [MARK, START, HAS_CRC, HAS_SECURITY] = [0xff, 0x53, 0x04, 0x08];
const [HEADER, MAC_LENGTH, LONGEST_PACKET] = [5, 4, 1440];
const crc = (bytes: Buffer): number => forwardCrc16(bytes, 0x1d0f);

export const nextSequence = (sequence: number): number => (sequence % 3) + 1;

export function encodePacket(
  { address, sequence, security, code, data }: Packet,
  sign?: (message: Buffer) => Buffer,
): Buffer {
  const body = Buffer.concat([
    security ? Buffer.of(security.length + 1, ...security) : Buffer.alloc(0),
    Buffer.of(code),
    data,
  ]);
  const length = HEADER + body.length + (sign ? MAC_LENGTH : 0) + 2;
  const message = Buffer.concat([
    Buffer.of(START, address),
    uint16Le(length),
    Buffer.of(sequence | HAS_CRC | (security ? HAS_SECURITY : 0)),
    body,
  ]);
  const checked = sign ? Buffer.concat([message, sign(message).subarray(0, MAC_LENGTH)]) : message;
  return Buffer.concat([Buffer.of(MARK), checked, uint16Le(crc(checked))]);
}

export function packetFramer(): Framer<ReceivedPacket> {
  return scanningFramer((bytes) => {
    if (bytes[0] !== START) return null;
    if (bytes.length < HEADER) return 'incomplete';
    const length = bytes.readUInt16LE(2);
    if (length < HEADER + 2 || length > LONGEST_PACKET) return null;
    if (bytes.length < length) return 'incomplete';
    const control = bytes.readUInt8(4);
    let end = length - (control & HAS_CRC ? 2 : 1);
    if (
      control & HAS_CRC
        ? bytes.readUInt16LE(end) !== crc(bytes.subarray(0, end))
        : zeroSum(bytes.subarray(0, length)) !== 0
    )
      return null;

    const codeAt = HEADER + (control & HAS_SECURITY ? bytes.readUInt8(HEADER) : 0);
    const security = control & HAS_SECURITY ? bytes.subarray(HEADER + 1, codeAt) : undefined;
    const hasMac = (security?.[0] ?? 0) >= SECURITY.command;
    if (hasMac) end -= MAC_LENGTH;
    if (codeAt >= end) return null;
    const signed = hasMac ? { message: bytes.subarray(0, end), mac: bytes.subarray(end, end + MAC_LENGTH) } : undefined;
    return {
      frame: {
        address: bytes.readUInt8(1),
        sequence: control & 3,
        security,
        code: bytes.readUInt8(codeAt),
        data: bytes.subarray(codeAt + 1, end),
        signed,
      },
      length,
    };
  }, LONGEST_PACKET);
}
