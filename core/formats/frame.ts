/** The bits that a door sees, parity included. This is a card's identity. */
export interface Frame {
  bits: number;
  value: bigint;
}

export const MAX_FRAME_BITS = 128;

export const lowBits = (count: number): bigint => (1n << BigInt(count)) - 1n;
export const bitLength = (value: bigint): number => (value === 0n ? 0 : value.toString(2).length);
export const hex = (value: bigint, digits = 1): string => value.toString(16).toUpperCase().padStart(digits, '0');
export const binary = (frame: Frame): string => frame.value.toString(2).padStart(frame.bits, '0');
export const sameFrame = (left: Frame, right: Frame): boolean => left.bits === right.bits && left.value === right.value;

/** Bit 1 is the first bit sent. */
export function bitMask(bits: number, positions: readonly number[]): bigint {
  return positions.reduce((mask, position) => mask | (1n << BigInt(bits - position)), 0n);
}

export function fromBinary(digits: string): Frame {
  return { bits: digits.length, value: BigInt(`0b${digits}`) };
}

/** The form that the registry stores and indexes. */
export function frameKey(frame: Frame): string {
  return `${frame.bits}:${frame.value.toString(16)}`;
}

export function fromFrameKey(key: string): Frame {
  const colon = key.indexOf(':');
  return { bits: Number(key.slice(0, colon)), value: BigInt(`0x${key.slice(colon + 1)}`) };
}

const paddingOf = (bits: number): number => -bits & 7;

/** Whole bytes, with zeros padding the right: how OSDP and Elatec readers send a frame. */
export function leftJustifiedHex(frame: Frame): string {
  return hex(frame.value << BigInt(paddingOf(frame.bits)), Math.ceil(frame.bits / 8) * 2);
}

export function fromLeftJustifiedHex(digits: string, bits: number): Frame | null {
  if (bits < 1 || bits > MAX_FRAME_BITS || digits.length * 4 < bits) return null;
  return { bits, value: BigInt(`0x${digits}`) >> BigInt(digits.length * 4 - bits) };
}

/** A leading 1 marks where the frame starts. */
export function fromSentinel(value: bigint): Frame | null {
  const bits = bitLength(value) - 1;
  return bits >= 1 && bits <= MAX_FRAME_BITS ? { bits, value: value & lowBits(bits) } : null;
}

export const withSentinel = (frame: Frame): bigint => (1n << BigInt(frame.bits)) | frame.value;
