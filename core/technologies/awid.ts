import { binary, fromBinary } from '../formats/frame.ts';
import { fromBits, toBits, withOddParities, withoutParities } from './bits.ts';
import type { Content, ProximityEntry } from './entry.ts';

const PREAMBLE = '00000001';
const LONGEST_FRAME = 58;

/** The frame's length in a byte, the frame, then zeros, with parity after every three bits. */
function transmit({ frame }: Content): string {
  return PREAMBLE + withOddParities(toBits(BigInt(frame.bits), 8) + binary(frame).padEnd(LONGEST_FRAME, '0'), 3);
}

export const awid: ProximityEntry = {
  name: 'AWID',
  carries: `frames of up to ${LONGEST_FRAME} bits`,
  airs: [{ modulation: 'fsk', rate: 50 }],
  lengths: [96],
  canCarry: (format) => format.bits <= LONGEST_FRAME,
  transmit,
  recognise(bits) {
    if (!bits.startsWith(PREAMBLE)) return null;
    const data = withoutParities(bits.slice(PREAMBLE.length), 3);
    const length = Number(fromBits(data.slice(0, 8)));
    if (length === 0) return null;
    const content = { frame: fromBinary(data.slice(8, 8 + length)) };
    return transmit(content) === bits ? content : null;
  },
};
