import { EM_ID_BITS, EM_KEPT_BITS } from '../technologies/em4100.ts';
import { fromHidRaw, hidCanCarry, hidRaw } from '../technologies/hid-prox.ts';
import { canCarry } from '../technologies/signal.ts';
import { cardDigits, dataBits, dataWidth, fieldProblem, fromDataBits } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import {
  binary,
  bitLength,
  fromBinary,
  fromLeftJustifiedHex,
  fromSentinel,
  hex,
  leftJustifiedHex,
  lowBits,
  MAX_FRAME_BITS,
  withSentinel,
  type Frame,
} from '../formats/frame.ts';
import { binaryDigits, hexDigits, parseDecimal, parseHex } from './digits.ts';
import type { EncodedCard, Integer, Notation, NotationId, Parsed } from './notation.ts';

const paddedCard = ({ format, fields }: EncodedCard): string => String(fields.card).padStart(cardDigits(format), '0');

function checked(format: Format, fields: { facility?: bigint; card: bigint }): Parsed {
  const problem = fieldProblem(format, fields);
  return problem ? { problem } : { fields };
}

function wrongLength(bits: number, room: number, format: Format): Parsed {
  return { problem: `The value has ${bits} bits where ${format.id} has ${room}. Check the format and the notation.` };
}

function integerNotation(name: string, whole: boolean, write: Notation['write'], integer: Integer): Notation {
  const read = (text: string, format: Format): Parsed => {
    const value = integer.parse(text);
    if (value === null) return null;
    const room = integer.width(format);
    return value >> BigInt(room) > 0n ? wrongLength(bitLength(value), room, format) : integer.read(value, format);
  };
  return { name, whole, write, read, integer };
}

function selfSizedNotation(name: string, write: Notation['write'], frameOf: (text: string) => Frame | null): Notation {
  const read = (text: string, format: Format): Parsed => {
    const frame = frameOf(text);
    return frame && (frame.bits === format.bits ? { frame } : wrongLength(frame.bits, format.bits, format));
  };
  return { name, whole: true, write, read, frameOf };
}

function pairNotation(
  name: string,
  shape: RegExp,
  prefix: string,
  write: (facility: bigint, card: EncodedCard) => string,
): Notation {
  return {
    name,
    whole: false,
    write: (card) => (card.fields.facility === undefined ? null : write(card.fields.facility, card)),
    read(text, format) {
      const [, facility, card] = shape.exec(text) ?? [];
      return facility && card ? checked(format, { facility: BigInt(prefix + facility), card: BigInt(card) }) : null;
    },
  };
}

const wholeFrame = (parse: Integer['parse']): Integer => ({
  parse,
  width: (format) => format.bits,
  read: (value, format) => ({ frame: { bits: format.bits, value } }),
});

const withoutParity = (parse: Integer['parse']): Integer => ({
  parse,
  width: dataWidth,
  read: (value, format) => ({ frame: fromDataBits(format, value) }),
});

const emId = (parse: Integer['parse']): Integer => ({
  parse,
  width: () => EM_ID_BITS,
  read: (value, format) =>
    canCarry('em4100', format)
      ? { frame: fromDataBits(format, value & lowBits(EM_KEPT_BITS)) }
      : { problem: `An EM4100 ID gives a 26-bit card, which ${format.id} is not. Choose H10301.` },
});

const packed = ({ format, frame }: EncodedCard): bigint => dataBits(format, frame);

const fromHex = (text: string, read: (value: bigint) => Frame | null): Frame | null => {
  const value = parseHex(text);
  return value === null ? null : read(value);
};

