import { eventsOfCards } from '#db/queries/custody';
import type { Db } from '#db/schema';

const START = 'Handed on, according to';
const endingALoan = (batchId: number): string => `${START} import ${batchId}, which ended a loan until `;

/** A loan does not pass to the next holder. The history keeps its last day, in case the import is undone. */
export const handOnSummary = (batchId: number, dueOn: string | null | undefined): string =>
  dueOn ? endingALoan(batchId) + dueOn : `${START} an import`;

/** The last day of each loan of these cards that an import ended. */
export async function loansEndedBy(db: Db, batchId: number, cardIds: readonly number[]): Promise<Map<number, string>> {
  const start = endingALoan(batchId);
  const events = await eventsOfCards(db, cardIds, start);
  return new Map(events.map(({ cardId, summary }) => [cardId, summary.slice(start.length, summary.indexOf(':'))]));
}
