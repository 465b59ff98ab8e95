/** A simulated 13.56 MHz card. */
export interface Tag {
  readonly serial: Buffer;
  readonly takesCommands: boolean;
  /** Whether a file of it has been read. */
  readonly wasRead?: boolean;
  /** It has lost power, and with that its session. */
  reset(): void;
  answer(apdu: Buffer): Buffer;
}

/** A card that gives a serial number and nothing else. */
export const plainTag = (serial: Buffer): Tag => ({
  serial,
  takesCommands: false,
  reset: () => undefined,
  answer: () => Buffer.alloc(0),
});

/** The place on a simulated 13.56 MHz reader where a card lies. */
export class Field {
  /** The card is pulled away once this many more commands and replies, counted alike, have got through. */
  pullAfter = Infinity;
  /** Gives the blank that is swapped in once a card has been read back, like an operator with a box of them. */
  feeder: (() => Tag) | null = null;
  #tag: Tag | null = null;

  get tag(): Tag | null {
    return this.#tag;
  }

  lay(tag: Tag | null): void {
    this.#tag = tag;
    tag?.reset();
  }

  /** The reader powers the field and looks. */
  search(): Tag | null {
    this.lay(this.feeder && this.#tag?.wasRead ? this.feeder() : this.#tag);
    return this.#tag;
  }

  /** Null if that card has left, before the command or before its reply. */
  exchange(tag: Tag | null, apdu: Buffer): Buffer | null {
    const reply = tag && this.#stays(tag) ? tag.answer(apdu) : null;
    return tag && reply && this.#stays(tag) ? reply : null;
  }

  #stays(tag: Tag): boolean {
    if (tag === this.#tag && this.pullAfter-- <= 0) [this.#tag, this.pullAfter] = [null, Infinity];
    return tag === this.#tag;
  }
}
