import { sum, unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { Card } from '#core/model';
import { pagesOfCards } from '#db/queries/cards';
import { listTallies } from '#db/queries/tallies';
import { listTodos } from '#db/queries/todo';
import type { Db } from '#db/schema';
import { pagesOfIds, selectedIds } from '../cards/selection.ts';
import { getActiveBatch } from '../lookups/directory.ts';

/** The cards that an export holds. */
export interface ExportScope {
  total: number;
  batchIds: number[];
  codeIds: number[];
  pages(): AsyncIterable<Card[]>;
}

export async function exportScope(
  db: Db,
  { siteId, batchId, selection, toEnrol, preset, allStates }: CheckedInput<'files.export'>,
): Promise<ExportScope> {
  // A preset's file is for enrolling, so it holds only the cards that should open doors.
  const state = preset && !allStates ? 'issued' : undefined;
  const batch = batchId === undefined ? undefined : await getActiveBatch(db, batchId);
  const ids = toEnrol
    ? (await listTodos(db, 'enrol', siteId)).map((row) => row.card_id)
    : selection && (await selectedIds(db, selection));
  if (!ids) {
    const tallies = await listTallies(db, { siteId, batchId, state });
    return {
      total: sum(tallies.map((tally) => tally.count)),
      batchIds: unique(tallies.map((tally) => tally.batch_id)),
      codeIds: unique(tallies.map((tally) => tally.code_id)),
      pages: () => pagesOfCards(db, { siteId, batch, state }),
    };
  }
  const wanted: Pick<Card, 'id' | 'batchId' | 'codeId'>[] = [];
  for await (const cards of pagesOfIds(db, ids))
    for (const card of cards)
      if ((state ?? card.state) === card.state && (batchId ?? card.batchId) === card.batchId)
        wanted.push({ id: card.id, batchId: card.batchId, codeId: card.codeId });
  return {
    total: wanted.length,
    batchIds: unique(wanted.map((card) => card.batchId)),
    codeIds: unique(wanted.map((card) => card.codeId)),
    pages: () =>
      pagesOfIds(
        db,
        wanted.map(({ id }) => id),
      ),
  };
}
