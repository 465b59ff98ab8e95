import { sum } from '#core/collections';
import { CONFLICT_TITLES, type Conflict } from '#core/conflicts/conflicts';
import { labelOf } from '#core/notations/reading';
import type { Report } from '#core/report';
import { counted, quantity, today } from '#core/text';
import type { Context, Handlers } from '../runtime/context.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { conflictCards, listConflicts } from './conflict-list.ts';

const findingOf = ({ kind, headline, explanation, reason, warning }: Conflict): string[] => [
  CONFLICT_TITLES[kind],
  headline,
  explanation,
  reason ? `Acknowledged: ${reason}` : warning ? 'Warning' : 'Open',
];

function reportOn(conflicts: readonly Conflict[], operator: string): Report {
  const open = conflicts.filter((conflict) => conflict.status === 'open' && !conflict.warning);
  return {
    title: 'Conflict report',
    subtitle: `Made by ${operator} on ${today()}`,
    facts: [
      ['Open conflicts', quantity(open.length)],
      ['Still colliding', counted(sum(open.map(({ unsettled }) => unsettled)), 'number')],
    ],
    tables: [
      {
        heading: 'Findings',
        columns: [
          ['Kind', 2],
          ['Cards', 3],
          ['Why they collide', 6],
          ['Status', 2],
        ],
        rows: conflicts.map(findingOf),
      },
    ],
  };
}

/** A row for each card, or one for a warning, which has no cards. */
async function* sheetPages(conflicts: readonly Conflict[], { db, progress }: Context): AsyncGenerator<string[][]> {
  for (const [index, conflict] of conflicts.entries()) {
    const finding = findingOf(conflict);
    const cards = conflict.warning ? [] : (await conflictCards(db, conflict.key, 0, conflict.count)).flat();
    yield cards.length === 0
      ? [finding]
      : cards.map((card) => [
          ...finding,
          card.format,
          labelOf(card),
          card.site,
          card.holder ?? '',
          card.destroyed ? 'destroyed' : card.state,
        ]);
    await progress(index, conflicts.length);
  }
}

export const reportHandlers: Handlers<'conflicts.report'> = {
  async 'conflicts.report'({ type }, context) {
    const conflicts = (await listConflicts(context.db)).filter((conflict) => conflict.status !== 'settled');
    if (type === 'pdf') return deliverReport(context, 'conflicts.pdf', reportOn(conflicts, context.actor.operator));
    const { writeTable } = await import('#main/tables/write-table');
    const headings = ['Kind', 'Finding', 'Why they collide', 'Status', 'Format', 'Card', 'Site', 'Holder', 'State'];
    const pages = sheetPages(conflicts, context);
    return context.deliver('conflicts.xlsx', (sink) => writeTable({ type, headings, pages }, sink));
  },
};
