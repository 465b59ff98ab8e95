import { expect } from 'vitest';
import { isDead, type CardState } from '#core/cards/states';
import { ERASED_NAME, type Card } from '#core/model';

export interface ModelCard {
  label: string;
  batch: string;
  state: CardState;
  holder: string | null;
  /** Everyone who ever held it. */
  holders: string[];
  /** How often it was reinstated. An ending lasts unless the other side has undone it. */
  revivals: number;
}

/** What a registry has been told, kept without any of the code under test. A card is named by its batch and number. */
export class Model {
  taken = new Set<string>();
  cards = new Map<string, ModelCard>();
  erased = new Set<string>();
  /** Batches that were undone here or in a copy, and so may or may not be there after a restore. */
  undone = new Set<string>();
  /** Who was ever merged into whom, here or in a copy. */
  mergers: [other: string, kept: string][] = [];
  /** Changes whenever the history may have forked. */
  era = 0;

  copy(): Model {
    return Object.assign(new Model(), structuredClone({ ...this }));
  }

  add(batch: string, label: string, state: CardState, holder: string | null = null) {
    this.taken.add(label);
    this.cards.set(`${batch} ${label}`, { label, batch, state, holder, holders: holder ? [holder] : [], revivals: 0 });
  }

  /** What must last is gathered from both. */
  gather(other: Model) {
    this.taken = new Set([...this.taken, ...other.taken]);
    this.erased = new Set([...this.erased, ...other.erased]);
    this.undone = new Set([...this.undone, ...other.undone]);
    this.mergers = [...new Map([...this.mergers, ...other.mergers].map((pair) => [pair.join(), pair])).values()];
    for (const [key, theirs] of other.cards) {
      const ours = this.cards.get(key) ?? theirs;
      const [lead, revivals] = [theirs.revivals - ours.revivals, Math.max(ours.revivals, theirs.revivals)];
      const isTheirs = lead === 0 ? isDead(theirs.state) || ours.state === 'allocated' : lead > 0;
      const { state } = isTheirs ? theirs : ours;
      this.cards.set(key, { ...ours, state, revivals, holders: [...ours.holders, ...theirs.holders] });
    }
  }

  /** Holds the registry to the model, card for card. */
  expectExactly(found: Map<string, Card>, mayBeUnconfirmed = false) {
    const show = (state: CardState, holder: string | null) =>
      `${mayBeUnconfirmed && !holder && !isDead(state) ? 'in stock' : state} ${holder?.toLowerCase()}`;
    const named = (holder: string | null) => (holder && this.erased.has(holder) ? ERASED_NAME : holder);
    expect(new Map([...found].map(([key, { state, holder }]) => [key, show(state, holder)]))).toEqual(
      new Map([...this.cards].map(([key, { state, holder }]) => [key, show(state, named(holder))])),
    );
  }

  /** After a restore, which may choose a holder from either side: holds it to what must last, then takes its word for the rest. */
  expectLasting(found: Map<string, Card>) {
    expect(
      [...found.keys()].filter((key) => !this.cards.has(key)),
      'cards from nowhere',
    ).toEqual([]);
    for (const [key, card] of this.cards) {
      const now = found.get(key);
      if (!now) {
        expect(this.undone, `${key} is gone`).toContain(card.batch);
        expect(isDead(card.state), `${key} had ended, and is gone`).toBe(false);
        this.cards.delete(key);
        continue;
      }
      if (isDead(card.state)) expect(isDead(now.state), `${key} revived`).toBe(true);
      if (card.state !== 'allocated') expect(now.state, `${key} looks unused`).not.toBe('allocated');
      const known = new Set(card.holders);
      for (const name of known) for (const [other, kept] of this.mergers) if (other === name) known.add(kept);
      const holder = [...known].findLast((name) =>
        this.erased.has(name) ? now.holder === ERASED_NAME : name.toLowerCase() === now.holder?.toLowerCase(),
      );
      if (now.holder) expect(holder, `${key} is with ${now.holder}, not one of ${card.holders.join()}`).toBeDefined();
      Object.assign(card, { state: now.state, holder: holder ?? null });
    }
  }
}
