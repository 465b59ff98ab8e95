import { fromSentinel, lowBits, withSentinel, type Frame } from '../formats/frame.ts';

const SHORT_MARKER = 1n << 37n;
const LONG_HEADER = 0x9en << 84n;

export const hidCanCarry = (bits: number): boolean => bits >= 26 && bits <= 83;
export const isLongHidFrame = (bits: number): boolean => bits > 37;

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
