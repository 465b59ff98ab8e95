import { isDeepStrictEqual } from 'node:util';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { decode, encode, fieldProblem } from '#core/formats/codec';
import { fieldNamesOf, type Fields, type Format } from '#core/formats/format';
import type { Frame } from '#core/formats/frame';
import { bigEndian, readBigEndian } from '../bytes.ts';

export interface Carrier {
  number: number;
  format: Format;
}

/**
 * The firmware's formats that keep every bit of the frame, by its own numbers and in the order that it tries them.
 * Its format 2 is left out: that has the frames of format 1, but lets wrong parity through without a word.
 */
export const CARRIERS: Carrier[] = Object.entries({
  H10301: 1,
  ind27: 3,
  indasc27: 4,
  Tecom27: 5,
  ind29: 7,
  ATSW30: 8,
  Kastle: 12,
  D10202: 15,
  H10306: 16,
  BQT34: 20,
  C1k35s: 21,
  C15001: 22,
  Sie36: 24,
  H10302: 26,
  H10304: 27,
}).map(([id, number]) => ({ number, format: formatNamed(BUILT_IN_FORMATS, id) }));

/** The firmware's name for a format, or for one with exactly the same frames. */
export function carrierOf(format: Format): Carrier | undefined {
  const sameFrames = (other: Format): boolean =>
    other.bits === format.bits && !other.ones && isDeepStrictEqual(other.checks, format.checks);
  return (
    CARRIERS.find((carrier) => carrier.format.id === format.id) ??
    CARRIERS.find((carrier) => sameFrames(carrier.format))
  );
}

const PLACES = { facility: [1, 4], card: [5, 5], issue: [10, 1], oem: [11, 2] } as const;

/** The 13 bytes in which the Chameleon sends and takes an HID card. */
export function packFields({ number, format }: Carrier, frame: Frame): Buffer {
  const fields = decode(format, frame);
  const parts = Object.entries(PLACES).map(([name, [, length]]) =>
    bigEndian(fields[name as keyof typeof PLACES] ?? 0n, length),
  );
  return Buffer.concat([Buffer.of(number), ...parts]);
}

/** Null where the firmware chose a format that loses bits, so that the frame cannot be rebuilt. */
export function unpackFields(bytes: Buffer): Frame | null {
  const format = CARRIERS.find((carrier) => carrier.number === bytes[0])?.format;
  if (!format || bytes.length < 13) return null;
  const fields: Fields = {};
  for (const name of fieldNamesOf(format)) {
    const [offset, length] = PLACES[name as keyof typeof PLACES];
    fields[name] = readBigEndian(bytes.subarray(offset, offset + length));
  }
  return fieldProblem(format, fields) ? null : encode(format, fields);
}
