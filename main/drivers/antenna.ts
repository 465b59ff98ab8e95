import type { Signal } from '#core/technologies/signal';
import { PASSWORD_FLAG, signalFromBlocks, t5577Blocks } from '#core/technologies/t5577';

const WIPED_CONFIGURATION = 0x000880e0n;

/** A simulated T5577: eight blocks, with the configuration in the first and the password in the last. */
export class Chip {
  readonly blocks: bigint[];

  constructor(signal?: Signal) {
    const written = signal ? t5577Blocks(signal) : [WIPED_CONFIGURATION];
    this.blocks = Array.from({ length: 8 }, (_, block) => written[block] ?? 0n);
  }

  get signal(): Signal | null {
    return signalFromBlocks(this.blocks);
  }

  get locked(): boolean {
    return ((this.blocks[0] ?? 0n) & PASSWORD_FLAG) !== 0n;
  }

  /** Like the real chip, it gives no sign of having ignored a write. */
  write(block: number, value: bigint, password: bigint | null): void {
    if (block < 8 && (!this.locked || password === this.blocks[7])) this.blocks[block] = value;
  }
}

/** The place on a simulated device where a card lies. */
export class Antenna {
  /** The card is pulled away after this many more block writes. */
  pullAfterWrites = Infinity;
  /** Swaps in a new blank once a written card has been read back, like an operator with a box of them. */
  feedsBlanks = false;
  writes = 0;
  #chip: Chip | null = null;
  #justWritten = false;
  readonly #listeners: ((signal: Signal) => void)[] = [];

  get chip(): Chip | null {
    return this.#chip;
  }

  lay(chip: Chip | null): void {
    this.#chip = chip;
    this.#justWritten = false;
    const signal = chip?.signal;
    if (signal) this.#listeners.forEach((listener) => listener(signal));
  }

  /** For readers that report a card by themselves. */
  onCard(listener: (signal: Signal) => void): void {
    this.#listeners.push(listener);
  }

  read(technology?: Signal['technology']): Signal | null {
    const signal = this.#chip?.signal;
    if (!signal || (technology && signal.technology !== technology)) return null;
    if (this.feedsBlanks && this.#justWritten) this.lay(new Chip());
    return signal;
  }

  write(block: number, value: bigint, password: bigint | null): void {
    this.writes++;
    this.#justWritten = true;
    this.#chip?.write(block, value, password);
    if (--this.pullAfterWrites > 0) return;
    this.pullAfterWrites = Infinity;
    this.lay(null);
  }
}
