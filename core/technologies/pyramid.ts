import { fromSentinel, withSentinel } from '../formats/frame.ts';
import { crc8, fromBits, toBits, withOddParities, withoutParities } from './bits.ts';
import type { Content, ProximityEntry } from './entry.ts';

/** What readers search for. A frame longer than the longest would run into it. */
const PREAMBLE = '000000000000000100000001';
const LONGEST_FRAME = 83;

/** A zero byte, then the frame behind a 1 with parity after every seven bits, then a CRC. */
function transmit({ frame }: Content): string {
  const body = withOddParities(toBits(withSentinel(frame), 98), 7);
  return `00000000${body}${toBits(crc8(body.slice(8)), 8)}`;
}

export const pyramid: ProximityEntry = {
  name: 'Farpointe Pyramid',
  carries: `frames of up to ${LONGEST_FRAME} bits`,
  airs: [{ modulation: 'fsk', rate: 50 }],
  lengths: [128],
  canCarry: (format) => format.bits <= LONGEST_FRAME,
  transmit,
  recognise(bits) {
    const frame = bits.startsWith(PREAMBLE) ? fromSentinel(fromBits(withoutParities(bits.slice(8, -8), 7))) : null;
    return frame && transmit({ frame }) === bits ? { frame } : null;
  },
};
