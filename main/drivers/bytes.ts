import { hex } from '#core/formats/frame';

export const fromHex = (digits: string): Buffer => Buffer.from(digits, 'hex');
export const bigEndian = (value: bigint, length: number): Buffer => fromHex(hex(value, length * 2));
export const readBigEndian = (bytes: Buffer): bigint => BigInt(`0x0${bytes.toString('hex')}`);
export const uint16Le = (value: number): Buffer => Buffer.of(value & 0xff, value >> 8);
export const uint16Be = (value: number): Buffer => Buffer.of(value >> 8, value & 0xff);
export const toHex = (bytes: Buffer): string => bytes.toString('hex').toUpperCase();
