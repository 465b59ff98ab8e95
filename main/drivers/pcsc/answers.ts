import { fromLeftJustifiedHex, fromSentinel, type Frame } from '#core/formats/frame';
import { fromHex, readBigEndian, toHex } from '../bytes.ts';

// Commands that the reader answers itself.
export const GET_SERIAL = fromHex('FFCA000000');
export const GET_ACCESS_BITS = fromHex('FF70076B07A005A10380010400');

const STORAGE_CARD = /^3B8F8001804F0CA000000306(..)(....)/;
const STANDARDS: Record<string, string> = { '0A': 'an iCLASS card', '40': 'a 125 kHz card' };
const CHIPS: Record<string, string> = {
  '0001': 'a MIFARE Classic card',
  '0002': 'a MIFARE Classic card',
  '0003': 'a MIFARE Ultralight or NTAG card',
};

/** A tag 03, a length, how many bits at the end are padding, and the bits. */
function bitString(bytes: Buffer): Frame | null {
  const [tag, length = 0, padding = 8] = bytes;
  if (tag !== 0x03 || padding > 7 || bytes.length < length + 2) return null;
  return fromLeftJustifiedHex(toHex(bytes.subarray(3, length + 2)), (length - 1) * 8 - padding);
}

const dataIn = (reply: Buffer): Buffer | null => (toHex(reply.subarray(-2)) === '9000' ? reply.subarray(0, -2) : null);

export function serialIn(reply: Buffer): string | null {
  const data = dataIn(reply);
  return data && [4, 7, 8, 10].includes(data.length) ? toHex(data) : null;
}

export function accessBitsIn(reply: Buffer): Frame | null {
  const data = dataIn(reply);
  return data?.[0] === 0x9d && data[1] === data.length - 2 ? bitString(data.subarray(2)) : null;
}

export interface Atr {
  name?: string;
  takesCommands: boolean;
  /** A 125 kHz card has none, whatever its reader offers in its place. */
  hasSerial: boolean;
  frame: Frame | null;
}

/** What a reader says of a card before any command. An OMNIKEY may put a Prox card's frame there. */
export function readAtr(atr: Buffer): Atr {
  const text = toHex(atr);
  const prox = (frame: Frame | null): Atr => ({
    name: 'an HID Prox card',
    takesCommands: false,
    hasSerial: false,
    frame,
  });
  if (text.startsWith('3B0600') && atr.length === 8) return prox(fromSentinel(readBigEndian(atr.subarray(3))));
  // The reader has decoded it already and dropped its parity, in a way that no source confirms.
  if (/^3B0[5-7]0[1-4]/.test(text)) return prox(null);
  if (/^3B8.010003/.test(text)) return prox(bitString(atr.subarray(4)));
  const [, standard, chip = ''] = STORAGE_CARD.exec(text) ?? [];
  if (!standard) return { takesCommands: true, hasSerial: true, frame: null };
  return { name: STANDARDS[standard] ?? CHIPS[chip], takesCommands: false, hasSerial: standard !== '40', frame: null };
}
