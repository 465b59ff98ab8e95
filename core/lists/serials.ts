import { hexDigits } from '../notations/digits.ts';

/** The formats that hold a serial number of 4 and of 7 bytes whole. */
export const SERIAL_FORMATS = ['W32-5', 'W56-0'];

/** 4 or 7, for hex of that many bytes. */
export function serialBytes(text: string): number | undefined {
  return [4, 7].find((bytes) => hexDigits(text)?.length === 2 * bytes);
}

export function readSerial(text: string, isHex: boolean): { format: string; card: bigint } | undefined {
  const [short = '', long = ''] = SERIAL_FORMATS;
  if (isHex) {
    const bytes = serialBytes(text);
    return bytes ? { format: bytes === 4 ? short : long, card: BigInt(`0x${hexDigits(text)}`) } : undefined;
  }
  const card = /^\d{1,17}$/.test(text) ? BigInt(text) : undefined;
  return card === undefined || card >> 56n > 0n ? undefined : { format: card >> 32n > 0n ? long : short, card };
}
