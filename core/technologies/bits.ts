import { binary, fromBinary } from '../formats/frame.ts';

export const toBits = (value: bigint, bits: number): string => binary({ bits, value });
export const fromBits = (bits: string): bigint => fromBinary(bits).value;

export function groupsOf(bits: string, size: number): string[] {
  return Array.from({ length: Math.floor(bits.length / size) }, (_, index) =>
    bits.slice(index * size, (index + 1) * size),
  );
}

/** The bit that gives these an even number of ones. */
export const evenParity = (bits: string): string => String(bits.replaceAll('0', '').length % 2);

export const toManchester = (bits: string): string => bits.replace(/./g, (bit) => (bit === '1' ? '10' : '01'));
export const fromManchester = (pairs: string): string | null =>
  /^(01|10)+$/.test(pairs) ? pairs.replace(/(.)./g, '$1') : null;

export const inverted = (bits: string): string => bits.replace(/./g, (bit) => (bit === '1' ? '0' : '1'));

/** Puts an odd parity bit after each group. */
export function withOddParities(bits: string, groupSize: number): string {
  return groupsOf(bits, groupSize)
    .map((group) => group + inverted(evenParity(group)))
    .join('');
}

export function withoutParities(bits: string, groupSize: number): string {
  return groupsOf(bits, groupSize + 1)
    .map((group) => group.slice(0, -1))
    .join('');
}

/** Every place at which a repeating string of bits could be taken to start. */
export const rotationsOf = (ring: string): string[] =>
  Array.from(ring, (_, start) => ring.slice(start) + ring.slice(0, start));

/** CRC-8/MAXIM of whole bytes. */
export function crc8(bits: string): bigint {
  let crc = 0;
  for (const byte of groupsOf(bits, 8)) {
    crc ^= parseInt(byte, 2);
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x8c : crc >>> 1;
  }
  return BigInt(crc);
}
