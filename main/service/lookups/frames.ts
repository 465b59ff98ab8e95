import { dataBits, encode } from '#core/formats/codec';
import { lowBits, type Frame } from '#core/formats/frame';
import { fieldsOf, type Code } from '#core/model';
import type { Directory } from './directory.ts';

export function frameMaker(code: Code, directory: Directory): (card: bigint) => Frame {
  const format = directory.format(code.format);
  const fields = { ...fieldsOf(code), card: 0n };
  return (card) => {
    fields.card = card;
    return encode(format, fields);
  };
}

/** What a panel that keeps only the low data bits sees of each card of a code. */
export function truncatedKeyMaker(code: Code, directory: Directory, bits: number): (card: bigint) => bigint {
  const [format, frameOf, mask] = [directory.format(code.format), frameMaker(code, directory), lowBits(bits)];
  return (card) => dataBits(format, frameOf(card)) & mask;
}
