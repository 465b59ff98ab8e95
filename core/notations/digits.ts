/** Longer than any frame in any notation, and short enough that parsing stays quick. */
export const MAX_VALUE_LENGTH = 400;

export function parseDecimal(text: string): bigint | null {
  if (/^\d+$/.test(text)) return BigInt(text);
  const digits = text.replace(/\s/g, '');
  return /^\d+$/.test(digits) ? BigInt(digits) : null;
}

export function hexDigits(text: string): string | null {
  const bytesApart = /^[\da-f]{2}([:-][\da-f]{2}){2,}$/i.test(text);
  const digits = text.replace(bytesApart ? /[:-]/g : /\b0x|\s/gi, '');
  return /^[\da-f]+$/i.test(digits) ? digits : null;
}

export function parseHex(text: string): bigint | null {
  const digits = hexDigits(text);
  return digits === null ? null : BigInt(`0x${digits}`);
}

export function binaryDigits(text: string): string | null {
  const digits = text.replace(/^0b|\s/gi, '');
  return /^[01]+$/.test(digits) ? digits : null;
}
