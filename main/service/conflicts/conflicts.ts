import { refuse } from '#core/failure';
import { labelOf } from '#core/notations/reading';
import { CONFLICT_TITLES } from '#core/conflicts/conflicts';
import type { Report } from '#core/report';
import { counted, quantity, today } from '#core/text';
import { setAcknowledgement } from '#db/queries/conflicts';
import type { Handlers, Topic } from '../runtime/context.ts';
import { COLLECTED, destroyCards } from '../cards/card-states.ts';
import { conflictCards, GONE, listConflicts } from './conflict-list.ts';

export const conflictHandlers: Handlers<Topic<'conflicts'>> = {
  async 'conflicts.list'({ settled, from, limit = Infinity }, { db }) {
    const conflicts = (await listConflicts(db)).filter((conflict) => settled || conflict.status !== 'settled');
    return { conflicts: conflicts.slice(from, from + limit), total: conflicts.length };
  },

  'conflicts.cards': ({ key, from, limit }, { db }) => conflictCards(db, key, from, limit),

  'conflicts.acknowledge': ({ key, reason }, context) =>
    context.write(async ({ db, record }) => {
      const conflict = (await listConflicts(db)).find((candidate) => candidate.key === key) ?? refuse(GONE);
      await setAcknowledgement(db, key, reason);
      await record({
        action: reason ? 'conflict.acknowledged' : 'conflict.reopened',
        summary: `${reason ? 'Acknowledged' : 'Reopened'} a conflict of kind ${conflict.kind}`,
        note: `${conflict.headline}. ${reason ?? ''}`.trim(),
      });
    }),

  'conflicts.destroySide': ({ key, side }, context) =>
    context.write(async (change) => {
      const [conflict = refuse(GONE)] = await listConflicts(change.db, [key]);
      const cards = (await conflictCards(change.db, key, 0, conflict.count))
        .flatMap((group) => group[side] ?? [])
        .filter((card) => !card.destroyed);
      await destroyCards(change, cards, COLLECTED);
      return { destroyed: cards.length };
    }),

  async 'conflicts.report'({ type }, context) {
    const conflicts = (await listConflicts(context.db)).filter((conflict) => conflict.status !== 'settled');
    const rows = conflicts.map((conflict) => [
      CONFLICT_TITLES[conflict.kind],
      conflict.headline,
      conflict.explanation,
      conflict.reason ? `Acknowledged: ${conflict.reason}` : conflict.warning ? 'Warning' : 'Open',
    ]);
    if (type === 'pdf') {
      const open = conflicts.filter((conflict) => conflict.status === 'open' && !conflict.warning);
      const report: Report = {
        title: 'Conflict report',
        subtitle: `Made by ${context.actor.operator} on ${today()}`,
        facts: [
          ['Open conflicts', quantity(open.length)],
          [
            'Still colliding',
            counted(
              open.reduce((total, conflict) => total + conflict.unsettled, 0),
              'number',
            ),
          ],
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
            rows,
          },
        ],
      };
      const { writeReport } = await import('#main/pdf/report');
      return context.deliver('conflicts.pdf', (sink) => writeReport(report, sink, () => context.progress(0, 0)));
    }
    async function* pages(): AsyncGenerator<string[][]> {
      for (const [index, conflict] of conflicts.entries()) {
        const finding = rows[index] ?? [];
        const cards = conflict.warning ? [] : (await conflictCards(context.db, conflict.key, 0, conflict.count)).flat();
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
        await context.progress(index, conflicts.length);
      }
    }
    const { writeTable } = await import('#main/tables/write-table');
    const headings = ['Kind', 'Finding', 'Why they collide', 'Status', 'Format', 'Card', 'Site', 'Holder', 'State'];
    return context.deliver('conflicts.xlsx', (sink) => writeTable({ type, headings, pages: pages() }, sink));
  },
};
