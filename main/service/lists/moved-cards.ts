import { isDead } from '#core/cards/states';
import { encode } from '#core/formats/codec';
import { sameFrame } from '#core/formats/frame';
import { compareRow } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Card, Code } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { movedCards } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { FormerHolders } from './former-holders.ts';
import { withCorrectedNames } from './former-names.ts';

/** A site's doors may still list a card that was moved away. Adding it again would make it its own duplicate. */
export class MovedCards {
  /** Each that the file lists, as “42:1 to Depot”. */
  readonly listed: string[] = [];
  readonly saidToBeLost: string[] = [];
  readonly #db: Db;
  readonly #codes: readonly Code[];
  readonly #formerHolders: FormerHolders;

  constructor(db: Db, siteId: number, codes: readonly Code[], formerHolders: FormerHolders) {
    this.#db = db;
    this.#formerHolders = formerHolders;
    this.#codes = codes.filter((code) => code.siteId !== siteId && code.cardCount > 0);
  }

  async leaveOut(rows: readonly ImportedCard[]): Promise<readonly ImportedCard[]> {
    if (this.#codes.length === 0) return rows;
    const inFile = new Set(rows.map(({ format, fields }) => `${format.id} ${fields.facility ?? null}`));
    const codeIds = this.#codes.flatMap(({ id, format, facility }) => (inFile.has(`${format} ${facility}`) ? id : []));
    const moved = await movedCards(
      this.#db,
      codeIds,
      rows.map((row) => row.fields.card),
    );
    if (moved.length === 0) return rows;
    const byNumber = Map.groupBy(moved, ({ card }) => card);
    const named = await withCorrectedNames(this.#db, rows, (row) =>
      this.#formerHolders.othersOn(row, byNumber.get(row.fields.card) ?? []),
    );
    return named.filter((row) => {
      const card = byNumber.get(row.fields.card)?.find((candidate) => this.#isRow(candidate, row));
      if (!card) return true;
      this.listed.push(`${labelOf(card)} to ${card.site}`);
      if (row.status.state === 'lost' && !isDead(card.state))
        this.saidToBeLost.push(`${labelOf(card)} at ${card.site}`);
      return false;
    });
  }

  #isRow(card: Card, row: ImportedCard): boolean {
    const extra = this.#codes.find(({ id }) => id === card.codeId)?.extra;
    if (card.format !== row.format.id || !sameFrame(card.frame, encode(row.format, { ...extra, ...row.fields })))
      return false;
    const asTheDoorsHaveIt = this.#formerHolders.withFormerHolder(card);
    return (
      compareRow(row, card) === 'same' || (asTheDoorsHaveIt !== null && compareRow(row, asTheDoorsHaveIt) !== 'twin')
    );
  }
}
