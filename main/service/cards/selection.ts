import type { z } from 'zod';
import { chunked, unique } from '#core/collections';
import { MOST_CARDS_SELECTED, type selection } from '#core/contract/cards';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { counted, quantity } from '#core/text';
import { cardIdsFitting } from '#db/queries/card-lists';
import { cardsInOrder } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { getBatch } from '../lookups/directory.ts';

export type Selected = z.output<typeof selection>;

export function assertAsShown(found: number, expected: number | undefined): void {
  if (expected !== undefined && found !== expected)
    refuse(
      `This is now ${counted(found, 'card')}, not ${quantity(expected)}, so nothing was changed. Look at the list again.`,
    );
}

export async function selectedIds(db: Db, selected: Selected, expected?: number): Promise<number[]> {
  let ids: number[];
  if ('ids' in selected) ids = unique(selected.ids);
  else {
    const { batchId, ...filter } = selected.filter;
    const batch = batchId === undefined ? undefined : await getBatch(db, batchId);
    const except = new Set(selected.except);
    const fitting = await cardIdsFitting(db, { ...filter, batch }, MOST_CARDS_SELECTED + except.size + 1);
    ids = fitting.filter((id) => !except.has(id));
  }
  if (ids.length > MOST_CARDS_SELECTED)
    refuse(`That is more than ${quantity(MOST_CARDS_SELECTED)} cards. Narrow it to a site, a batch or a state.`);
  assertAsShown(ids.length, expected);
  return ids;
}

export async function* pagesOfIds(db: Db, ids: readonly number[]): AsyncGenerator<Card[]> {
  for (const chunk of chunked(ids, 2000)) {
    const cards = await cardsInOrder(db, chunk);
    if (cards.length < chunk.length)
      refuse('Some of these cards are no longer in the registry: their batch was cancelled. Look at the list again.');
    yield cards;
  }
}
