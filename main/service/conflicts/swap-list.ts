import { present, unique } from '#core/collections';
import { refuse } from '#core/failure';
import type { Card } from '#core/model';
import { cardLabel, labelOf } from '#core/notations/reading';
import { rangeText, runsOf, sizeOf } from '#core/ranges';
import type { Report } from '#core/report';
import { capitalised, counted, quantity, today } from '#core/text';
import { updateBatch } from '#db/queries/batches';
import { swapsOfConflict } from '#db/queries/swaps';
import type { Handlers } from '../runtime/context.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { getConflict } from './planning.ts';
import { swapsFrom, waitingIn } from './swapping.ts';

const onItsFace = (card: Card): string =>
  labelOf(card) + (card.printed && card.printed !== String(card.card) ? `, printed ${card.printed}` : '');

function spareRuns(spares: readonly Card[]): string[][] {
  return [...Map.groupBy(spares, (card) => `${card.batchId} ${card.codeId}`).values()].flatMap((cards) => {
    const { site, batchId, facility } = present(cards[0]);
    return runsOf(cards.map(({ card }) => card)).map((run) => [
      site,
      String(batchId),
      cardLabel(facility, rangeText(run)),
      quantity(sizeOf(run)),
      '',
    ]);
  });
}

export const swapListHandlers: Handlers<'plans.swapList'> = {
  async 'plans.swapList'({ key }, context) {
    const { db } = context;
    const [conflict, rows] = [await getConflict(db, key), await swapsOfConflict(db, key)];
    if (rows.length === 0) refuse('This conflict has no plan yet. Choose which side keeps the numbers first.');
    const people = await swapsFrom(db, waitingIn(rows, 'people'));
    const [spares, astray] = [
      await swapsFrom(db, waitingIn(rows, 'spares')),
      await swapsFrom(db, waitingIn(rows, 'astray')),
    ];
    people.sort((left, right) => (left.old.holder ?? '').localeCompare(right.old.holder ?? ''));
    const report: Report = {
      title: 'Swap list',
      subtitle: `Made by ${context.actor.operator} on ${today()}. ${conflict.explanation}`,
      facts: [
        ['People to swap', counted(people.length, 'person', 'people')],
        ['Spares to destroy', counted(spares.length, 'card')],
      ],
      tables: [
        {
          heading: 'Take the old card, and give the new one',
          columns: [
            ['Holder', 5],
            ['Site', 3.5],
            ['Old card', 3],
            ['New card', 3],
            ['Date and signature', 6],
          ],
          rows: people.map(({ old, next }) => [
            [old.holder, old.employeeId].filter(Boolean).join(', '),
            old.site,
            onItsFace(old),
            next ? onItsFace(next) : 'The next spare',
            '',
          ]),
          roomy: true,
        },
        {
          heading: 'Spares to destroy',
          columns: [
            ['Site', 5],
            ['Batch', 2],
            ['Cards', 5],
            ['How many', 2.5],
            ['Destroyed by', 6],
          ],
          rows: spareRuns(spares.map(({ old }) => old)),
        },
        {
          heading: 'Still out there: replace their twins if these do not turn up',
          columns: [
            ['Holder', 5],
            ['Site', 4],
            ['Card', 4],
            ['State', 3],
          ],
          rows: astray.map(({ old }) => [old.holder ?? '', old.site, onItsFace(old), capitalised(old.state)]),
        },
      ].filter((table) => table.rows.length > 0) as Report['tables'],
    };
    await context.write(async (change) => {
      for (const batchId of unique(people.flatMap(({ next }) => next?.batchId ?? []))) {
        await updateBatch(change.db, batchId, { disclosed: 1 });
        await change.record({ action: 'batch.printed', batchId, summary: `Printed the swap list of batch ${batchId}` });
      }
    });
    return deliverReport(context, 'swap-list.pdf', report);
  },
};
