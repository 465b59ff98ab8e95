import { isDead } from '#core/cards/states';
import { encode } from '#core/formats/codec';
import { frameKey, sameFrame } from '#core/formats/frame';
import type { ImportChoices } from '#core/lists/mapping';
import { compareRow } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Card, Code, Site } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { cardsByFrame, movedCards } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { movedFrom } from '../cards/moving.ts';
import type { FormerHolders } from './former-holders.ts';
import { withCorrectedNames } from './former-names.ts';

/** A site's doors may still list a card that was moved away. Adding it again would make it its own duplicate. */
export class MovedCards {
  /** Each that the file lists, as “42:1 to Depot”. */
  readonly listed: string[] = [];
  readonly saidToBeLost: string[] = [];
  /** Rows that give nothing to go on, so that the user is asked. */
  untold = 0;
  readonly #db: Db;
  readonly #site: Site;
  readonly #codes: readonly Code[];
  readonly #formerHolders: FormerHolders;
  readonly #choices: ImportChoices;

  constructor(db: Db, site: Site, codes: readonly Code[], formerHolders: FormerHolders, choices: ImportChoices) {
    this.#db = db;
    this.#site = site;
    this.#codes = codes.filter((code) => code.siteId !== site.id && code.cardCount > 0);
    this.#formerHolders = formerHolders;
    this.#choices = choices;
  }

  async leaveOut(rows: readonly ImportedCard[]): Promise<readonly ImportedCard[]> {
    if (this.#codes.length === 0) return rows;
    const inFile = new Set(rows.map(({ format, fields }) => `${format.id} ${fields.facility ?? null}`));
    const codeIds = this.#codes.flatMap(({ id, format, facility }) => (inFile.has(`${format} ${facility}`) ? id : []));
    const numbers = rows.map((row) => row.fields.card);
    const moved = await movedCards(this.#db, codeIds, numbers);
    if (moved.length === 0) return rows;

    const fromHere = new Set(
      (await movedCards(this.#db, codeIds, numbers, movedFrom(this.#site.name))).map(({ id }) => id),
    );
    const sharing = await cardsByFrame(
      this.#db,
      moved.map(({ frame }) => frame),
    );
    const stillHere = Map.groupBy(
      sharing.filter(({ siteId }) => siteId === this.#site.id),
      ({ frame }) => frameKey(frame),
    );
    const byNumber = Map.groupBy(moved, ({ card }) => card);
    const cardsOf = (row: ImportedCard): Card[] =>
      byNumber.get(row.fields.card)?.filter((card) => this.#hasFrameOf(card, row)) ?? [];
    const named = await withCorrectedNames(this.#db, rows, (row) => this.#formerHolders.othersOn(row, cardsOf(row)));
    return named.filter((row) => {
      const card = cardsOf(row)
        // A row that may be one of the site's own cards is not about the twin that left.
        .filter(({ frame }) => (stillHere.get(frameKey(frame)) ?? []).every((own) => compareRow(row, own) === 'twin'))
        .find((candidate) => this.#isRow(candidate, row, fromHere.has(candidate.id)));
      if (card) this.#note(card, row);
      return !card;
    });
  }

  #hasFrameOf(card: Card, { format, fields }: ImportedCard): boolean {
    const extra = this.#codes.find(({ id }) => id === card.codeId)?.extra;
    return card.format === format.id && sameFrame(card.frame, encode(format, { ...extra, ...fields }));
  }

  #isRow(card: Card, row: ImportedCard, isFromHere: boolean): boolean {
    const asTheDoorsHaveIt = this.#formerHolders.withFormerHolder(card);
    const likeness = [compareRow(row, card), asTheDoorsHaveIt && compareRow(row, asTheDoorsHaveIt)];
    if (likeness.includes('same')) return true;
    if (!likeness.includes('untold') || !(isFromHere || asTheDoorsHaveIt)) return false;
    this.untold++;
    return this.#choices.repeats !== 'another';
  }

  #note(card: Card, row: ImportedCard): void {
    this.listed.push(`${labelOf(card)} to ${card.site}`);
    if (row.status.state === 'lost' && !isDead(card.state)) this.saidToBeLost.push(`${labelOf(card)} at ${card.site}`);
  }
}
