import { chunked } from '#core/collections';
import type { BatchRow } from '#db/queries/batches';
import { insertCards, type NewCard } from '#db/queries/card-changes';
import type { Db } from '#db/schema';
import type { Context } from '../runtime/context.ts';

export async function addCards(
  db: Db,
  context: Context,
  batch: BatchRow,
  numbers: Iterable<bigint>,
  cardFor: (id: number, number: bigint) => NewCard,
): Promise<void> {
  let id = batch.first_card_id;
  for (const chunk of chunked(numbers, 5000)) {
    await insertCards(
      db,
      chunk.map((number) => cardFor(id++, number)),
    );
    await context.progress(id - batch.first_card_id, batch.count);
  }
}
