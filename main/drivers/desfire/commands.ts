import { randomBytes } from 'node:crypto';
import type { Transmit } from '../coupler.ts';
import { KEY_TYPE_BITS, keyTypeIn, xor, type Key, type KeyType } from './cipher.ts';
import {
  aidBytes,
  aidIn,
  CARD_LEVEL,
  Chain,
  checksum,
  COMMAND,
  Declined,
  MAC_LENGTH,
  randomLength,
  rotated,
  STATUS,
  uint24,
} from './protocol.ts';

const NOTHING = Buffer.alloc(0);
const LONGEST_FRAME = 54;
const MOST_FRAMES = 16;

/** For a question that a card is free to decline. */
export function unless<Value>(statuses: readonly number[], asking: Promise<Value>): Promise<Value | null> {
  return asking.catch((error: unknown) => {
    if (error instanceof Declined && statuses.includes(error.status)) return null;
    throw error;
  });
}

/** The DESFire commands that issuing needs, over any reader. There is none that formats a card or deletes from it. */
export class Desfire {
  readonly #transmit: Transmit;
  readonly #random: (length: number) => Buffer;
  #selected = CARD_LEVEL;
  #session: { chain: Chain; keyNumber: number } | null = null;

  constructor(transmit: Transmit, random: (length: number) => Buffer = randomBytes) {
    this.#transmit = transmit;
    this.#random = random;
  }

  version(): Promise<Buffer> {
    return this.#plain(COMMAND.version, NOTHING, 28);
  }

  async select(aid: string): Promise<true> {
    this.#session = null;
    await this.#plain(COMMAND.select, aidBytes(aid));
    this.#selected = aid;
    return true;
  }

