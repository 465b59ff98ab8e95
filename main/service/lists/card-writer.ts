import { chunked, remembered, unique } from '#core/collections';
import type { NewHolder } from '#core/contract/lists';
import type { ImportChoices } from '#core/lists/mapping';
import { compareRow, mayBeHandedOn, stateAfterUpdate, stateOnImport, type Known } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Code } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { listBatches, type BatchRow } from '#db/queries/batches';
import { insertCards, type CardPatch, type NewCard } from '#db/queries/card-changes';
import { cardsByNumber, printedColumn } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { handOnSummary } from '../cards/ended-loans.ts';
import type { HolderBook } from '../people/holders.ts';
import type { Change } from '../runtime/context.ts';
import { assertCardLimit } from './card-file.ts';
import { updateCards } from './card-updates.ts';
import type { FormerHolders } from './former-holders.ts';
import { withCorrectedNames } from './former-names.ts';
import { hasDetails, KnownHolders } from './holder-details.ts';
import { SeenNumbers } from './seen-numbers.ts';
import type { Shelf, Shelves } from './shelves.ts';

type Candidate = Known & { id: number; batchId: number; holderId?: number | null; dueOn?: string | null };

/** Adds an import's rows to a site, or updates the cards that they turn out to be. */
export class CardWriter {
  readonly counts = { imported: 0, updated: 0, unchanged: 0, untold: 0 };
  /** Numbers that were allocated here and never read, and that the file says are on cards. */
  takenAsMade = 0;
  /** Whether a row agrees with a card that the site had before, as the rows of a later export do. */
  confirmsACard = false;
  readonly newHolders: NewHolder[] = [];
  /** Cards that the file still shows with somebody who has given them back. */
  readonly lagging: string[] = [];
  readonly #db: Db;
  readonly #batch: BatchRow;
  readonly #shelves: Shelves;
  readonly #holders: HolderBook;
  readonly #formerHolders: FormerHolders;
  readonly #choices: ImportChoices;
  /** The `source` of the row that added each card, and of the row that named each earlier one. */
  readonly #sources: string[] = [];
  readonly #named = new Map<number, string>();
  readonly #seen = new SeenNumbers();
  readonly #isSecret = new Map<number, boolean>();
  /** Rows that show a card with somebody else. They wait, because a later row may show it with its holder too. */
  readonly #waiting = new Map<Code, ImportedCard[]>();
  #unsaved: NewCard[] = [];

  constructor(
    db: Db,
    batch: BatchRow,
    shelves: Shelves,
    holders: HolderBook,
    formerHolders: FormerHolders,
    choices: ImportChoices,
  ) {
    this.#db = db;
    this.#batch = batch;
    this.#shelves = shelves;
    this.#holders = holders;
    this.#formerHolders = formerHolders;
    this.#choices = choices;
  }

