import { refuse } from '#core/failure';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { isValid } from '#core/formats/codec';
import { hex, lowBits } from '#core/formats/frame';
import type { NotationId } from '#core/notations/notation';
import { NOTATIONS } from '#core/notations/notations';
import { encodedCard } from '#core/notations/reading';
import { emId, emSignal } from '#core/technologies/em4100';
import type { Signal } from '#core/technologies/signal';
import { listed } from '#core/text';
import { bigEndian, fromHex, readBigEndian } from '../bytes.ts';
import { xorSum } from '../checksums.ts';
import type { DriverOptions, Sighting } from '../device.ts';
import { lineFramer, mapFrames, scanningFramer, startsLike, type Framer } from '../framer.ts';

/** A reader that sends each card unasked. */
export interface Profile {
  advice?: string;
  framer(options: DriverOptions): Framer<Sighting>;
  /** What the reader would send for a card, or null if it cannot see that card. */
  send(signal: Signal, options: DriverOptions): Buffer | null;
}

const [STX, ETX] = ['\x02', '\x03'];
const emCard = (id: Buffer): Sighting => emSignal(readBigEndian(id));
const onlyEm =
  (send: (id: bigint) => Buffer): Profile['send'] =>
  (signal) =>
    signal.technology === 'em4100' ? send(emId(signal)) : null;
const textIn = (notation: NotationId, text: string): Sighting => ({ technology: 'text', text, notation });
const lines = (read: (line: string) => Sighting | undefined): Framer<Sighting> => mapFrames(lineFramer(), read);

function spelled({ frame }: Signal, notation: NotationId, ending: string): Buffer | null {
  const format = BUILT_IN_FORMATS.find((candidate) => isValid(candidate, frame));
  const text = format && NOTATIONS[notation].write(encodedCard(format, frame));
  return text ? Buffer.from(text + ending) : null;
}

/** Ten hex digits and their checksum, between STX and ETX. */
function checksummedHex(beforeEtx: string): Profile {
  return {
    framer: () =>
      lines((line) =>
        /^[\dA-F]{12}$/i.test(line) && xorSum(fromHex(line)) === 0 ? emCard(fromHex(line.slice(0, 10))) : undefined,
      ),
    send: onlyEm((id) => Buffer.from(STX + hex(id, 10) + hex(BigInt(xorSum(bigEndian(id, 5))), 2) + beforeEtx + ETX)),
  };
}

export const rdm6300 = checksummedHex('');
export const id12 = checksummedHex('\r\n');

export const parallax: Profile = {
  framer: () => lines((line) => (/^[\dA-F]{10}$/i.test(line) ? emCard(fromHex(line)) : undefined)),
  send: onlyEm((id) => Buffer.from(`\n${hex(id, 10)}\r`)),
};

const BINARY_HEADER = fromHex('020a02');

export const emBinary: Profile = {
  framer: () =>
    scanningFramer((bytes) => {
      if (!startsLike(bytes, BINARY_HEADER)) return null;
      if (bytes.length < 10) return 'incomplete';
      return bytes[9] === 0x03 && xorSum(bytes.subarray(1, 9)) === 0
        ? { frame: emCard(bytes.subarray(3, 8)), length: 10 }
        : null;
    }, 10),
  send: onlyEm((id) => {
    const body = Buffer.concat([BINARY_HEADER, bigEndian(id, 5)]);
    return Buffer.of(...body, xorSum(body.subarray(1)), 0x03);
  }),
};

export const emDecimal: Profile = {
  framer: () => lines((line) => textIn(line.includes(',') ? 'pair' : 'em-decimal', line)),
  send: onlyEm((id) => Buffer.from(`${String(id & lowBits(32)).padStart(10, '0')}\r\n`)),
};

export const pcProx: Profile = {
  framer: () =>
    lines((line) => {
      // The prompt has no line ending, so the next card arrives on the same line.
      const text = line.replace(/^RF IDeas>\s*(\D.*)?/, '');
      return text ? textIn(text.includes(':') ? 'pair' : 'card-only', text) : undefined;
    }),
  send: (signal) => spelled(signal, 'card-only', '\r'),
};

export const twn3: Profile = {
  framer: () => lines((line) => textIn('counted-hex', line)),
  send: (signal) => spelled(signal, 'counted-hex', '\r'),
};

const ARDUINO_LENGTHS = [24, 26, 32, 34];

export const arduino: Profile = {
  advice: `The Arduino Wiegand library passes only cards of ${listed(ARDUINO_LENGTHS.map(String), 'or')} bits, and drops their parity unchecked. It shows nothing for other cards, and a card with bad parity looks good.`,
  framer: () =>
    lines((line) => {
      const [, text, bits] = /^Wiegand HEX = ([\dA-F]+), DECIMAL = \d+, Type W(\d+)$/i.exec(line) ?? [];
      // W4 and W8 are presses on a keypad.
      return text && Number(bits) > 8
        ? { technology: 'text', text, notation: 'packed-hex', bits: Number(bits) }
        : undefined;
    }),
  send(signal) {
    const { bits, value } = signal.frame;
    if (!ARDUINO_LENGTHS.includes(bits)) return null;
    const data = (value >> 1n) & lowBits(bits - 2);
    return Buffer.from(`Wiegand HEX = ${hex(data)}, DECIMAL = ${data}, Type W${bits}\r\n`);
  },
};

export const anyText: Profile = {
  framer({ notation = refuse('Say which notation this reader sends: digits alone do not tell.') }) {
    return lines((line) => textIn(notation, line));
  },
  send: (signal, { notation = 'pair' }) => spelled(signal, notation, '\r\n'),
};
