import type { FileReading } from '#core/contract/lists';
import { sameHolder } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import type { Card } from '#core/model';
import { counted } from '#core/text';
import { cardsById } from '#db/queries/cards';
import { listTodos, todosOfCards, type TodoRow } from '#db/queries/todo';
import type { Db } from '#db/schema';
import type { Change } from '../runtime/context.ts';
import { tickOff } from './todo.ts';

/** Works out which of a site's to-do items an export of its access system shows to be done. */
export class DoorProof {
  readonly #enrolments: Map<number, TodoRow>;
  readonly #removals: TodoRow[];
  readonly #enrolled = new Set<TodoRow>();
  readonly #live = new Set<number>();
  /** Card numbers that are live under a code that is unknown here, which may be one of ours misread. */
  readonly #strangeNumbers = new Set<bigint>();
  readonly #inUse = { present: 0, absent: 0 };

  private constructor(enrolments: TodoRow[], removals: TodoRow[]) {
    this.#enrolments = new Map(enrolments.map((row) => [row.card_id, row]));
    this.#removals = removals;
  }

  static async open(db: Db, siteId: number): Promise<DoorProof> {
    return new DoorProof(await listTodos(db, 'enrol', siteId), await listTodos(db, 'remove', siteId));
  }

  /** `cards` are those with the frame of a row that opens doors. */
  sawLive(row: ImportedCard, cards: readonly Card[]): void {
    if (cards.length === 0) this.#strangeNumbers.add(row.fields.card);
    for (const card of cards) {
      this.#live.add(card.id);
      const item = this.#enrolments.get(card.id);
      // A card that was somebody else's may be there under their name, with their rights.
      if (item && (sameHolder(row, card) ?? item.former_id === null)) this.#enrolled.add(item);
    }
  }

  isLive = (card: Card): boolean => this.#live.has(card.id);

  /** For each card that is issued at the site, once the whole file is read. */
  expect(card: Card): void {
    if (this.isLive(card)) this.#inUse.present++;
    else if (!this.#enrolments.has(card.id)) this.#inUse.absent++;
  }

  /** A card's absence proves something only if the file is the whole list, wholly understood. Says so in `reading` if not. */
  async proved(db: Db, reading: FileReading, hasMoreSheets: boolean): Promise<TodoRow[]> {
    const unseen = this.#removals.filter((row) => !this.#live.has(row.card_id));
    const cards = await cardsById(
      db,
      unseen.map((row) => row.card_id),
    );
    const gone = new Set(cards.filter(({ card }) => !this.#strangeNumbers.has(card)).map(({ id }) => id));
    const doubt =
      reading.rejectedCount + reading.doubtful.length > 0 || hasMoreSheets
        ? 'part of it was not read'
        : this.#inUse.absent > this.#inUse.present && 'it lacks most of the site’s cards';
    if (doubt && gone.size > 0)
      reading.warnings.push(
        `The file does not prove that ${counted(gone.size, 'card is', 'cards are')} removed, because ${doubt}.`,
      );
    return [...this.#enrolled, ...(doubt ? [] : unseen.filter((row) => gone.has(row.card_id)))];
  }
}

/** Leaves any item that another desk has changed while the file was being read. */
export async function tickProved(change: Change, rows: readonly TodoRow[]): Promise<void> {
  const keyOf = ({ kind, site_id, card_id, holder_id }: TodoRow): string => [kind, site_id, card_id, holder_id].join();
  const still = new Set(
    (
      await todosOfCards(
        change.db,
        rows.map((row) => row.card_id),
      )
    ).map(keyOf),
  );
  await tickOff(
    change,
    rows.filter((row) => still.has(keyOf(row))),
    'as the access system’s export shows',
  );
}
