import { hex, lowBits } from '../formats/frame.ts';
import { evenParity, fromBits, groupsOf, toBits } from './bits.ts';
import type { Content, ProximityEntry } from './entry.ts';
import { hasStandardFrames, STANDARD_ONLY, standardData, standardFrame } from './standard-frame.ts';

export const EM_ID_BITS = 40;
/** A 26-bit reader keeps this many bits of an EM4100 ID and adds parity of its own. */
export const EM_KEPT_BITS = 24;

const HEADER = '111111111';

const contentOf = (id: bigint): Content => ({
  frame: standardFrame(id & lowBits(EM_KEPT_BITS)),
  dropped: id >> BigInt(EM_KEPT_BITS),
});

export const emSignal = (id: bigint): Content & { technology: 'em4100' } => ({
  technology: 'em4100',
  ...contentOf(id),
});
export const emId = ({ frame, dropped = 0n }: Content): bigint =>
  (dropped << BigInt(EM_KEPT_BITS)) | standardData(frame);

/** The header, ten nibbles that each end in even parity, four column parities and a zero. */
function transmit(content: Content): string {
  const nibbles = groupsOf(toBits(emId(content), EM_ID_BITS), 4);
  const rows = nibbles.map((nibble) => nibble + evenParity(nibble));
  const columns = [0, 1, 2, 3].map((column) => evenParity(nibbles.map((nibble) => nibble[column]).join('')));
  return `${HEADER}${rows.join('')}${columns.join('')}0`;
}

export const em4100: ProximityEntry = {
  name: 'EM4100',
  carries: STANDARD_ONLY,
  comesOnBlanks: true,
  airs: [
    { modulation: 'manchester', rate: 64 },
    { modulation: 'manchester', rate: 32 },
    { modulation: 'manchester', rate: 16 },
  ],
  lengths: [64],
  canCarry: hasStandardFrames,
  contentFor: (frame) => ({ frame, dropped: 0n }),
  transmit,
  recognise(bits) {
    if (!bits.startsWith(HEADER)) return null;
    const rows = groupsOf(bits.slice(HEADER.length, -5), 5);
    const content = contentOf(fromBits(rows.map((row) => row.slice(0, 4)).join('')));
    return transmit(content) === bits ? content : null;
  },
  spell: (content) => ({ text: hex(emId(content), 10), notation: 'em-hex' }),
};
