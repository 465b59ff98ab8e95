import { randomBytes } from 'node:crypto';
import { fromHex } from '../bytes.ts';
import type { Tag } from '../field.ts';
import { factoryKey, KEY_LENGTHS, KEY_TYPE_BITS, keyTypeIn, xor, type Key, type KeyType } from './cipher.ts';
import {
  aidBytes,
  aidIn,
  ALLOWS,
  CARD_LEVEL,
  Chain,
  checksum,
  COMMAND,
  Declined,
  ENCIPHERED,
  MOST_APPLICATIONS,
  randomLength,
  rotated,
  STATUS,
  uint24,
} from './protocol.ts';

interface File {
  mode: number;
  /** Four key numbers, from the top: to read, to write, to do both, and to change these. */
  rights: number;
  data: Buffer;
}

interface Application {
  settings: number;
  keys: (Key & { version: number })[];
  files: Map<number, File>;
}

/** A reply, and what the card does if it is then sent “more”. */
interface Reply {
  data: Buffer;
  next?(data: Buffer): Reply;
}

const NOTHING = Buffer.alloc(0);
const LONGEST_FRAME = 59;
const ANYONE = 0xe;
const MEMORY = 7936;

function decline(status: number): never {
  throw new Declined(status);
}

const newApplication = (settings: number, type: KeyType, count: number): Application => ({
  settings,
  keys: Array.from({ length: count }, () => ({ ...factoryKey(type), version: 0 })),
  files: new Map(),
});

function inFrames(data: Buffer, ...lengths: number[]): Reply {
  const [length = LONGEST_FRAME, ...rest] = lengths;
  if (data.length <= length) return { data };
  const next = (): Reply => inFrames(data.subarray(length), ...(rest.length > 0 ? rest : [length]));
  return { data: data.subarray(0, length), next };
}

/** A simulated DESFire card, as it leaves the factory. It has standard files and EV1 messaging. */
export class DesfireChip implements Tag {
  readonly serial: Buffer;
  readonly takesCommands = true;
  readonly applications = new Map([[CARD_LEVEL, newApplication(0x0f, 'des', 1)]]);
  /** What it says of its hardware and software, and after its serial number of where it was made. */
  identity = { chip: '04010101001A0504010101041A05', production: '00000000000126' };
  free = MEMORY;
  random: (length: number) => Buffer = randomBytes;
  wasRead = false;
  #selected = CARD_LEVEL;
  #session: { chain: Chain; keyNumber: number } | null = null;
  #next: Reply['next'];

  constructor(serial: Buffer = Buffer.of(0x04, ...randomBytes(5), 0x80)) {
    this.serial = serial;
  }

