import { remembered, unique } from '#core/collections';
import { refuse } from '#core/failure';
import { encode } from '#core/formats/codec';
import { extraFieldsOf, type FieldName, type Format } from '#core/formats/format';
import { frameKey } from '#core/formats/frame';
import { LIMITS } from '#core/lists/mapping';
import { compareRow, stateAfterUpdate, stateOnImport, type Known } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Code } from '#core/model';
import { quantity } from '#core/text';
import type { BatchRow } from '#db/queries/batches';
import { changeCards, insertCards, saveImportUpdates, type CardPatch, type NewCard } from '#db/queries/card-changes';
import { cardRowsById, cardsByNumber, printedColumn } from '#db/queries/cards';
import { insertCode } from '#db/queries/sites';
import type { Db } from '#db/schema';
import { findCode, sameNumbers } from '../lookups/codes.ts';
import type { HolderBook } from '../people/holders.ts';

/** One of the site's codes, as the import goes along. */
interface Shelf {
  code: Code;
  rows: number;
}

const SEEN_BITS = 2 ** 27;

type Candidate = Known & { id: number };

/** Adds an import's rows to a site, or updates the cards that they turn out to be. */
export class CardWriter {
  readonly counts = { imported: 0, updated: 0, unchanged: 0, untold: 0 };
  /** Numbers that were allocated here and never read, and that the file says are on cards. */
  takenAsMade = 0;
  readonly shelves = new Map<string, Shelf>();
  readonly #db: Db;
  readonly #batch: BatchRow;
  readonly #codes: readonly Code[];
  readonly #holders: HolderBook;
  readonly #untoldAreTwins: boolean;
  readonly #extraFields = new Map<Format, FieldName[]>();
  /** For each card added so far, the batch that the file names for it. */
  readonly #sourceBatches: ImportedCard['sourceBatch'][] = [];
  readonly #seen = new Uint8Array(SEEN_BITS / 8);
  #unsaved: NewCard[] = [];

  constructor(db: Db, batch: BatchRow, codes: readonly Code[], holders: HolderBook, untoldAreTwins: boolean) {
    this.#db = db;
    this.#batch = batch;
    this.#codes = codes;
    this.#holders = holders;
    this.#untoldAreTwins = untoldAreTwins;
  }

  async write(rows: readonly ImportedCard[]): Promise<void> {
    await this.#holders.lookUp(rows.flatMap((row) => row.holder ?? []));
    const maybeKnown = new Map<Shelf, ImportedCard[]>();
    let shelf: Shelf | undefined;
    for (const row of rows) {
      if (!shelf || !this.#isOnShelf(row, shelf)) {
        const key = this.#shelfKey(row);
        shelf = this.shelves.get(key) ?? (await this.#addShelf(key, row));
      }
      shelf.rows++;
      if (shelf.code.cardCount > 0 || this.#mayHaveSeen(shelf.code, row.fields.card))
        remembered(maybeKnown, shelf, (): ImportedCard[] => []).push(row);
      else this.#add(row, shelf.code);
    }
    await this.#save();
    for (const [{ code }, doubtful] of maybeKnown) await this.#match(doubtful, code);
    if (this.counts.imported > LIMITS.rows)
      refuse(`The file names more than ${quantity(LIMITS.rows)} cards. Split it into smaller files.`);
  }

  /** A hash of the low bits, so a wrong yes is possible. That costs only a look-up, and a wrong no cannot happen. */
  #mayHaveSeen(code: Code, card: bigint): boolean {
    const bit = (Number(card & 0xffffffn) + code.id * 1_000_003) % SEEN_BITS;
    const byte = this.#seen[bit >> 3] ?? 0;
    this.#seen[bit >> 3] = byte | (1 << (bit & 7));
    return byte === this.#seen[bit >> 3];
  }

  #isOnShelf({ format, fields }: ImportedCard, { code }: Shelf): boolean {
    return (
      code.format === format.id && code.facility === (fields.facility ?? null) && this.#extraOf(format).length === 0
    );
  }

  #extraOf(format: Format): FieldName[] {
    return remembered(this.#extraFields, format, () => extraFieldsOf(format));
  }

