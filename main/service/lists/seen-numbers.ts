const BITS = 2 ** 27;

/**
 * Which cards a file has named so far. With a Set in its place, an import of a million rows misses its targets in the
 * benchmark. Numbers can share a bit, so a wrong yes is possible. That costs a look-up, and a wrong no cannot happen.
 */
export class SeenNumbers {
  readonly #bytes = new Uint8Array(BITS / 8);

  /** Adds a card, and says whether it is certainly new. */
  add(codeId: number, card: bigint): boolean {
    const bit = (Number(card & 0xffffffn) + codeId * 1_000_003) % BITS;
    const byte = this.#bytes[bit >> 3] ?? 0;
    this.#bytes[bit >> 3] = byte | (1 << (bit & 7));
    return byte !== this.#bytes[bit >> 3];
  }
}
