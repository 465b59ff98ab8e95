import type { Signal } from '#core/technologies/signal';
import type { Tray } from '#core/contract/desk';
import { refuse } from '#core/failure';
import { Antenna, Chip } from '#main/drivers/antenna';
import type { Driver, DriverOptions } from '#main/drivers/device';
import { memoryWires, type Wire } from '#main/drivers/wire';

export const SIMULATED_PORT = 'simulated';
const BLANKS = 'blanks';
const NEW_BLANK = 'blank';

/** The cards that can be laid on a demo's simulated device. */
export class DemoTray {
  readonly antenna = new Antenna();
  readonly #cards: { label: string; chip: Chip }[];
  readonly #realTime: boolean;

  constructor(samples: [label: string, signal: Signal][], { realTime = false } = {}) {
    this.#realTime = realTime;
    this.#cards = samples.map(([label, signal]) => ({ label, chip: new Chip(signal) }));
  }

  plugIn(driver: Driver, options: DriverOptions): Wire {
    const [ours, theirs] = memoryWires();
    driver.simulate(theirs, this.antenna, { ...options, realTime: this.#realTime });
    return ours;
  }

  /** Keeps a card that has just been written, so that it can be laid down again and verified. */
  keep(chip: Chip | null, label: string): void {
    const kept = this.#cards.find((card) => card.chip === chip);
    if (kept) kept.label = label;
    else if (chip) this.#cards.unshift({ label, chip });
  }

  view(): Tray {
    const cards = this.#cards.map(({ label }, index) => ({ id: String(this.#cards.length - index), label }));
    const lying =
      cards[this.#cards.findIndex((card) => card.chip === this.antenna.chip)]?.id ?? (this.antenna.chip && NEW_BLANK);
    return {
      cards: [{ id: BLANKS, label: 'A stack of blanks' }, { id: NEW_BLANK, label: 'One blank' }, ...cards],
      onDevice: this.antenna.feedsBlanks ? BLANKS : lying,
    };
  }

  lay(id: string | null, pullMidWrite: boolean): void {
    this.antenna.feedsBlanks = id === BLANKS;
    this.antenna.pullAfterWrites = pullMidWrite ? 2 : Infinity;
    if (id === null) return this.antenna.lay(null);
    this.antenna.lay(
      id === BLANKS || id === NEW_BLANK
        ? new Chip()
        : (this.#cards.at(-Number(id))?.chip ?? refuse('That card is not in the tray.')),
    );
  }
}
