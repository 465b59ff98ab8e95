import { StringPool } from '#main/tables/string-pool';

const FIRST_SLOTS = 2 ** 10;

/** FNV-1a. */
function hashOf(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** Ids by text. With a Map in its place, an import of a million holders misses its targets in the benchmark. */
export class IdTable {
  readonly #keys = new StringPool();
  readonly #ids: number[] = [];
  /** Pairs of a hash and an entry's place, counted from 1. A place of 0 marks a free slot. */
  #slots = new Int32Array(2 * FIRST_SLOTS);

  set(key: string, id: number): void {
    this.#keys.push(key);
    const place = this.#ids.push(id);
    if (4 * place > this.#slots.length) this.#grow();
    const hash = hashOf(key);
    const slot = this.#slotOf(hash, key);
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = place;
  }

  get(key: string): number | undefined {
    const place = this.#slots[this.#slotOf(hashOf(key), key) + 1];
    return place ? this.#ids[place - 1] : undefined;
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  /** The slot that holds the key, or else the free one where it belongs. */
  #slotOf(hash: number, key?: string): number {
    const slots = this.#slots;
    for (let slot = (2 * hash) & (slots.length - 1); ; slot = (slot + 2) & (slots.length - 1)) {
      const place = slots[slot + 1];
      if (!place || (slots[slot] === hash && this.#keys.at(place - 1) === key)) return slot;
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      const [hash, place] = [old[from] ?? 0, old[from + 1]];
      if (!place) continue;
      const slot = this.#slotOf(hash);
      this.#slots[slot] = hash;
      this.#slots[slot + 1] = place;
    }
  }
}