  async keyVersion(keyNumber: number): Promise<number> {
    return (await this.#plain(COMMAND.keyVersion, Buffer.of(keyNumber), 1)).readUInt8();
  }

  async keySettings(): Promise<{ settings: number; keyCount: number; type: KeyType }> {
    const [settings = 0, keys = 0] = await this.#plain(COMMAND.keySettings, NOTHING, 2);
    return { settings, keyCount: keys & 0x0f, type: keyTypeIn(keys) };
  }

  async applicationIds(): Promise<string[]> {
    const bytes = await this.#plain(COMMAND.applicationIds);
    return Array.from({ length: bytes.length / 3 }, (_, index) => aidIn(bytes.subarray(index * 3)));
  }

  async freeMemory(): Promise<number> {
    return (await this.#plain(COMMAND.freeMemory, NOTHING, 3)).readUIntLE(0, 3);
  }

  fileSettings(file: number): Promise<Buffer> {
    return this.#plain(COMMAND.fileSettings, Buffer.of(file));
  }

  async createApplication(aid: string, settings: number, aesKeys: number): Promise<void> {
    await this.#plain(COMMAND.createApplication, Buffer.of(...aidBytes(aid), settings, KEY_TYPE_BITS.aes | aesKeys));
  }

  async createFile(file: number, settings: Buffer): Promise<void> {
    await this.#plain(COMMAND.createFile, Buffer.of(file, ...settings));
  }

  /** True only if the card, too, has proved that it holds the key. */
  async authenticate(keyNumber: number, key: Key): Promise<boolean> {
    this.#session = null;
    const command = key.type === 'aes' ? COMMAND.authenticateAes : COMMAND.authenticateDes;
    const [chain, ours] = [new Chain(key), this.#random(randomLength(key))];
    const challenge = await unless([STATUS.authentication], this.#frame(command, Buffer.of(keyNumber)));
    if (challenge?.data.length !== ours.length) return false;
    const cards = chain.decipher(challenge.data);
    const proof = await unless(
      [STATUS.authentication],
      this.#frame(COMMAND.more, chain.encipher(ours, rotated(cards))),
    );
    if (proof?.data.length !== ours.length || !chain.decipher(proof.data).equals(rotated(ours))) return false;
    this.#session = { chain: Chain.session(key, ours, cards), keyNumber };
    return true;
  }

  /** To an AES key. `old` is needed for any key but the one in use, whose change ends the session. */
  async changeKey(keyNumber: number, key: Buffer, version: number, old: Buffer = NOTHING): Promise<void> {
    const isInUse = keyNumber === this.#session?.keyNumber;
    const header = Buffer.of(keyNumber | (this.#selected === CARD_LEVEL ? KEY_TYPE_BITS.aes : 0));
    const data = Buffer.of(...(isInUse ? key : xor(key, old)), version);
    const reply = await this.#enciphered(COMMAND.changeKey, header, data, isInUse ? NOTHING : checksum(key));
    if (isInUse) this.#session = null;
    else this.#checked(reply);
  }

  async changeKeySettings(settings: number): Promise<void> {
    this.#checked(await this.#enciphered(COMMAND.changeKeySettings, NOTHING, Buffer.of(settings)));
  }

  async writeFile(file: number, content: Buffer): Promise<void> {
    const header = Buffer.of(file, ...uint24(0), ...uint24(content.length));
    this.#checked(await this.#enciphered(COMMAND.writeData, header, content));
  }

  async readFile(file: number, length: number): Promise<Buffer> {
    const [chain, header] = [this.#chain(), Buffer.of(file, ...uint24(0), ...uint24(length))];
    chain.mac(Buffer.of(COMMAND.readData), header);
    const plain = chain.decipher(await this.#message(COMMAND.readData, header));
    const content = plain.subarray(0, length);
    if (!plain.subarray(length, length + 4).equals(checksum(content, Buffer.of(STATUS.ok))))
      this.#fail(STATUS.integrity);
    return content;
  }

  #chain(): Chain {
    return this.#session?.chain ?? this.#fail(STATUS.authentication);
  }

  #fail(status: number): never {
    this.#session = null;
    throw new Declined(status);
  }

  async #plain(command: number, data: Buffer = NOTHING, leastLength = 0): Promise<Buffer> {
    this.#session?.chain.mac(Buffer.of(command), data);
    const reply = this.#checked(await this.#message(command, data));
    return reply.length < leastLength ? this.#fail(STATUS.length) : reply;
  }

  #enciphered(command: number, header: Buffer, data: Buffer, trailer: Buffer = NOTHING): Promise<Buffer> {
    const sealed = this.#chain().encipher(data, checksum(Buffer.of(command), header, data), trailer);
    return this.#message(command, Buffer.concat([header, sealed]));
  }

  /** Within a session, every reply ends in a MAC. */
  #checked(reply: Buffer): Buffer {
    if (!this.#session) return reply;
    const data = reply.subarray(0, -MAC_LENGTH);
    const mac = this.#session.chain.mac(data, Buffer.of(STATUS.ok));
    return mac.equals(reply.subarray(-MAC_LENGTH)) ? data : this.#fail(STATUS.integrity);
  }

  /** Either side may take several frames. */
  async #message(command: number, data: Buffer): Promise<Buffer> {
    const received: Buffer[] = [];
    for (let frame = 0; frame < MOST_FRAMES; frame++) {
      const part = data.subarray(frame * LONGEST_FRAME, (frame + 1) * LONGEST_FRAME);
      const reply = await this.#frame(frame === 0 ? command : COMMAND.more, part);
      received.push(reply.data);
      if (!reply.more) return Buffer.concat(received);
    }
    return this.#fail(STATUS.length);
  }

  async #frame(command: number, data: Buffer): Promise<{ data: Buffer; more: boolean }> {
    const body = data.length > 0 ? [data.length, ...data] : [];
    const reply = await this.#transmit(Buffer.of(0x90, command, 0, 0, ...body, 0));
    const status = reply.at(-2) === 0x91 ? reply.readUInt8(reply.length - 1) : STATUS.unknownCommand;
    if (status !== STATUS.ok && status !== STATUS.more) this.#fail(status);
    return { data: reply.subarray(0, -2), more: status === STATUS.more };
  }
}