  #shelfKey({ format, fields }: ImportedCard): string {
    let key = `${format.id} ${fields.facility}`;
    for (const name of this.#extraOf(format)) key += ` ${fields[name]}`;
    return key;
  }

  /** A file that does not give a code's other fields means the code that the site already has. */
  async #addShelf(key: string, { format, fields }: ImportedCard): Promise<Shelf> {
    const given = this.#extraOf(format).filter((name) => fields[name] !== undefined);
    const wanted = {
      siteId: this.#batch.site_id,
      format: format.id,
      facility: fields.facility ?? null,
      extra: Object.fromEntries(given.map((name) => [name, fields[name]])),
    };
    const codes = [...this.#codes, ...[...this.shelves.values()].map((shelf) => shelf.code)];
    const sibling =
      given.length === 0 ? codes.find((code) => code.siteId === wanted.siteId && sameNumbers(code, wanted)) : undefined;
    const code = findCode(codes, wanted) ?? sibling ?? (await insertCode(this.#db, wanted));
    const shelf = [...this.shelves.values()].find((other) => other.code === code) ?? {
      code,
      rows: 0,
    };
    this.shelves.set(key, shelf);
    return shelf;
  }

  #add(row: ImportedCard, code: Code): number {
    const id = this.#batch.first_card_id + this.counts.imported++;
    const number = row.fields.card;
    // Rows of one batch come together, and can share one string.
    const previous = this.#sourceBatches.at(-1);
    this.#sourceBatches.push(row.sourceBatch === previous ? previous : row.sourceBatch);
    this.#unsaved.push({
      id,
      batch_id: this.#batch.id,
      code_id: code.id,
      number,
      frame: frameKey(
        encode(row.format, this.#extraOf(row.format).length > 0 ? { ...code.extra, ...row.fields } : row.fields),
      ),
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

  async #match(rows: readonly ImportedCard[], code: Code): Promise<void> {
    const cards = await cardsByNumber(this.#db, [code.id], unique(rows.map((row) => row.fields.card)));
    const byNumber: Map<bigint, Candidate[]> = Map.groupBy(cards, (card) => card.card);
    const patches = new Map<number, CardPatch>();
    for (const row of rows) {
      const candidates = remembered(byNumber, row.fields.card, (): Candidate[] => []);
      const possible = candidates.filter(
        ({ id }) => (this.#sourceBatches[id - this.#batch.first_card_id] || row.sourceBatch) === row.sourceBatch,
      );
      const same = possible.find((card) => compareRow(row, card) === 'same');
      const untold = same ? undefined : possible.find((card) => compareRow(row, card) === 'untold');
      if (untold) this.counts.untold++;
      const card = same ?? (this.#untoldAreTwins ? undefined : untold);
      if (!card) {
        candidates.push({
          id: this.#add(row, code),
          holder: row.holder?.name ?? null,
          employeeId: row.holder?.employeeId || null,
          printed: row.printed,
          orderNumber: row.order,
          state: stateOnImport(row),
        });
        continue;
      }
      const patch = this.#fillIn(card, row);
      if (Object.keys(patch).length === 0) this.counts.unchanged++;
      else {
        this.counts.updated++;
        patches.set(card.id, { ...patches.get(card.id), ...patch });
      }
    }
    await this.#save();
    await this.#update(patches);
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

  async #update(patches: Map<number, CardPatch>): Promise<void> {
    const { id: batch_id, first_card_id } = this.#batch;
    const earlier = await cardRowsById(
      this.#db,
      [...patches.keys()].filter((id) => id < first_card_id),
    );
    await saveImportUpdates(
      this.#db,
      earlier.map(({ id, state, holder_id, printed, order_number, revision }) => ({
        batch_id,
        card_id: id,
        state,
        holder_id,
        printed,
        order_number,
        revision_before: revision,
        revision: (revision ?? 0) + 1,
      })),
    );
    // A card that this same import added has not "changed since".
    await changeCards(
      this.#db,
      [...patches].map(([id, patch]) => [id, id < first_card_id ? patch : { ...patch, revision: null }]),
    );
  }
}