  async write(rows: readonly ImportedCard[]): Promise<void> {
    await this.#lookUpHolders(rows);
    const maybeKnown = new Map<Code, ImportedCard[]>();
    let shelf: Shelf | undefined;
    for (const row of rows) {
      if (!shelf || !this.#shelves.holds(shelf, row)) shelf = await this.#shelves.shelfFor(row);
      const { code } = shelf;
      shelf.rows++;
      if (code.cardCount === 0 && this.#seen.add(code.id, row.fields.card)) this.#add(row, code);
      else remembered(maybeKnown, code, (): ImportedCard[] => []).push(row);
    }
    await this.#save();
    for (const [code, known] of maybeKnown) await this.#match(known, code);
    assertCardLimit(this.counts.imported);
  }

  /** Settles the rows that have waited for the end of the file. */
  async finish(record: Change['record']): Promise<void> {
    for (const [code, rows] of this.#waiting)
      for (const chunk of chunked(rows, 2000)) await this.#match(chunk, code, record);
  }

  #lookUpHolders(rows: readonly ImportedCard[]): Promise<void> {
    return this.#holders.lookUp(rows.map((row) => row.holder).filter((holder) => holder !== null));
  }

  #add(row: ImportedCard, code: Code): number {
    const id = this.#batch.first_card_id + this.counts.imported++;
    const number = row.fields.card;
    // Rows of one batch come together, and can share one string.
    const previous = this.#sources.at(-1);
    this.#sources.push(row.source === previous ? previous : row.source);
    this.#unsaved.push({
      id,
      batch_id: this.#batch.id,
      code_id: code.id,
      number,
      frame: this.#shelves.frameOf(row, code),
      state: stateOnImport(row),
      printed: printedColumn(row.printed, number),
      holder_id: row.holder && this.#holders.idOf(row.holder),
      order_number: row.order,
    });
    return id;
  }

  async #save(): Promise<void> {
    await this.#holders.save();
    await insertCards(this.#db, this.#unsaved);
    this.#unsaved = [];
  }

  /** Undefined for a card that no row has named yet. */
  #sourceOf({ id }: Candidate): string | undefined {
    return this.#sources[id - this.#batch.first_card_id] ?? this.#named.get(id);
  }

  /** A number that never left the registry is on no card of ours, so a card that somebody holds is another. */
  #mayBe(card: Candidate, row: ImportedCard): boolean {
    if (row.holder && card.state === 'allocated' && this.#isSecret.get(card.batchId)) return false;
    return (this.#sourceOf(card) || row.source) === row.source;
  }

  async #candidates(rows: readonly ImportedCard[], code: Code): Promise<Map<bigint, Candidate[]>> {
    const cards = await cardsByNumber(this.#db, [code.id], unique(rows.map((row) => row.fields.card)));
    for (const { state, batchId } of cards) {
      if (state !== 'allocated' || this.#isSecret.has(batchId)) continue;
      const [batch] = await listBatches(this.#db, { id: batchId });
      this.#isSecret.set(batchId, batch?.origin === 'allocated' && !batch.disclosed);
    }
    return Map.groupBy(cards, (card) => card.card);
  }

  /** `record` is given once the whole file has been seen. */
  async #match(given: readonly ImportedCard[], code: Code, record?: Change['record']): Promise<void> {
    const byNumber = await this.#candidates(given, code);
    const rows = await withCorrectedNames(
      this.#db,
      given,
      (row) => this.#formerHolders.othersOn(row, byNumber.get(row.fields.card) ?? []),
      (holder, id) => this.#holders.recognise(holder, id),
    );
    if (rows !== given) await this.#lookUpHolders(rows);
    const patches = new Map<number, CardPatch>();
    const detailed = rows.filter(({ holder }) => holder && hasDetails(holder));
    const people = await KnownHolders.among(
      this.#db,
      unique(detailed.flatMap((row) => byNumber.get(row.fields.card) ?? []).flatMap(({ holderId }) => holderId ?? [])),
    );
    const handedOn: Parameters<Change['record']> = [];
    for (const row of rows) {
      const candidates = remembered(byNumber, row.fields.card, (): Candidate[] => []);
      const possible = candidates.filter((card) => this.#mayBe(card, row));
      const same = possible.find((card) => compareRow(row, card) === 'same');
      const returned = (same ? [same] : possible).find((card) => this.#formerHolders.lagsBehind(row, card));
      if (returned) {
        this.lagging.push(labelOf(row.fields));
        this.counts.unchanged++;
        this.confirmsACard = true;
        continue;
      }
      const moved = same
        ? undefined
        : possible.find((card) => this.#sourceOf(card) === undefined && mayBeHandedOn(row, card));
      if (moved && !record) {
        remembered(this.#waiting, code, (): ImportedCard[] => []).push(row);
        continue;
      }
      const untold = same || moved ? undefined : possible.find((card) => compareRow(row, card) === 'untold');
      if (untold) this.counts.untold++;
      const card =
        same ?? (moved && this.#handOn(moved, row)) ?? (this.#choices.repeats === 'another' ? undefined : untold);
      if (!card) {
        candidates.push(this.#addTwin(row, code));
        continue;
      }
      if (card.id < this.#batch.first_card_id) {
        this.#named.set(card.id, row.source);
        this.confirmsACard ||= card === same;
      }
      const patch = this.#fillIn(card, row);
      const isFilledIn = card === same && this.#fillInHolder(card, row, people, patch);
      if (card === moved) {
        patch.due_on = null;
        handedOn.push({
          action: 'card.issued',
          summary: `${handOnSummary(this.#batch.id, card.dueOn)}: ${code.format} ${labelOf(row.fields)}`,
          cardId: card.id,
          holderId: patch.holder_id,
        });
      }
      if (Object.keys(patch).length === 0) this.counts[isFilledIn ? 'updated' : 'unchanged']++;
      else {
        this.counts.updated++;
        patches.set(card.id, { ...patches.get(card.id), ...patch });
      }
    }
    await this.#save();
    await people.save(this.#db);
    await updateCards(this.#db, this.#batch, patches);
    if (handedOn.length > 0) await record?.(...handedOn);
  }

  #addTwin(row: ImportedCard, code: Code): Candidate {
    return {
      id: this.#add(row, code),
      batchId: this.#batch.id,
      holder: row.holder?.name ?? null,
      employeeId: row.holder?.employeeId || null,
      printed: row.printed,
      orderNumber: row.order,
      state: stateOnImport(row),
    };
  }

  /** The card, freed for its new holder, if the user says that it was handed on. Unasked, it is a second card. */
  #handOn(card: Candidate, { line, fields, holder }: ImportedCard): Candidate | undefined {
    const { newHolders, holderAnswers } = this.#choices;
    const label = labelOf(fields);
    const answer =
      holderAnswers?.find((given) => given.line === line && given.card === label)?.answer ?? newHolders ?? null;
    this.newHolders.push({ line, card: label, here: card.holder ?? '', there: holder?.name ?? '', answer });
    return answer === 'handed-on' ? Object.assign(card, { holder: null }) : undefined;
  }

  /** Whether the row adds to what is known about the card's holder. */
  #fillInHolder({ holderId }: Candidate, { holder }: ImportedCard, people: KnownHolders, patch: CardPatch): boolean {
    if (!holder || !holderId || !hasDetails(holder)) return false;
    const result = people.fillIn(holderId, holder);
    if (result === 'namesake') patch.holder_id = this.#holders.idOf(holder);
    else if (holder.employeeId) this.#holders.recognise(holder, holderId);
    return result === 'filled' || this.#holders.filledIn.has(holderId);
  }

  /** Also changes `card`, so that later rows of the file are compared with what it has become. */
  #fillIn(card: Candidate, row: ImportedCard): CardPatch {
    const patch: CardPatch = {};
    const state = stateAfterUpdate(row, card.state);
    if (card.state === 'allocated' && state !== card.state) this.takenAsMade++;
    if (state !== card.state) patch.state = card.state = state;
    if (row.holder && card.holder === null && state !== 'allocated' && state !== 'unconfirmed') {
      patch.holder_id = this.#holders.idOf(row.holder);
      [card.holder, card.employeeId] = [row.holder.name, row.holder.employeeId || null];
    }
    if (row.printed && card.printed === null)
      patch.printed = printedColumn((card.printed = row.printed), row.fields.card);
    if (row.order && card.orderNumber === null) patch.order_number = card.orderNumber = row.order;
    return patch;
  }
}
