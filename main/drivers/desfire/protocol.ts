import { crc32 } from 'node:zlib';
import { blockOf, cmac, decipher, encipher, type Key } from './cipher.ts';

export const COMMAND = {
  authenticateDes: 0x1a,
  writeData: 0x3d,
  keySettings: 0x45,
  changeKeySettings: 0x54,
  select: 0x5a,
  version: 0x60,
  keyVersion: 0x64,
  applicationIds: 0x6a,
  freeMemory: 0x6e,
  fileIds: 0x6f,
  authenticateAes: 0xaa,
  more: 0xaf,
  readData: 0xbd,
  changeKey: 0xc4,
  createApplication: 0xca,
  createFile: 0xcd,
  deleteApplication: 0xda,
  deleteFile: 0xdf,
  fileSettings: 0xf5,
  format: 0xfc,
} as const;

export const STATUS = {
  ok: 0x00,
  full: 0x0e,
  unknownCommand: 0x1c,
  integrity: 0x1e,
  noKey: 0x40,
  length: 0x7e,
  denied: 0x9d,
  noApplication: 0xa0,
  authentication: 0xae,
  more: 0xaf,
  boundary: 0xbe,
  tooManyApplications: 0xce,
  duplicate: 0xde,
  noFile: 0xf0,
} as const;

/** The bits of a card's or an application's key settings. */
export const ALLOWS = { changingKey: 1, listing: 2, creating: 4, changingSettings: 8 } as const;

export const CARD_LEVEL = '000000';
export const ENCIPHERED = 3;
export const MAC_LENGTH = 8;
export const MOST_APPLICATIONS = 28;

/** The card answered, and said no. That ends its session. */
export class Declined extends Error {
  readonly status: number;

  constructor(status: number) {
    super(`status ${status.toString(16).toUpperCase().padStart(2, '0')}`);
    this.status = status;
  }
}

export const uint24 = (value: number): Buffer => Buffer.of(value & 0xff, (value >> 8) & 0xff, value >> 16);
export const aidBytes = (aid: string): Buffer => Buffer.from(aid, 'hex').reverse();
export const aidIn = (bytes: Buffer): string =>
  Buffer.from(bytes.subarray(0, 3)).reverse().toString('hex').toUpperCase();
export const rotated = (bytes: Buffer): Buffer => Buffer.concat([bytes.subarray(1), bytes.subarray(0, 1)]);
export const randomLength = ({ type }: Key): number => (type === 'des' ? 8 : 16);

export function checksum(...parts: Buffer[]): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(~crc32(Buffer.concat(parts)));
  return bytes;
}

/** EV1 secure messaging, as either end sees it: one IV runs through everything that is sent. */
export class Chain {
  readonly #key: Key;
  #iv: Buffer;

  constructor(key: Key) {
    this.#key = key;
    this.#iv = Buffer.alloc(blockOf(key));
  }

  /** The session that two ends share once each has proved the key with the other's random number. */
  static session(key: Key, ours: Buffer, cards: Buffer): Chain {
    const isSingle = key.bytes.subarray(0, 8).equals(key.bytes.subarray(8));
    const starts = { aes: [0, 12], '3k': [0, 6, 12], des: isSingle ? [0, 0] : [0, 4] }[key.type];
    const parts = starts.flatMap((start) => [ours, cards].map((random) => random.subarray(start, start + 4)));
    return new Chain({ type: key.type, bytes: Buffer.concat(parts) });
  }

  get block(): number {
    return this.#iv.length;
  }

  paddedLength(length: number): number {
    return Math.ceil(length / this.block) * this.block;
  }

  mac(...parts: Buffer[]): Buffer {
    this.#iv = cmac(this.#key, Buffer.concat(parts), this.#iv);
    return this.#iv.subarray(0, MAC_LENGTH);
  }

  encipher(...parts: Buffer[]): Buffer {
    const plain = Buffer.concat(parts);
    const sealed = encipher(this.#key, this.#iv, Buffer.concat([plain], this.paddedLength(plain.length)));
    this.#iv = sealed.subarray(-this.block);
    return sealed;
  }

  decipher(sealed: Buffer): Buffer {
    if (sealed.length === 0 || sealed.length % this.block !== 0) throw new Declined(STATUS.length);
    const plain = decipher(this.#key, this.#iv, sealed);
    this.#iv = sealed.subarray(-this.block);
    return plain;
  }
}
