import { Failure } from '#core/failure';
import type { Frame } from '#core/formats/frame';
import { toHex } from './bytes.ts';

export type Transmit = (apdu: Buffer) => Promise<Buffer>;

/** A card on a 13.56 MHz reader, held by us alone. */
export interface SmartCard {
  /** In hex. Null for a card that has none, or whose reader does not tell. */
  serial: string | null;
  /** What the reader takes it for, such as “a MIFARE Classic card”. */
  name?: string;
  takesCommands: boolean;
  transmit: Transmit;
  /** Cuts its power, so that it forgets its session. What answers afterwards may be another card. */
  reset(): Promise<void>;
  /** The frame of an HID card, from a reader that can get at it. */
  accessBits?(): Promise<Frame | null>;
}

/** For a device that passes commands to a card. */
export interface Coupler {
  /** One short look. Null for no card, and else a mark that stays the same for as long as this card lies there. */
  presence(): Promise<string | null>;
  /** The card is reset afterwards, so that no authenticated session outlives the work. */
  withCard<T>(work: (card: SmartCard) => Promise<T>): Promise<T>;
}

const TROUBLES = {
  absent: 'There is no card on the reader. Lay one flat on it.',
  gone: 'The card left the reader too soon.',
  several: 'More than one card answered. Leave only one on the reader.',
  held: 'Another program is using the card. Close it, or lift the card and lay it down again.',
  silent: 'The card does not answer. Lift it and lay it down again, or try another.',
};

/** The reader is well, but the card cannot be reached. */
export class CardTrouble extends Failure {
  readonly kind: keyof typeof TROUBLES;

  constructor(kind: keyof typeof TROUBLES) {
    super('device', TROUBLES[kind]);
    this.kind = kind;
  }

  /** It never came, or has left. */
  get isAway(): boolean {
    return this.kind === 'absent' || this.kind === 'gone';
  }
}

/** A card's first key is sent under the public factory key, so the bytes would give ours away. Only codes are noted. */
export function noting(transmit: Transmit, note?: (line: string) => void): Transmit {
  return async (apdu) => {
    let status = 'no answer';
    try {
      const reply = await transmit(apdu);
      status = `status ${toHex(reply.subarray(-2))}`;
      return reply;
    } finally {
      note?.(`card command ${toHex(apdu.subarray(0, 2))}, ${status}`);
    }
  };
}
