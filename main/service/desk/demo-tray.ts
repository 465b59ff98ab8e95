import type { Tray } from '#core/contract/desk';
import { refuse } from '#core/failure';
import type { Band } from '#core/technologies/entry';
import type { Signal } from '#core/technologies/signal';
import { Antenna, Chip } from '#main/drivers/antenna';
import type { Driver, DriverOptions } from '#main/drivers/device';
import type { Tag } from '#main/drivers/field';
import { memoryWires, type Wire } from '#main/drivers/wire';

export const SIMULATED_PORT = 'simulated';
const [BLANKS, NEW_BLANK] = ['blanks', 'blank'];
const [SMART_BLANKS, NEW_SMART_BLANK] = ['smart-blanks', 'smart-blank'];
/** Commands and replies enough to look at a smart blank and give it its first key. */
const HALF_AN_ISSUE = 56;

/** The cards that can be laid on a demo's simulated devices. */
export class DemoTray {
  readonly antenna = new Antenna();
  /** Makes a smart blank, in a tray that has those too. */
  smartBlank: (() => Tag) | null = null;
  swaps = 0;
  readonly #cards: { label: string; chip: Chip | Tag }[];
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
  keep(chip: Chip | Tag | null, label: string): void {
    const kept = this.#cards.find((card) => card.chip === chip);
    if (kept) kept.label = label;
    else if (chip) this.#cards.unshift({ label, chip });
  }

  view(): Tray {
    const { chip, feedsBlanks, field } = this.antenna;
    const entry = (id: string, label: string, band: Band): Tray['cards'][number] => ({ id, label, band });
    const cards = this.#cards.map((card, index) =>
      entry(String(this.#cards.length - index), card.label, card.chip instanceof Chip ? '125 kHz' : '13.56 MHz'),
    );
    const kept = cards[this.#cards.findIndex((card) => card.chip === (chip ?? field.tag))]?.id;
    const lying = kept ?? (chip && NEW_BLANK) ?? (field.tag && NEW_SMART_BLANK);
    const smart = [
      entry(SMART_BLANKS, 'A stack of smart blanks', '13.56 MHz'),
      entry(NEW_SMART_BLANK, 'One smart blank', '13.56 MHz'),
    ];
    return {
      cards: [
        entry(BLANKS, 'A stack of blanks', '125 kHz'),
        entry(NEW_BLANK, 'One blank', '125 kHz'),
        ...(this.smartBlank ? smart : []),
        ...cards,
      ].sort((left, right) => Number(left.band !== '125 kHz') - Number(right.band !== '125 kHz')),
      onDevice: feedsBlanks ? BLANKS : field.feeder ? SMART_BLANKS : lying,
    };
  }

  lay(id: string | null, pullMidWrite: boolean): void {
    const { antenna } = this;
    const card = id === null ? null : (this.#cardCalled(id) ?? refuse('That card is not in the tray.'));
    this.swaps++;
    antenna.feedsBlanks = id === BLANKS;
    antenna.pullAfterWrites = pullMidWrite ? 2 : Infinity;
    antenna.lay(card instanceof Chip ? card : null);
    antenna.field.feeder = id === SMART_BLANKS ? this.smartBlank : null;
    antenna.field.pullAfter = pullMidWrite ? HALF_AN_ISSUE : Infinity;
    antenna.field.lay(card instanceof Chip ? null : card);
  }

  #cardCalled(id: string): Chip | Tag | undefined {
    if (id === BLANKS || id === NEW_BLANK) return new Chip();
    return id === SMART_BLANKS || id === NEW_SMART_BLANK ? this.smartBlank?.() : this.#cards.at(-Number(id))?.chip;
  }
}