export const NOTATIONS: Record<NotationId, Notation> = {
  pair: pairNotation(
    'Facility and card',
    /^(\d+)(?:\s*[,:/|.–-]\s*|\s+)(\d+)$/,
    '',
    (facility, card) => `${facility},${card.fields.card}`,
  ),
  'card-only': {
    name: 'Card number alone',
    whole: false,
    write: (card) => String(card.fields.card),
    read: (text, format) => (/^\d+$/.test(text) ? checked(format, { card: BigInt(text) }) : null),
  },
  'packed-decimal': integerNotation(
    'Decimal, no parity',
    false,
    (card) => String(packed(card)),
    withoutParity(parseDecimal),
  ),
  'packed-hex': integerNotation('Hex, no parity', false, (card) => hex(packed(card)), withoutParity(parseHex)),
  joined: {
    name: 'Facility and card run together',
    whole: false,
    write: (card) => (card.fields.facility === undefined ? null : card.fields.facility + paddedCard(card)),
    read(text, format) {
      const value = parseDecimal(text);
      const scale = 10n ** BigInt(cardDigits(format));
      return value === null ? null : checked(format, { facility: value / scale, card: value % scale });
    },
  },
  'hex-pair': pairNotation(
    'Hex facility, decimal card',
    // An ioProx card has its version printed in front, which no door gets.
    /^(?:0x|XSF\s*\(\d{1,3}\)\s*)?([\da-f]+)\s*:\s*(\d+)$/i,
    '0x',
    (facility, card) => `${hex(facility, 2)}:${paddedCard(card)}`,
  ),
  binary: {
    ...selfSizedNotation(
      'Binary',
      (card) => binary(card.frame),
      (text) => {
        const digits = binaryDigits(text);
        return digits === null || digits.length > MAX_FRAME_BITS ? null : fromBinary(digits);
      },
    ),
    integer: wholeFrame((text) => {
      const digits = binaryDigits(text);
      return digits === null ? null : fromBinary(digits).value;
    }),
  },
  'frame-hex': integerNotation('Hex, with parity', true, (card) => hex(card.frame.value), wholeFrame(parseHex)),
  'frame-decimal': integerNotation(
    'Decimal, with parity',
    true,
    (card) => String(card.frame.value),
    wholeFrame(parseDecimal),
  ),
  'left-hex': {
    name: 'Hex, left-justified',
    whole: true,
    write: (card) => leftJustifiedHex(card.frame),
    read(text, format) {
      const value = parseHex(text);
      if (value === null) return null;
      const digits = hex(value, Math.ceil(format.bits / 8) * 2);
      const frame = fromLeftJustifiedHex(digits, format.bits);
      if (frame && leftJustifiedHex(frame) === digits) return { frame };
      return { problem: `The value is not ${format.bits} bits followed by zeros. Check the format and the notation.` };
    },
  },
  'hid-raw': selfSizedNotation(
    'HID Prox raw',
    ({ frame }) => (hidCanCarry(frame.bits) ? hex(hidRaw(frame), 9) : null),
    (text) => fromHex(text, fromHidRaw),
  ),
  'marked-hex': selfSizedNotation(
    'Hex, behind a start bit',
    (card) => hex(withSentinel(card.frame)),
    (text) => fromHex(text, fromSentinel),
  ),
  'counted-hex': selfSizedNotation(
    'Hex, behind a bit count',
    ({ frame }) => hex(BigInt(frame.bits), 2) + leftJustifiedHex(frame),
    (text) => {
      const digits = hexDigits(text) ?? '';
      const bits = parseInt(digits.slice(0, 2), 16);
      return digits.length === 2 + Math.ceil(bits / 8) * 2 ? fromLeftJustifiedHex(digits.slice(2), bits) : null;
    },
  ),
  'em-hex': integerNotation(
    'EM4100 ID, hex',
    false,
    (card) => (canCarry('em4100', card.format) ? hex(packed(card), 10) : null),
    emId(parseHex),
  ),
  'em-decimal': integerNotation(
    'EM4100 ID, decimal',
    false,
    (card) => (canCarry('em4100', card.format) ? String(packed(card)).padStart(10, '0') : null),
    emId(parseDecimal),
  ),
};
