import { decode, isValid } from '../formats/codec.ts';
import type { Fields, Format } from '../formats/format.ts';
import type { Frame } from '../formats/frame.ts';
import { MAX_VALUE_LENGTH } from './digits.ts';
import { NOTATION_IDS, type EncodedCard, type NotationId, type Parsed } from './notation.ts';
import { NOTATIONS } from './notations.ts';

/** One way to understand a value. The frame is null where the value gives only some fields. */
export interface Reading {
  notation: NotationId;
  format: string;
  fields: Fields & { card: bigint };
  frame: Frame | null;
  valid: boolean;
}

export function readingOf(parsed: Parsed, notation: NotationId, format: Format): Reading | null {
  if (!parsed || 'problem' in parsed) return null;
  if ('fields' in parsed) return { notation, format: format.id, fields: parsed.fields, frame: null, valid: true };
  const { frame } = parsed;
  return { notation, format: format.id, fields: decode(format, frame), frame, valid: isValid(format, frame) };
}

export function readAs(text: string, notation: NotationId, formats: readonly Format[]): Reading[] {
  if (text.length > MAX_VALUE_LENGTH) return [];
  return formats.flatMap((format) => readingOf(NOTATIONS[notation].read(text.trim(), format), notation, format) ?? []);
}

export const encodedCard = (format: Format, frame: Frame): EncodedCard => ({
  format,
  frame,
  fields: decode(format, frame),
});

export function writeAll(card: EncodedCard): Partial<Record<NotationId, string>> {
  return Object.fromEntries(
    NOTATION_IDS.flatMap((id) => {
      const text = NOTATIONS[id].write(card);
      return text === null ? [] : [[id, text]];
    }),
  );
}

/** `42:12345`, or the card number alone where the format has no facility code. */
export function cardLabel(facility: bigint | null | undefined, card: bigint | string): string {
  return facility === null || facility === undefined ? String(card) : `${facility}:${card}`;
}

export const labelOf = ({ facility, card }: { facility?: bigint | null; card: bigint }): string =>
  cardLabel(facility, card);
