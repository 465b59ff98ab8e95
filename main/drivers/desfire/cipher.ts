import { createCipheriv, createDecipheriv } from 'node:crypto';

export type KeyType = 'des' | '3k' | 'aes';

/** A DES key is 16 bytes, and is single DES if its halves are equal. */
export interface Key {
  type: KeyType;
  bytes: Buffer;
}

export const KEY_LENGTHS: Record<KeyType, number> = { des: 16, '3k': 24, aes: 16 };
/** How a key's type is written in the top bits of a count of keys. */
export const KEY_TYPE_BITS: Record<KeyType, number> = { des: 0x00, '3k': 0x40, aes: 0x80 };

export const keyTypeIn = (byte: number): KeyType => (byte & 0x80 ? 'aes' : byte & 0x40 ? '3k' : 'des');
export const aesKey = (bytes: Buffer): Key => ({ type: 'aes', bytes });
export const factoryKey = (type: KeyType): Key => ({ type, bytes: Buffer.alloc(KEY_LENGTHS[type]) });
export const blockOf = ({ type }: Key): number => (type === 'aes' ? 16 : 8);
export const xor = (left: Buffer, right: Buffer): Buffer =>
  Buffer.from(left.map((byte, index) => byte ^ (right[index] ?? 0)));

/** Node has no single DES, but triple DES with one key thrice is the same. */
function algorithmOf({ type, bytes }: Key): [name: string, key: Buffer] {
  return type === 'aes' ? ['aes-128-cbc', bytes] : ['des-ede3-cbc', Buffer.concat([bytes, bytes], 24)];
}

export const encipher = (key: Key, iv: Buffer, data: Buffer): Buffer =>
  createCipheriv(...algorithmOf(key), iv)
    .setAutoPadding(false)
    .update(data);

export const decipher = (key: Key, iv: Buffer, data: Buffer): Buffer =>
  createDecipheriv(...algorithmOf(key), iv)
    .setAutoPadding(false)
    .update(data);

function doubled(block: Buffer): Buffer {
  const shifted = Buffer.from(block.map((byte, index) => (byte << 1) | ((block[index + 1] ?? 0) >> 7)));
  const last = block.length - 1;
  if (block.readUInt8(0) & 0x80)
    shifted.writeUInt8(shifted.readUInt8(last) ^ (block.length === 16 ? 0x87 : 0x1b), last);
  return shifted;
}

/** CMAC, as DESFire chains it from an IV. A message shorter than `least` is padded to that length. */
export function cmac(key: Key, message: Buffer, iv?: Buffer, least = blockOf(key)): Buffer {
  const block = blockOf(key);
  const zeros = Buffer.alloc(block);
  const length = Math.max(least, Math.ceil(message.length / block) * block);
  const first = doubled(encipher(key, zeros, zeros));
  const padded = Buffer.concat([message, Buffer.of(0x80)], length);
  xor(padded.subarray(-block), message.length === length ? first : doubled(first)).copy(padded, length - block);
  return encipher(key, iv ?? zeros, padded).subarray(-block);
}

/** NXP AN10922. It pads to two blocks, so plain CMAC gives another key for an input of under 16 bytes. */
export const diversify = (master: Buffer, input: Buffer): Buffer =>
  cmac(aesKey(master), Buffer.concat([Buffer.of(1), input]), undefined, 32);

export const checkValue = (key: Buffer): string =>
  cmac(aesKey(key), Buffer.alloc(16)).toString('hex', 0, 5).toUpperCase();
