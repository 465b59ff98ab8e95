import { sameHolder, type Known } from '#core/lists/matching';
import type { ImportedCard } from '#core/lists/rows';
import { isDead } from '#core/cards/states';
import { unique } from '#core/collections';
import { ERASED_NAME, type Person } from '#core/model';
import { holdersById } from '#db/queries/holders';
import { listTodos } from '#db/queries/todo';
import type { Db } from '#db/schema';

/** Who last had each card that came back to the desk, for as long as the site's doors have not been told. */
export class FormerHolders {
  readonly #byCard: Map<number, Person | undefined>;

  private constructor(byCard: Map<number, Person | undefined>) {
    this.#byCard = byCard;
  }

  static async at(db: Db, siteId: number): Promise<FormerHolders> {
    const pending = [
      ...(await listTodos(db, 'remove', siteId)).map((item) => [item.card_id, item.holder_id ?? 0] as const),
      ...(await listTodos(db, 'enrol', siteId)).map((item) => [item.card_id, item.former_id ?? 0] as const),
    ];
    const people = await holdersById(db, unique(pending.map(([, personId]) => personId)));
    const byId = new Map(people.map((person) => [person.id, person]));
    return new FormerHolders(new Map(pending.map(([cardId, personId]) => [cardId, byId.get(personId)])));
  }

  /** The card as the site's doors may still have it. Null if nothing is to be done about it there. */
  withFormerHolder(card: Known & { id: number }): Known | null {
    const former = this.#byCard.get(card.id);
    return former ? { ...card, holder: former.name || ERASED_NAME, employeeId: former.employeeId } : null;
  }

  /** Those who have these cards or last had them, unless the row names a present holder. */
  othersOn(row: ImportedCard, cards: readonly (Known & { id: number; holderId?: number | null })[]): number[] {
    if (!row.holder || cards.some((card) => sameHolder(row, card))) return [];
    return cards.flatMap((card) => [card.holderId ?? [], this.#byCard.get(card.id)?.id ?? []].flat());
  }

  /** Whether the row shows the card with the person who has given it back. Such a row is old news. */
  lagsBehind(row: ImportedCard, card: Known & { id: number }): boolean {
    const former = this.withFormerHolder(card);
    if (!former || !row.holder || isDead(card.state) || (row.status.state && isDead(row.status.state))) return false;
    const isFormer = sameHolder(row, former);
    return card.holder === null ? isFormer !== false : isFormer === true && !sameHolder(row, card);
  }
}
