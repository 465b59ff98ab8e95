import { binary, fromBinary } from '../formats/frame.ts';
import { emTransmission, fromEmTransmission } from './em4100.ts';
import { fromHidRaw, hidRaw, isLongHidFrame } from './hid-prox.ts';
import type { Signal } from './signal.ts';

// Block 0 sets the bit rate, the modulation and the last block that is sent.
const HID_SHORT = 0x00107060n;
const HID_LONG = 0x001070c0n;
const EM4100 = 0x00148040n;
export const PASSWORD_FLAG = 0x10n;

const HID_PREAMBLE = '00011101';

const toBlocks = (digits: string): bigint[] => (digits.match(/.{32}/g) ?? []).map((block) => fromBinary(block).value);
const toDigits = (blocks: readonly bigint[]): string => blocks.map((value) => binary({ bits: 32, value })).join('');

/** From block 0 upward. */
export function t5577Blocks(signal: Signal): bigint[] {
  if (signal.technology === 'em4100')
    return [EM4100, ...toBlocks(binary({ bits: 64, value: emTransmission(signal.id) }))];
  const long = isLongHidFrame(signal.frame.bits);
  const raw = binary({ bits: long ? 92 : 44, value: hidRaw(signal.frame) });
  const manchester = raw.replace(/./g, (digit) => (digit === '1' ? '10' : '01'));
  return [long ? HID_LONG : HID_SHORT, ...toBlocks(HID_PREAMBLE + manchester)];
}

/** Data first and block 0 last, so that a blank pulled away early does not start to transmit half a number. */
export function inWritingOrder(blocks: readonly bigint[]): { block: number; value: bigint }[] {
  const numbered = blocks.map((value, block) => ({ block, value }));
  return [...numbered.slice(1), ...numbered.slice(0, 1)];
}

/** What a reader makes of a chip with these blocks. */
export function signalFromBlocks(blocks: readonly bigint[]): Signal | null {
  const configuration = (blocks[0] ?? 0n) & ~PASSWORD_FLAG;
  if (configuration === EM4100) {
    const id = fromEmTransmission(fromBinary(toDigits(blocks.slice(1, 3))).value);
    return id === null ? null : { technology: 'em4100', id };
  }
  if (configuration !== HID_SHORT && configuration !== HID_LONG) return null;
  const digits = toDigits(blocks.slice(1, configuration === HID_LONG ? 7 : 4));
  const manchester = digits.slice(HID_PREAMBLE.length);
  if (!digits.startsWith(HID_PREAMBLE) || !/^(01|10)+$/.test(manchester)) return null;
  const frame = fromHidRaw(fromBinary(manchester.replace(/(.)./g, '$1')).value);
  return frame && { technology: 'hid-prox', frame };
}