  reset(): void {
    [this.#selected, this.#session, this.#next] = [CARD_LEVEL, null, undefined];
  }

  answer(apdu: Buffer): Buffer {
    const [kind, command = 0] = apdu;
    if (kind !== 0x90) return fromHex('6E00');
    const [data, next] = [apdu.subarray(5, 5 + (apdu[4] ?? 0)), this.#next];
    this.#next = undefined;
    try {
      const reply = command === COMMAND.more && next ? next(data) : this.#run(command, data);
      this.#next = reply.next;
      return Buffer.of(...reply.data, 0x91, reply.next ? STATUS.more : STATUS.ok);
    } catch (error) {
      this.#session = null;
      // Reading past the end of a command that is too short throws a RangeError.
      return Buffer.of(0x91, error instanceof Declined ? error.status : STATUS.length);
    }
  }

  get #application(): Application {
    return this.applications.get(this.#selected) ?? decline(STATUS.noApplication);
  }

  #run(command: number, data: Buffer): Reply {
    switch (command) {
      case COMMAND.select:
        this.reset();
        if (!this.applications.has(aidIn(data))) decline(STATUS.noApplication);
        this.#selected = aidIn(data);
        return { data: NOTHING };
      case COMMAND.authenticateAes:
      case COMMAND.authenticateDes:
        return this.#authenticate(data.readUInt8(), command === COMMAND.authenticateAes);
      case COMMAND.changeKey:
        return this.#changeKey(data);
      case COMMAND.changeKeySettings:
        this.#need(0);
        if (!(this.#application.settings & ALLOWS.changingSettings)) decline(STATUS.denied);
        this.#application.settings = this.#open(command, NOTHING, data, 1).readUInt8();
        return this.#signed(NOTHING);
      case COMMAND.writeData:
        return this.#write(data);
      case COMMAND.readData:
        return this.#read(data);
    }
    this.#session?.chain.mac(Buffer.of(command), data);
    const reply = this.#plain(command, data) ?? NOTHING;
    return command === COMMAND.version ? this.#signed(reply, 7, 7, LONGEST_FRAME) : this.#signed(reply);
  }

  #plain(command: number, data: Buffer): Buffer | void {
    const { settings, keys, files } = this.#application;
    const aids = [...this.applications.keys()].slice(1);
    switch (command) {
      case COMMAND.version:
        return Buffer.concat([fromHex(this.identity.chip), this.serial, fromHex(this.identity.production)]);
      case COMMAND.freeMemory:
        return uint24(this.free);
      case COMMAND.keyVersion:
        return Buffer.of(this.#key(data.readUInt8()).version);
      case COMMAND.keySettings:
        this.#need(ALLOWS.listing);
        return Buffer.of(settings, KEY_TYPE_BITS[this.#key(0).type] | keys.length);
      case COMMAND.applicationIds:
        this.#need(ALLOWS.listing, 'card');
        return Buffer.concat(aids.map(aidBytes));
      case COMMAND.createApplication: {
        this.#need(ALLOWS.creating, 'card');
        if (this.applications.has(aidIn(data))) decline(STATUS.duplicate);
        if (aids.length >= MOST_APPLICATIONS) decline(STATUS.tooManyApplications);
        const [type, count] = [keyTypeIn(data.readUInt8(4)), data.readUInt8(4) & 0x0f];
        this.#spend(48 + count * 24);
        return void this.applications.set(aidIn(data), newApplication(data.readUInt8(3), type, count));
      }
      case COMMAND.deleteApplication:
        this.#need(0, 'card');
        return void this.applications.delete(aids.find((aid) => aid === aidIn(data)) ?? decline(STATUS.noApplication));
      case COMMAND.format:
        this.#need(0, 'card');
        this.free = MEMORY;
        return aids.forEach((aid) => this.applications.delete(aid));
      case COMMAND.fileIds:
        this.#need(ALLOWS.listing, 'application');
        return Buffer.of(...files.keys());
      case COMMAND.fileSettings: {
        this.#need(ALLOWS.listing, 'application');
        const { mode, rights, data: content } = this.#file(data);
        return Buffer.of(0, mode, rights & 0xff, rights >> 8, ...uint24(content.length));
      }
      case COMMAND.createFile: {
        this.#need(ALLOWS.creating, 'application');
        if (files.has(data.readUInt8())) decline(STATUS.duplicate);
        const size = data.readUIntLE(4, 3);
        this.#spend(size);
        return void files.set(data.readUInt8(), {
          mode: data.readUInt8(1),
          rights: data.readUInt16LE(2),
          data: Buffer.alloc(size),
        });
      }
      case COMMAND.deleteFile:
        this.#need(ALLOWS.creating, 'application');
        return void (files.delete(data.readUInt8()) || decline(STATUS.noFile));
      default:
        decline(STATUS.unknownCommand);
    }
  }

  /** Takes key 0, unless the settings allow this to anyone. */
  #need(allowance: number, level?: 'card' | 'application'): void {
    if (level && (level === 'card') !== (this.#selected === CARD_LEVEL)) decline(STATUS.denied);
    if (!(this.#application.settings & allowance) && this.#session?.keyNumber !== 0) decline(STATUS.authentication);
  }

  #spend(bytes: number): void {
    const cost = Math.ceil(bytes / 32) * 32;
    if (cost > this.free) decline(STATUS.full);
    this.free -= cost;
  }

  #key(number: number): Application['keys'][number] {
    return this.#application.keys[number] ?? decline(STATUS.noKey);
  }

  #file(data: Buffer): File {
    return this.#application.files.get(data.readUInt8()) ?? decline(STATUS.noFile);
  }

  #chain(): Chain {
    return this.#session?.chain ?? decline(STATUS.authentication);
  }

  #signed(data: Buffer, ...lengths: number[]): Reply {
    return inFrames(Buffer.concat([data, this.#session?.chain.mac(data, Buffer.of(STATUS.ok)) ?? NOTHING]), ...lengths);
  }

  /** Deciphers a command whose data has this length, and checks the CRC that follows it. */
  #open(command: number, header: Buffer, sealed: Buffer, length: number): Buffer {
    const plain = this.#chain().decipher(sealed);
    const expected = checksum(Buffer.of(command), header, plain.subarray(0, length));
    return plain.subarray(length, length + 4).equals(expected) ? plain : decline(STATUS.integrity);
  }

  #authenticate(keyNumber: number, withAes: boolean): Reply {
    this.#session = null;
    const key = this.#key(keyNumber);
    if (withAes !== (key.type === 'aes')) decline(STATUS.authentication);
    const [chain, ours] = [new Chain(key), this.random(randomLength(key))];
    const next = (answer: Buffer): Reply => {
      const plain = chain.decipher(answer);
      const theirs = plain.subarray(0, ours.length);
      if (!plain.subarray(ours.length).equals(rotated(ours))) decline(STATUS.authentication);
      this.#session = { chain: Chain.session(key, theirs, ours), keyNumber };
      return { data: chain.encipher(rotated(theirs)) };
    };
    return { data: chain.encipher(ours), next };
  }

  #changeKey(data: Buffer): Reply {
    const { settings, keys } = this.#application;
    const number = data.readUInt8() & 0x0f;
    const old = this.#key(number);
    const changer = number === 0 ? 0 : settings >> 4 === ANYONE ? number : settings >> 4;
    if (this.#session?.keyNumber !== changer) decline(STATUS.authentication);
    if (number === 0 && !(settings & ALLOWS.changingKey)) decline(STATUS.denied);
    const type = this.#selected === CARD_LEVEL ? keyTypeIn(data.readUInt8()) : old.type;
    const length = KEY_LENGTHS[type] + Number(type === 'aes');
    const plain = this.#open(COMMAND.changeKey, data.subarray(0, 1), data.subarray(1), length);
    const sent = plain.subarray(0, KEY_LENGTHS[type]);
    const bytes = number === changer ? sent : xor(sent, old.bytes);
    if (number !== changer && !plain.subarray(length + 4, length + 8).equals(checksum(bytes)))
      decline(STATUS.integrity);
    // DES does not use the low bit of each byte, so those of the first eight hold the version.
    const version =
      type === 'aes' ? plain.readUInt8(16) : bytes.subarray(0, 8).reduce((bits, byte) => (bits << 1) | (byte & 1), 0);
    keys[number] = { type, bytes, version };
    if (number === changer) this.#session = null;
    return this.#signed(NOTHING);
  }

  /** The part of a file that a command names, if the key in use may read or write it. */
  #part(header: Buffer, use: 'read' | 'write'): { part: Buffer; isEnciphered: boolean } {
    const { mode, rights, data } = this.#file(header);
    const allowed = [(rights >> (use === 'read' ? 12 : 8)) & 0xf, (rights >> 4) & 0xf];
    const hasKey = allowed.some((number) => number === this.#session?.keyNumber);
    if (!hasKey && !allowed.includes(ANYONE)) decline(STATUS.authentication);
    const offset = header.readUIntLE(1, 3);
    const end = header.readUIntLE(4, 3) === 0 ? data.length : offset + header.readUIntLE(4, 3);
    if (end > data.length) decline(STATUS.boundary);
    return { part: data.subarray(offset, end), isEnciphered: hasKey && mode === ENCIPHERED };
  }

  #write(data: Buffer): Reply {
    const [header, body] = [data.subarray(0, 7), data.subarray(7)];
    const { part, isEnciphered } = this.#part(header, 'write');
    if (body.length < (isEnciphered ? this.#chain().paddedLength(part.length + 4) : part.length))
      return { data: NOTHING, next: (more) => this.#write(Buffer.concat([data, more])) };
    if (!isEnciphered) this.#session?.chain.mac(Buffer.of(COMMAND.writeData), data);
    (isEnciphered ? this.#open(COMMAND.writeData, header, body, part.length) : body).copy(part);
    return this.#signed(NOTHING);
  }

  #read(header: Buffer): Reply {
    const { part, isEnciphered } = this.#part(header, 'read');
    this.#session?.chain.mac(Buffer.of(COMMAND.readData), header);
    this.wasRead = true;
    if (!isEnciphered) return this.#signed(part);
    const chain = this.#chain();
    // A reader that asked for the whole file finds its end by this mark.
    const mark = header.readUIntLE(4, 3) === 0 ? Buffer.of(0x80) : NOTHING;
    const plain = Buffer.concat(
      [part, checksum(part, Buffer.of(STATUS.ok)), mark],
      chain.paddedLength(part.length + 4),
    );
    return inFrames(chain.encipher(plain), LONGEST_FRAME - (LONGEST_FRAME % chain.block));
  }
}
