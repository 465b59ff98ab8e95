import { chunked, unique } from '#core/collections';
import type { Selection } from '#core/contract/print';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { EXAMPLE_CARD } from '#core/notations/example';
import type { Subject } from '#core/print/fields';
import { holds, parseRange } from '#core/ranges';
import { quoted, today } from '#core/text';
import { pagesOfCards } from '#db/queries/cards';
import { holdersById } from '#db/queries/holders';
import type { Db } from '#db/schema';
import { cardMap, getActiveBatch, loadDirectory } from '../lookups/directory.ts';

export interface CardSubject extends Subject {
  card: Card;
}

const CARDS_PER_PAGE = 500;

function chooser(only: string | undefined): (card: Card) => boolean {
  const parts = (only ?? '')
    .split(/[,;]/)
    .map((part) => part.trim())
    .filter(Boolean);
  const ranges = parts.map(
    (part) =>
      parseRange(part) ?? refuse(`${quoted(part)} is not a number or a range. Write the cards as in 3001, 3005-3010.`),
  );
  return (card) =>
    ranges.length === 0 ||
    ranges.some((range) => holds(range, /^\d+$/.test(card.printed ?? '') ? BigInt(card.printed ?? '') : card.card));
}

/** In the order in which they were chosen. */
async function* pagesOfChosen(db: Db, cardIds: readonly number[]): AsyncGenerator<Card[]> {
  for (const ids of chunked(unique(cardIds), CARDS_PER_PAGE)) {
    const cards = await cardMap(db, ids);
    yield ids.map(
      (id) => cards.get(id) ?? refuse('One of these cards is no longer in the registry. Choose them again.'),
    );
  }
}

async function cardsOf(
  db: Db,
  { batchId, cardIds }: Selection,
): Promise<{ pages: AsyncIterable<Card[]>; total: number }> {
  if (cardIds && batchId === undefined) return { pages: pagesOfChosen(db, cardIds), total: cardIds.length };
  if (cardIds || batchId === undefined) refuse('Choose either a batch or some cards to print.');
  const batch = await getActiveBatch(db, batchId);
  return { pages: pagesOfCards(db, { batch }), total: batch.count };
}

/** Each chosen card with all that a layout can show of it. `total` is at least their number. */
export async function subjectsOf(
  db: Db,
  selection: Selection,
): Promise<{ pages: AsyncIterable<CardSubject[]>; total: number }> {
  const { pages, total } = await cardsOf(db, selection);
  const [directory, isChosen, date] = [await loadDirectory(db), chooser(selection.only), today()];
  async function* described(): AsyncGenerator<CardSubject[]> {
    for await (const page of pages) {
      const cards = page.filter(isChosen);
      const holders = await holdersById(db, unique(cards.flatMap(({ holderId }) => holderId ?? [])));
      const people = new Map(holders.map((person) => [person.id, person]));
      yield cards.map((card) => ({
        card,
        person: people.get(card.holderId ?? 0),
        date,
        format: directory.format(card.format),
      }));
    }
  }
  return { pages: described(), total };
}

export function inventedSubject(): Subject {
  const { format, fields, frame } = EXAMPLE_CARD;
  return {
    format,
    date: today(),
    person: { title: 'Site Engineer', department: 'Facilities', email: 'sample@example.com' },
    card: {
      ...fields,
      frame,
      printed: String(fields.card),
      site: 'Sample site',
      siteId: 1,
      batchId: 1,
      holderId: null,
      holder: 'Sample Holder',
      employeeId: 'E1001',
      dueOn: `${today().slice(0, 4)}-12-31`,
    },
  };
}
