export function reflectedCrc16(bytes: Buffer, start: number): number {
  let crc = start;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x8408 : crc >>> 1;
  }
  return crc;
}

export function forwardCrc16(bytes: Buffer, start: number): number {
  let crc = start;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = (crc & 0x8000 ? (crc << 1) ^ 0x1021 : crc << 1) & 0xffff;
  }
  return crc;
}

/** The byte that makes these sum to zero. */
export const zeroSum = (bytes: Buffer): number => -bytes.reduce((total, byte) => total + byte, 0) & 0xff;
export const xorSum = (bytes: Buffer): number => bytes.reduce((total, byte) => total ^ byte, 0);
