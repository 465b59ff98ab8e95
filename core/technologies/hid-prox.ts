import { fromSentinel, lowBits, withSentinel, type Frame } from '../formats/frame.ts';
import { fromBits, fromManchester, toBits, toManchester } from './bits.ts';
import type { ProximityEntry } from './entry.ts';

const PREAMBLE = '00011101';
const [SHORT, LONG] = [96, 192];
const SHORT_MARKER = 1n << 37n;
const LONG_HEADER = 0x9en << 84n;

export const hidCanCarry = (bits: number): boolean => bits >= 26 && bits <= 83;
const isLongHidFrame = (bits: number): boolean => bits > 37;

/** The value that an HID Prox card transmits: the frame, behind marks that give its length. */
export function hidRaw(frame: Frame): bigint {
  if (frame.bits === 37) return frame.value;
  return withSentinel(frame) | (isLongHidFrame(frame.bits) ? LONG_HEADER : SHORT_MARKER);
}

/** A long frame is accepted with or without its header, because some encoders leave it out. */
export function fromHidRaw(raw: bigint): Frame | null {
  if (raw < SHORT_MARKER) return { bits: 37, value: raw };
  if (raw >> 84n !== 0n && raw >> 84n !== 0x9en) return null;
  const frame = fromSentinel(raw & lowBits(raw < SHORT_MARKER << 1n ? 37 : 84));
  return frame && hidCanCarry(frame.bits) ? frame : null;
}

export const hidProx: ProximityEntry = {
  name: 'HID Prox',
  carries: 'frames of 26 to 83 bits',
  airs: [{ modulation: 'fsk', rate: 50 }],
  lengths: [SHORT, LONG],
  canCarry: (format) => hidCanCarry(format.bits),
  transmit: ({ frame }) => PREAMBLE + toManchester(toBits(hidRaw(frame), isLongHidFrame(frame.bits) ? 92 : 44)),
  recognise(bits) {
    const raw = bits.startsWith(PREAMBLE) ? fromManchester(bits.slice(PREAMBLE.length)) : null;
    const frame = raw === null ? null : fromHidRaw(fromBits(raw));
    // Some animal tags use the same code. No HID card puts a long frame in a short transmission.
    return frame && !(isLongHidFrame(frame.bits) && bits.length === SHORT) ? { frame } : null;
  },
};
