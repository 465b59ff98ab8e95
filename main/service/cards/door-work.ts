import type { StoredTodoKind } from '#core/cards/todo';
import { frameKey } from '#core/formats/frame';
import type { Card } from '#core/model';
import { today } from '#core/text';
import { listBatches } from '#db/queries/batches';
import type { CardPatch } from '#db/queries/card-changes';
import { cardsByFrame } from '#db/queries/cards';
import { saveTodos, todosOfCards, type TodoRow } from '#db/queries/todo';
import type { Db } from '#db/schema';

interface Patched {
  card: Card;
  patch: CardPatch;
}

export const todoFor = (kind: StoredTodoKind, card: Card, more: Partial<TodoRow> = {}): TodoRow => ({
  kind,
  site_id: card.siteId,
  card_id: card.id,
  holder_id: card.holderId,
  former_id: null,
  since: today(),
  ...more,
});

/** A card that is given again before it was removed may still carry its last holder's rights. */
async function enrolments(db: Db, given: readonly Patched[]): Promise<TodoRow[]> {
  const pending = Map.groupBy(
    await todosOfCards(
      db,
      given.map(({ card }) => card.id),
    ),
    (row) => row.card_id,
  );
  return given.map(({ card, patch }) => {
    const holder_id = patch.holder_id ?? card.holderId;
    const removal = pending.get(card.id)?.find((row) => row.kind === 'remove' && row.site_id === card.siteId);
    return todoFor('enrol', card, {
      holder_id,
      former_id: removal && removal.holder_id !== holder_id ? removal.holder_id : null,
    });
  });
}

/** A spare that was made here was never enrolled. Of one that came from a list, that is not known. */
async function sparesThatMayOpenDoors(db: Db, changes: readonly Patched[]): Promise<Card[]> {
  const astray = changes.filter(
    ({ card, patch }) =>
      card.state === 'ready' && (patch.state === 'lost' || patch.state === 'revoked') && !patch.destroyed,
  );
  if (astray.length === 0) return [];
  const ours = new Set((await listBatches(db, { origin: 'allocated' })).map(({ id }) => id));
  return astray.map(({ card }) => card).filter((card) => !ours.has(card.batchId));
}

/** Removing a number that a twin still uses at the same site would lock its holder out, so the twin is enrolled anew. */
export async function removals(db: Db, cards: readonly Card[]): Promise<TodoRow[]> {
  const placeOf = (card: Card): string => `${card.siteId} ${frameKey(card.frame)}`;
  const sharing = await cardsByFrame(
    db,
    cards.map((card) => card.frame),
  );
  const inUse = new Map(sharing.filter((card) => card.state === 'issued').map((card) => [placeOf(card), card]));
  return cards.flatMap((card) => {
    const twin = inUse.get(placeOf(card));
    if (!twin) return todoFor('remove', card);
    return card.holderId && card.holderId !== twin.holderId ? todoFor('enrol', twin, { former_id: card.holderId }) : [];
  });
}

/** Lists what the changes leave to do at the doors. An enrolment that was never ticked may still have been made. */
export async function notingDoorWork(db: Db, changes: readonly Patched[], change: () => Promise<void>): Promise<void> {
  const withdrawn = changes.filter(
    ({ card, patch }) => card.state === 'issued' && patch.state && patch.state !== 'issued',
  );
  const toEnrol = await enrolments(
    db,
    changes.filter(({ patch }) => patch.state === 'issued'),
  );
  await change();
  await saveTodos(db, [
    ...toEnrol,
    ...(await removals(db, [...withdrawn.map(({ card }) => card), ...(await sparesThatMayOpenDoors(db, changes))])),
    ...withdrawn.flatMap(({ card, patch }) =>
      patch.state === 'revoked' && !patch.destroyed ? todoFor('collect', card) : [],
    ),
  ]);
}
