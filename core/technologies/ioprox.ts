import { hex } from '../formats/frame.ts';
import { fromBits, groupsOf, toBits } from './bits.ts';
import type { Content, ProximityEntry } from './entry.ts';
import { hasStandardFrames, STANDARD_ONLY, standardData, standardFrame } from './standard-frame.ts';

const PREAMBLE = '000000000';
const FIRST_BYTE = 0xf0n;
const USUAL_VERSION = 1n;

export function ioProxFields({ frame, dropped = USUAL_VERSION }: Content): {
  version: bigint;
  facility: bigint;
  card: bigint;
} {
  const data = standardData(frame);
  return { version: dropped, facility: data >> 16n, card: data & 0xffffn };
}

/** Five bytes and their checksum, with a 1 after each and another at the end. */
function transmit(content: Content): string {
  const { version, facility, card } = ioProxFields(content);
  const bytes = [FIRST_BYTE, facility, version, card >> 8n, card & 0xffn];
  const checksum = bytes.reduce((rest, byte) => rest - byte, 0xffn) & 0xffn;
  return `${PREAMBLE}${[...bytes, checksum].map((byte) => `${toBits(byte, 8)}1`).join('')}1`;
}

export const ioProx: ProximityEntry = {
  name: 'Kantech ioProx',
  carries: STANDARD_ONLY,
  caveat:
    'An ioProx card holds no Wiegand frame. Sitecode takes it that your readers send its facility code and card number as a standard 26-bit frame: try one card at a door first. Kantech writes the facility code in hex.',
  airs: [{ modulation: 'fsk', rate: 64 }],
  lengths: [64],
  canCarry: hasStandardFrames,
  contentFor: (frame) => ({ frame, dropped: USUAL_VERSION }),
  transmit,
  recognise(bits) {
    if (!bits.startsWith(PREAMBLE)) return null;
    const [, facility = 0n, version, high = 0n, low = 0n] = groupsOf(bits.slice(PREAMBLE.length), 9).map((group) =>
      fromBits(group.slice(0, 8)),
    );
    const content = { frame: standardFrame((facility << 16n) | (high << 8n) | low), dropped: version };
    return transmit(content) === bits ? content : null;
  },
  label(content) {
    const { version, facility, card } = ioProxFields(content);
    return `XSF(${String(version).padStart(2, '0')})${hex(facility, 2)}:${String(card).padStart(5, '0')}`;
  },
};
