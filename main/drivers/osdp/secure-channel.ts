import { createCipheriv, createDecipheriv, timingSafeEqual } from 'node:crypto';
import { encodePacket, FROM_READER, SECURITY, type Packet, type ReceivedPacket } from './framing.ts';

/** The key that every reader has until it is given its own. */
export const DEFAULT_KEY = Buffer.from('0123456789:;<=>?');

const BLOCK = 16;

function encrypt(key: Buffer, data: Buffer, iv: Buffer = Buffer.alloc(BLOCK)): Buffer {
  return createCipheriv('aes-128-cbc', key, iv).setAutoPadding(false).update(data);
}

const padded = (data: Buffer): Buffer =>
  Buffer.concat([data, Buffer.of(0x80)], (Math.floor(data.length / BLOCK) + 1) * BLOCK);
const inverted = (bytes: Buffer): Buffer => Buffer.from(bytes.map((byte) => ~byte));

export const sameSecret = (left: Buffer, right: Buffer): boolean =>
  left.length === right.length && timingSafeEqual(left, right);

/** One session, as either end sees it. Each MAC chains from the last one that the other end sent. */
export class SecureChannel {
  readonly readerProof: Buffer;
  readonly panelProof: Buffer;
  readonly firstMac: Buffer;
  readonly #cipherKey: Buffer;
  readonly #macKey: Buffer;
  readonly #finalMacKey: Buffer;
  #sentMac: Buffer;
  #receivedMac: Buffer;

  constructor(key: Buffer, panelRandom: Buffer, readerRandom: Buffer) {
    const derive = (purpose: number): Buffer =>
      encrypt(key, Buffer.concat([Buffer.of(0x01, purpose), panelRandom.subarray(0, 6)], BLOCK));
    this.#cipherKey = derive(0x82);
    this.#macKey = derive(0x01);
    this.#finalMacKey = derive(0x02);
    this.readerProof = encrypt(this.#cipherKey, Buffer.concat([panelRandom, readerRandom]));
    this.panelProof = encrypt(this.#cipherKey, Buffer.concat([readerRandom, panelRandom]));
    this.firstMac =
      this.#sentMac =
      this.#receivedMac =
        encrypt(this.#finalMacKey, encrypt(this.#macKey, this.panelProof));
  }

  seal(packet: Packet): Buffer {
    const [plainType, encryptedType] =
      packet.address & FROM_READER
        ? [SECURITY.reply, SECURITY.encryptedReply]
        : [SECURITY.command, SECURITY.encryptedCommand];
    const hasData = packet.data.length > 0;
    const data = hasData ? encrypt(this.#cipherKey, padded(packet.data), inverted(this.#receivedMac)) : packet.data;
    return encodePacket(
      { ...packet, security: Buffer.of(hasData ? encryptedType : plainType), data },
      (message) => (this.#sentMac = this.#mac(message, this.#receivedMac)),
    );
  }

  /** The packet's data in the clear, or null if it was not sealed in this session. */
  open({ signed, security, data }: ReceivedPacket): Buffer | null {
    if (!signed) return null;
    const mac = this.#mac(signed.message, this.#sentMac);
    if (!sameSecret(mac.subarray(0, 4), signed.mac)) return null;
    this.#receivedMac = mac;
    if ((security?.[0] ?? 0) < SECURITY.encryptedCommand || data.length === 0) return data;
    if (data.length % BLOCK !== 0) return null;
    const clear = createDecipheriv('aes-128-cbc', this.#cipherKey, inverted(this.#sentMac))
      .setAutoPadding(false)
      .update(data);
    return clear.subarray(0, Math.max(0, clear.lastIndexOf(0x80)));
  }

  #mac(message: Buffer, chain: Buffer): Buffer {
    const blocks = message.length % BLOCK === 0 ? message : padded(message);
    const iv =
      blocks.length > BLOCK ? encrypt(this.#macKey, blocks.subarray(0, -BLOCK), chain).subarray(-BLOCK) : chain;
    return encrypt(this.#finalMacKey, blocks.subarray(-BLOCK), iv);
  }
}
