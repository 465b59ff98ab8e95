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
