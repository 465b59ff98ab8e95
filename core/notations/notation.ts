import type { Fields, Format } from '../formats/format.ts';
import type { Frame } from '../formats/frame.ts';

export const NOTATION_IDS = [
  'pair',
  'card-only',
  'packed-decimal',
  'packed-hex',
  'joined',
  'hex-pair',
  'binary',
  'frame-hex',
  'frame-decimal',
  'left-hex',
  'hid-raw',
  'marked-hex',
  'counted-hex',
  'em-hex',
  'em-decimal',
] as const;
export type NotationId = (typeof NOTATION_IDS)[number];

export interface EncodedCard {
  format: Format;
  frame: Frame;
  fields: Fields & { card: bigint };
}

/** What a piece of text says: a frame, or only some fields, or why it cannot be this format. Null if it is not in this notation at all. */
export type Parsed = { frame: Frame } | { fields: Fields & { card: bigint } } | { problem: string } | null;

/** A notation that is one integer, whose bytes or bits a reader may have mixed up. */
export interface Integer {
  parse(text: string): bigint | null;
  width(format: Format): number;
  read(value: bigint, format: Format): Parsed;
}

export interface Notation {
  name: string;
  /** Whether every bit of the frame is written, parity included. */
  whole: boolean;
  /** Null where the format cannot be written this way. */
  write(card: EncodedCard): string | null;
  read(text: string, format: Format): Parsed;
  /** For a notation that states its own bit length, and so needs no format. */
  frameOf?(text: string): Frame | null;
  integer?: Integer;
}
