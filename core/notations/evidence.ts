import { HID_FORMATS } from '../formats/built-in/hid.ts';
import { DEFAULT_FORMAT } from '../formats/catalogue.ts';
import { dataBits, dataWidth } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import { bitLength } from '../formats/frame.ts';
import { hexDigits } from './digits.ts';
import type { NotationId } from './notation.ts';
import { NOTATIONS } from './notations.ts';
import type { Reading } from './reading.ts';

/** How much the look of a value speaks for a notation. */
const SHAPE_MERIT: Record<NotationId, number> = {
  binary: 60,
  pair: 40,
  'hid-raw': 16,
  'counted-hex': 22,
  'card-only': 18,
  'packed-decimal': 16,
  joined: 14,
  'hex-pair': 14,
  'packed-hex': 14,
  'left-hex': 12,
  'marked-hex': 10,
  'frame-hex': 8,
  'em-hex': 8,
  'em-decimal': 6,
  'frame-decimal': 4,
};

/**
 * One in four values passes a 37-bit parity, so the look must help. An EM ID has ten digits, and most have 00 after
 * their maker's byte. In a raw value, that byte is 00 or 10 unless the facility code is above 4,095.
 */
const looksLike37BitRaw = (digits: string): boolean =>
  /[a-f]/i.test(digits) && (digits.length === 9 || (digits.length === 10 && /^(10|..(?!00))/.test(digits)));

/** How likely a reading of this text is. Only the order of the figures means anything. */
export function score(text: string, reading: Reading, format: Format): number {
  const { notation, fields, frame } = reading;
  let merit = SHAPE_MERIT[notation];
  if (format.id === DEFAULT_FORMAT) merit += 30;
  else if (HID_FORMATS.includes(format) || format.custom) merit += 12;
  else if (format.unconfirmed) merit -= 8;
  if (!reading.valid) merit -= 25;
  else if (NOTATIONS[notation].whole) merit += 4 * Math.min(format.checks.length, 3);
  if (notation === 'card-only' && format.id !== DEFAULT_FORMAT && format.fields.facility) merit -= 10;
  const digits = hexDigits(text) ?? '';
  const isCheckedRaw = notation === 'hid-raw' && reading.valid && format.checks.length > 0;
  // A preamble with the parity is more than chance gives. From 37 bits up, ten digits have no room for one.
  const isProved = isCheckedRaw && (format.bits < 37 || (format.bits > 37 && digits.length > 10));
  if (isCheckedRaw && format.bits === 37 && looksLike37BitRaw(digits)) merit += 14;
  if (fields.facility === 0n && !isProved) merit -= 14;
  const looksDecimal = /^[1-9]\d*$/.test(text) || /^0{3}\d{7}$/.test(text);
  if (looksDecimal && /hex|raw/.test(notation)) merit -= 14;
  if (notation === 'em-hex') merit += digits.length === 10 ? 6 : -10;
  if (notation === 'packed-hex' && digits.length * 4 === dataWidth(format)) merit += 6;
  // Almost any short value is a 37-bit raw value if it is allowed enough leading zeros.
  if (notation === 'hid-raw' && digits.length < 9) merit -= 30;
  if (isProved) merit += looksDecimal ? 16 : 24;
  // Readers and cards give an EM ID in ten or thirteen digits. Any other length would be cut down for no reason.
  if (notation === 'em-decimal' && text.length !== 10 && text.length !== 13) merit -= 14;
  // A value that needs four bytes is what a 34-bit reader sends.
  if (notation === 'packed-decimal' && frame && dataWidth(format) === 32 && bitLength(dataBits(format, frame)) > 24)
    merit += 4;
  return merit;
}
