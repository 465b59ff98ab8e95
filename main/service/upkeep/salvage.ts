import { sum } from '#core/collections';
import { Failure } from '#core/failure';
import { span } from '#core/formats/format';
import { frameKey } from '#core/formats/frame';
import { sizeOf } from '#core/ranges';
import { insertHolds, releaseHolds, updateBatch, type BatchRow } from '#db/queries/batches';
import { insertCards, type CardRow } from '#db/queries/card-changes';
import { cardRowsById } from '#db/queries/cards';
import { ROWS_PER_STATEMENT } from '#db/queries/rows';
import { listTallies } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import type { Directory } from '../lookups/directory.ts';
import { frameMaker } from '../lookups/frames.ts';

export function ifDamaged<T>(fallback: T): (error: unknown) => T {
  return (error) => {
    if (error instanceof Failure && error.code === 'damaged') return fallback;
    throw error;
  };
}

function* idPages({ first_card_id: first, count }: BatchRow): Generator<number[]> {
  for (let done = 0; done < count; done += ROWS_PER_STATEMENT)
    yield span(first + done, first + Math.min(count, done + ROWS_PER_STATEMENT) - 1);
}

/** One bad page costs only the cards on it. */
export async function* readableCards(db: Db, batch: BatchRow): AsyncGenerator<CardRow[]> {
  for (const ids of idPages(batch)) {
    const page = await cardRowsById(db, ids).catch(ifDamaged(null));
    const singly: CardRow[] = [];
    for (const id of page ? [] : ids) singly.push(...(await cardRowsById(db, [id]).catch(ifDamaged([]))));
    yield page ?? singly;
  }
}

/**
 * Keeps the numbers of cards that neither registry still has. In an unbroken batch a card's place gives its number,
 * and it comes back unconfirmed, since it may be on a card. Otherwise the batch's whole range is held.
 */
export async function accountForLostCards(db: Db, batch: BatchRow, directory: Directory): Promise<void> {
  const lost = batch.count - sum((await listTallies(db, { batchId: batch.id })).map((tally) => tally.count));
  if (lost <= 0) return;
  const { id: batch_id, code_id } = batch;
  if (code_id === null || batch.random || sizeOf(batch) !== BigInt(batch.count)) {
    await updateBatch(db, batch_id, { lost_cards: lost });
    await releaseHolds(db, batch_id);
    if (code_id !== null) await insertHolds(db, batch_id, code_id, [batch]);
    return;
  }
  const frameOf = frameMaker(directory.code(code_id), directory);
  for (const ids of idPages(batch)) {
    const kept = new Set((await cardRowsById(db, ids)).map((card) => card.id));
    const cards = ids
      .filter((id) => !kept.has(id))
      .map((id) => ({ id, batch_id, code_id, number: batch.first + BigInt(id - batch.first_card_id) }));
    await insertCards(
      db,
      cards.map((card) => ({ ...card, frame: frameKey(frameOf(card.number)), state: 'unconfirmed' })),
    );
  }
}
