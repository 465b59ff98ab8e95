import { toBits } from '#core/technologies/bits';
import type { Air } from '#core/technologies/entry';
import type { Signal } from '#core/technologies/signal';
import {
  airOf,
  bitsSent,
  BLOCK_BITS,
  PASSWORD_FLAG,
  signalFromBlocks,
  t5577Blocks,
  TERMINATOR_FLAG,
  WIPED_CONFIGURATION,
} from '#core/technologies/t5577';
import { Field } from './field.ts';

/** Stands among the bits for one bit's time in which the chip's load does not change. */
export const STEADY = '-';
const TERMINATOR = `1${STEADY}1${STEADY}`;

/** A simulated T5577: eight blocks, with the configuration in the first and the password in the last. */
export class Chip {
  readonly blocks: bigint[];
  /** A maker's own card, which sends its number and obeys no command. */
  readOnly = false;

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

  /** What it repeats by itself, or when asked for block 0. Null in a modulation that is not simulated. */
  sends(askedForBlock0 = false): { air: Air; bits: string } | null {
    const [configuration = 0n] = this.blocks;
    const air = airOf(configuration);
    const answers = askedForBlock0 && !this.locked && !this.readOnly;
    const data = answers ? toBits(configuration, BLOCK_BITS) : bitsSent(this.blocks);
    return air && { air, bits: configuration & TERMINATOR_FLAG ? TERMINATOR + data : data };
  }

  /** Like the real chip, it gives no sign of having ignored a write. */
  write(block: number, value: bigint, password: bigint | null): void {
    if (block < 8 && !this.readOnly && (!this.locked || password === this.blocks[7])) this.blocks[block] = value;
  }
}

/** The place on a simulated device where a card lies. */
export class Antenna {
  /** The same place, as a 13.56 MHz reader sees it. */
  readonly field = new Field();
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

  /** For a device that takes samples. */
  listen(askedForBlock0: boolean): ReturnType<Chip['sends']> {
    const sent = this.#chip?.sends(askedForBlock0) ?? null;
    if (!askedForBlock0) this.read();
    return sent;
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
