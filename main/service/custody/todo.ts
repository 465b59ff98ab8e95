import { TODO_KINDS, type TodoItem, type TodoKind } from '#core/cards/todo';
import { chunked, sum, unique } from '#core/collections';
import { refuse } from '#core/failure';
import { ERASED_NAME } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { today } from '#core/text';
import { cardsById, cardsInOrder } from '#db/queries/cards';
import { holdersById } from '#db/queries/holders';
import { listTallies } from '#db/queries/tallies';
import {
  countTodos,
  deleteTodos,
  listTodos,
  overdueCardIds,
  todosOfCards,
  type TodoRow,
  type Window,
} from '#db/queries/todo';
import type { Db } from '#db/schema';
import { COLLECTED, destroyCards } from '../cards/card-states.ts';
import { assertAsShown } from '../cards/selection.ts';
import { usualCode } from '../cards/spares.ts';
import { cardMap, loadDirectory, type Directory } from '../lookups/directory.ts';
import { countByState } from '../lookups/progress.ts';
import type { Change, Handlers, Topic } from '../runtime/context.ts';

const BARE = { card: null, holder: null, former: null, since: null, stock: null };

async function lowStock(db: Db, directory: Directory, siteId?: number): Promise<TodoItem[]> {
  const items: TodoItem[] = [];
  for (const { id, name, leastStock } of directory.sites.values()) {
    if (!leastStock || (siteId ?? id) !== id) continue;
    const { ready = 0, allocated = 0 } = countByState(await listTallies(db, { siteId: id }));
    if (ready >= leastStock) continue;
    const stock = {
      ready,
      least: leastStock,
      coming: allocated,
      codeId: (await usualCode(db, directory, id))?.id ?? null,
    };
    items.push({ ...BARE, kind: 'low-stock', siteId: id, site: name, stock });
  }
  return items;
}

async function itemsOf(db: Db, rows: readonly TodoRow[], directory: Directory): Promise<TodoItem[]> {
  const cards = await cardMap(
    db,
    rows.map((row) => row.card_id),
  );
  const people = await holdersById(db, unique(rows.flatMap((row) => [row.holder_id ?? 0, row.former_id ?? 0])));
  const names = new Map<number | null, string>(people.map(({ id, name }) => [id, name || ERASED_NAME]));
  return rows.map((row) => ({
    kind: row.kind,
    siteId: row.site_id,
    site: directory.site(row.site_id).name,
    card: cards.get(row.card_id) ?? null,
    // An import may have handed the card on since.
    holder: (row.kind === 'enrol' ? cards.get(row.card_id)?.holder : names.get(row.holder_id)) ?? null,
    former: names.get(row.former_id) ?? null,
    since: row.since,
    stock: null,
  }));
}

/** `how` finishes the sentence in each card's history. */
export async function tickOff({ db, record }: Change, rows: readonly TodoRow[], how: string): Promise<void> {
  const { site } = await loadDirectory(db);
  for (const chunk of chunked(rows, 2000)) {
    const cards = new Map(
      (
        await cardsById(
          db,
          chunk.map((row) => row.card_id),
        )
      ).map((card) => [card.id, `${card.format} ${labelOf(card)}`]),
    );
    await deleteTodos(db, chunk);
    await record(
      ...chunk.map(({ kind, card_id, holder_id, site_id }) => ({
        action: kind === 'enrol' ? 'doors.enrolled' : 'doors.removed',
        summary: `${kind === 'enrol' ? 'Enrolled at' : 'Removed from'} the doors, ${how}: ${cards.get(card_id)}`,
        cardId: card_id,
        holderId: holder_id,
        note: site(site_id).name,
      })),
    );
  }
}

export const todoHandlers: Handlers<Topic<'todo'>> = {
  async 'todo.list'({ siteId, kind: wanted, from, limit }, { db }) {
    const directory = await loadDirectory(db);
    const [low, overdue] = [await lowStock(db, directory, siteId), await overdueCardIds(db, today(), siteId)];
    const counts: Record<TodoKind, number> = {
      remove: await countTodos(db, 'remove', siteId),
      overdue: overdue.length,
      'low-stock': low.length,
      enrol: await countTodos(db, 'enrol', siteId),
      collect: await countTodos(db, 'collect', siteId),
    };
    async function page(kind: TodoKind, window: Window): Promise<TodoItem[]> {
      const end = window.from + window.limit;
      if (kind === 'low-stock') return low.slice(window.from, end);
      if (kind !== 'overdue') return itemsOf(db, await listTodos(db, kind, siteId, window), directory);
      const cards = await cardsInOrder(db, overdue.slice(window.from, end));
      return cards.map((card) => ({
        ...BARE,
        kind,
        card,
        siteId: card.siteId,
        site: card.site,
        holder: card.holder,
        since: card.dueOn,
      }));
    }
    const kinds = wanted ? [wanted] : TODO_KINDS;
    const items: TodoItem[] = [];
    for (const [index, kind] of kinds.entries()) {
      const skipped = Math.max(0, from - sum(kinds.slice(0, index).map((earlier) => counts[earlier])));
      if (items.length < limit && skipped < counts[kind])
        items.push(...(await page(kind, { from: skipped, limit: limit - items.length })));
    }
    return { items, counts };
  },

  'todo.tick': ({ kind, siteId, cardIds, expected }, context) =>
    context.write(async (change) => {
      const { db } = change;
      const rows = cardIds
        ? (await todosOfCards(db, unique(cardIds))).filter(
            (row) => row.kind === kind && (siteId ?? row.site_id) === row.site_id,
          )
        : await listTodos(db, kind, siteId);
      if (rows.length === 0) refuse('That is no longer on the list. Look at it again.');
      assertAsShown(rows.length, expected ?? (cardIds && siteId ? unique(cardIds).length : undefined));
      if (kind === 'collect')
        await destroyCards(
          change,
          await cardsById(
            db,
            rows.map((row) => row.card_id),
          ),
          COLLECTED,
        );
      else await tickOff(change, rows, 'on the operator’s word');
      return { ticked: rows.length };
    }),
};
