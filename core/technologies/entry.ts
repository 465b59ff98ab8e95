import type { Format } from '../formats/format.ts';
import type { Frame } from '../formats/frame.ts';
import type { NotationId } from '../notations/notation.ts';

/** What a card holds. */
export interface Content {
  /** What a door gets. */
  frame: Frame;
  /** Whatever else the card sends, which a reader keeps to itself. */
  dropped?: bigint;
}

export type Modulation = 'fsk' | 'psk' | 'manchester';

/** How bits are sent. `rate` is the length of one, in cycles of the 125 kHz carrier. */
export interface Air {
  modulation: Modulation;
  rate: number;
}

/** A card sends one string of bits over and over, with no gap. */
export interface Transmission {
  /** Cards are written with the first. */
  airs: readonly [Air, ...Air[]];
  /** How many bits there can be before they repeat. */
  lengths: readonly number[];
  /** How many equal transmissions in a row are believed, where two are too few. */
  timesToHear?: number;
}

/** A device works in one band, and cannot hear a card of the other. */
export type Band = '125 kHz' | '13.56 MHz';

/** All that Sitecode knows of one card technology. */
export interface TechnologyEntry {
  name: string;
  /** Its cards answer only to keys, where a proximity card repeats its number to anyone. */
  smart?: true;
  /** Ends the sentence “It carries…”. */
  carries: string;
  /** Why its cards might not open doors. Allocating then takes the user's word. */
  unconfirmed?: string;
  /** What to know before allocating. */
  caveat?: string;
  /** New blanks often leave the factory with a number in this technology. */
  comesOnBlanks?: boolean;
  canCarry(format: Format): boolean;
  /** What goes on the card for this frame, where that is more than the frame. */
  contentFor?(frame: Frame): Content;
  /** The notation that its readers use, where that says more than the frame. */
  spell?(content: Content): Spelling;
  /** The name of the format that this card has, where it is none that its frame could be judged by. */
  otherFormat?(content: Content): string | null;
  /** How its maker writes the number on cards and orders, where that is not one of the notations. */
  label?(content: Content): string;
}

/** A 125 kHz technology. Bits are strings of 0 and 1, in the order sent. */
export interface ProximityEntry extends TechnologyEntry, Transmission {
  transmit(content: Content): string;
  /** Null unless these are exactly one transmission, from its first bit. */
  recognise(bits: string): Content | null;
}

export interface Spelling {
  text: string;
  notation: NotationId;
}
