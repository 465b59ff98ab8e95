import { binary, fromBinary } from '../formats/frame.ts';

export const EM_ID_BITS = 40;
/** A 26-bit reader keeps this many bits of an EM4100 ID and adds parity of its own. */
export const EM_KEPT_BITS = 24;

/** What a retired card is overwritten with. A 26-bit reader sees it as facility 0, card 0. */
export const RETIRED_MARKER = 0xdead000000n;

const parityDigit = (digits: readonly string[]): number => digits.filter((digit) => digit === '1').length % 2;

/** Nine ones, ten nibbles that each end in even parity, four column parities and a zero. */
export function emTransmission(id: bigint): bigint {
  const nibbles = binary({ bits: EM_ID_BITS, value: id }).match(/.{4}/g) ?? [];
  const rows = nibbles.map((nibble) => nibble + parityDigit([...nibble]));
  const columns = [0, 1, 2, 3].map((column) => parityDigit(nibbles.map((nibble) => nibble.charAt(column))));
  return fromBinary(`111111111${rows.join('')}${columns.join('')}0`).value;
}

export function fromEmTransmission(transmission: bigint): bigint | null {
  const rows = binary({ bits: 64, value: transmission }).slice(9, 59).match(/.{5}/g) ?? [];
  const id = fromBinary(rows.map((row) => row.slice(0, 4)).join('')).value;
  return emTransmission(id) === transmission ? id : null;
}
