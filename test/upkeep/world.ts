import { expect } from 'vitest';
import { isDead, type CardState } from '#core/cards/states';
import { present, remembered } from '#core/collections';
import { labelOf } from '#core/notations/reading';
import type { NamedFile } from '#core/report';
import { Desk, newLocation, type EngineName } from '../support/desk.ts';
import { scratchFolder } from '../support/files.ts';
import { discard } from '../support/mishaps.ts';
import { Model } from './model.ts';

/** What the user must have been told before a number may come twice. */
const MAY_COME_TWICE = /before you allocate/;

export type Step = (world: World) => Promise<unknown>;

/** A guard may refuse a step. The model then stays as it is, and the registry is held to that. */
export const unlessRefused = <T>(work: Promise<T>) =>
  work.catch((error: unknown) => void expect(error).toMatchObject({ code: 'refused' }));

/** One organisation: its live registry, the computers that use it, and its backups and stray copies. */
export class World {
  #made: string[] = [];
  model = new Model();
  location = '';
  computers = [this.newComputer(), this.newComputer()];
  backups: { file: NamedFile; model: Model }[] = [];
  copies: { location: string; model: Model }[] = [];
  readonly engine: EngineName;
  #open = new Map<string, Desk>();
  #seed: number;
  #serial = 0;

  constructor(engine: EngineName, seed: number) {
    this.engine = engine;
    this.#seed = seed;
  }

  async begin() {
    this.location = await this.newPlace();
    for (const name of ['Depot', 'Annex']) await this.desk().site(name);
  }

  newComputer() {
    return this.#own(scratchFolder());
  }

  async newPlace(engine = this.engine) {
    return this.#own(await newLocation(engine));
  }

  #own(place: string) {
    this.#made.push(place);
    return place;
  }

  /** A long run would otherwise fill the disk. */
  async tidyUp() {
    for (const place of this.#made) await discard(place);
  }

  below(bound: number) {
    this.#seed = (Math.imul(this.#seed, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.#seed / 2 ** 32) * bound);
  }

  pick<T>(items: readonly T[]): T | undefined {
    return items[this.below(items.length)];
  }

  /** A name that is new, and is no part of another. */
  fresh = (prefix: string) => `${prefix} N${++this.#serial}x`;

  desk(dataFolder = present(this.pick(this.computers)), location = this.location) {
    return remembered(
      this.#open,
      `${dataFolder} ${location}`,
      () => new Desk({ dataFolder, location, trustsPaths: true }),
    );
  }

  async closeAll() {
    for (const desk of this.#open.values()) await desk.close();
    this.#open.clear();
  }

  async site() {
    return present(this.pick((await this.desk().call('sites.list', {})).sites));
  }

  async cards() {
    const desk = this.desk();
    const names = new Map((await desk.call('batches.list', {})).map(({ id, name }) => [id, name]));
    return new Map((await desk.cards()).map((card) => [`${names.get(card.batchId)} ${labelOf(card)}`, card]));
  }

  /** Any card in one of these states, as the model and the registry have it. */
  async card(...states: CardState[]) {
    const [key, known] = this.pick([...this.model.cards].filter(([, { state }]) => states.includes(state))) ?? [];
    return key && known ? { known, card: present((await this.cards()).get(key)) } : undefined;
  }

  /** `left` is what the registry still knew. If the result knows less than before, the user must be told. */
  async restore(desk: Desk, left: Model, spoilt = false) {
    const backup = present(this.pick(this.backups));
    const before = this.model;
    const preview = this.below(4) === 0 ? await desk.call('backups.preview', { backup: backup.file }) : undefined;
    const { changes, warnings } = await desk.call('backups.restore', { backup: backup.file });
    if (preview) expect({ changes, warnings }).toEqual(preview);
    await this.othersGoOn(desk);
    const found = await this.cards();
    if (spoilt && backup.model.era === before.era) before.expectExactly(found, true);
    this.model = left.copy();
    this.model.gather(backup.model);
    this.model.era = left === before && backup.model.era === before.era ? before.era : ++this.#serial;
    this.model.expectLasting(found);
    this.expectToldOfLoss(before, warnings);
    expect(await desk.problems()).toEqual([]);
  }

  expectToldOfLoss(before: Model, warnings: string[]) {
    const ended = (model: Model) => [...model.cards].flatMap(([key, { state }]) => (isDead(state) ? key : []));
    const now = new Set([...this.model.taken, ...this.model.erased, ...ended(this.model)]);
    if ([...before.taken, ...before.erased, ...ended(before)].some((fact) => !now.has(fact)))
      expect(warnings.join()).toMatch(MAY_COME_TWICE);
  }

  /** Another desk that knew more than what is there now stops, and must be talked round too. */
  async othersGoOn(desk: Desk) {
    for (const computer of this.computers) {
      const { standing } = await this.desk(computer).call('registry.status', {});
      if (computer === desk.workspace.options.dataFolder) expect(standing).toBeNull();
      else if (standing) await this.desk(computer).call('registry.goOn', {});
    }
  }

  newEra(model: Model) {
    return Object.assign(model.copy(), { era: ++this.#serial });
  }
}
