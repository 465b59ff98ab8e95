import type { CardState } from '#core/cards/states';
import { present, sum, unique } from '#core/collections';
import { CONFLICT_TITLES } from '#core/conflicts/conflicts';
import type { CheckedInput } from '#core/contract/contract';
import { refuse } from '#core/failure';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import { codeLabel, ERASED_NAME, type Card, type Site } from '#core/model';
import { labelOf } from '#core/notations/reading';
import type { Report, ReportTable } from '#core/report';
import { capitalised, counted, folded, localTime, quantity, today } from '#core/text';
import { cardsById, pagesOfCards } from '#db/queries/cards';
import { cardEventsAt, lastEventSaying, latestCardEvents } from '#db/queries/custody';
import { chainProblem, lastEvent } from '#db/queries/events';
import { holdersById } from '#db/queries/holders';
import { listTallies } from '#db/queries/tallies';
import { countTodos, listTodos } from '#db/queries/todo';
import type { Db } from '#db/schema';
import { listConflicts } from '../conflicts/conflict-list.ts';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import { countByState } from '../lookups/progress.ts';
import type { Context, Handlers } from '../runtime/context.ts';
import { deliverReport } from '../runtime/deliver-report.ts';
import { stocktakeOf } from './stocktake.ts';

type Request = CheckedInput<'stock.report'>;

/** The report is put together in memory. */
const MOST_ROWS = 200_000;

const HAPPENINGS: Record<string, string> = {
  'card.lost': 'Lost',
  'card.revoked': 'Revoked',
  'card.spoiled': 'Spoiled',
  'card.destroyed': 'Destroyed',
  'card.returned': 'Returned',
  'card.reinstated': 'Reinstated',
};

const dayOf = (at: string | undefined): string => (at ? localTime(at).slice(0, 10) : 'Not recorded');
const nameOf = (card: Card): string =>
  card.format === DEFAULT_FORMAT ? labelOf(card) : `${card.format} ${labelOf(card)}`;
const byHolder = (left: Card, right: Card): number =>
  folded(left.holder ?? '').localeCompare(folded(right.holder ?? ''));

async function cardsAt(db: Db, siteId: number, state: CardState, context: Context): Promise<Card[]> {
  const cards: Card[] = [];
  for await (const page of pagesOfCards(db, { siteId, state })) {
    if (cards.push(...page) > MOST_ROWS)
      refuse(`The report lists up to ${quantity(MOST_ROWS)} cards, and this site has more. Export its cards instead.`);
    await context.progress(0, 0);
  }
  return cards.sort(byHolder);
}

async function holdings(db: Db, issued: readonly Card[]): Promise<ReportTable> {
  const people = new Map(
    (await holdersById(db, unique(issued.map((card) => card.holderId ?? 0)))).map((person) => [person.id, person]),
  );
  const since = await latestCardEvents(db, 'card.issued');
  return {
    heading: 'Who holds what',
    columns: [
      ['Holder', 5],
      ['Employee id', 3],
      ['Department', 4],
      ['Card', 3],
      ['Printed', 2.2],
      ['Since', 3],
      ['Note', 4],
    ],
    rows: issued.map((card) => {
      const { department = '', leavesOn = '' } = people.get(card.holderId ?? 0) ?? {};
      const notes = [card.dueOn && `Lent until ${card.dueOn}`, leavesOn && leavesOn < today() && `Left on ${leavesOn}`];
      return [
        card.holder ?? '',
        card.employeeId ?? '',
        department,
        nameOf(card),
        card.printed ?? '',
        dayOf(since.get(card.id)),
        notes.filter(Boolean).join('. '),
      ];
    }),
  };
}

async function happenings(db: Db, { siteId, from, to }: Request): Promise<ReportTable> {
  const end = new Date(`${to}T00:00`);
  end.setDate(end.getDate() + 1);
  const period: [string, string] = [
    new Date(`${from}T00:00`).toISOString(),
    // Times are compared as text. A later year would start with a plus sign, and a letter sorts after every digit.
    end.getFullYear() > 9999 ? 'A' : end.toISOString(),
  ];
  const events = await cardEventsAt(db, siteId, Object.keys(HAPPENINGS), period, MOST_ROWS + 1);
  if (events.length > MOST_ROWS)
    refuse(`More than ${quantity(MOST_ROWS)} things happened in that time. Choose a shorter period.`);
  const cards = new Map(
    (
      await cardsById(
        db,
        events.map(({ cardId }) => cardId),
      )
    ).map((card) => [card.id, nameOf(card)]),
  );
  return {
    heading: 'Lost, ended or returned',
    columns: [
      ['Day', 3],
      ['Card', 3],
      ['What', 3],
      ['Holder', 5],
      ['Recorded by', 3],
      ['Note', 6],
    ],
    rows: events.map(({ at, cardId, action, holder, operator, note }) => [
      dayOf(at),
      cards.get(cardId) ?? '',
      HAPPENINGS[action] ?? '',
      holder === '' ? ERASED_NAME : (holder ?? ''),
      operator,
      note,
    ]),
  };
}

/** Whenever it happened: a card that went missing two years ago is still out there. */
async function notReturned(db: Db, siteId: number, cards: readonly Card[]): Promise<ReportTable> {
  const unremoved = new Set((await listTodos(db, 'remove', siteId)).map((row) => row.card_id));
  return {
    heading: 'Not returned',
    columns: [
      ['Holder', 5],
      ['Card', 3],
      ['Why', 5],
      ['At the doors', 5],
    ],
    rows: cards.map((card) => [
      card.holder ?? 'A spare',
      nameOf(card),
      card.state === 'issued' ? `Loan, due on ${card.dueOn}` : capitalised(card.state),
      card.state === 'issued' ? 'In use' : unremoved.has(card.id) ? 'Still to be removed' : 'Nothing on the to-do list',
    ]),
  };
}

async function stock(db: Db, siteId: number, directory: Directory): Promise<ReportTable> {
  const groups = Map.groupBy(await listTallies(db, { siteId }), (tally) => `${tally.batch_id} ${tally.code_id}`);
  const rows = [...groups.values()].map((tallies) => {
    const {
      allocated = 0,
      unconfirmed = 0,
      ready = 0,
      issued = 0,
      lost = 0,
      revoked = 0,
      spoiled = 0,
    } = countByState(tallies);
    const { batch_id, code_id } = present(tallies[0]);
    return [
      String(batch_id),
      codeLabel(directory.code(code_id)),
      ...[allocated + unconfirmed, ready, issued, lost, revoked + spoiled].map(quantity),
    ];
  });
  return {
    heading: 'Stock',
    columns: [
      ['Batch', 2],
      ['Code', 6],
      ['Not made', 2.5],
      ['Spare', 2],
      ['Issued', 2],
      ['Lost', 2],
      ['Ended', 2],
    ],
    rows: rows.sort(([left], [right]) => Number(left) - Number(right)),
  };
}

async function openConflicts(db: Db, site: Site): Promise<ReportTable> {
  const conflicts = (await listConflicts(db)).filter(
    ({ status, warning, parties }) =>
      status !== 'settled' && !warning && parties.some((party) => party.site === site.name),
  );
  return {
    heading: 'Open conflicts',
    columns: [
      ['Kind', 3],
      ['Unsettled', 2],
      ['Why they collide', 9],
      ['Status', 3],
    ],
    rows: conflicts.map(({ kind, unsettled, explanation, reason }) => [
      CONFLICT_TITLES[kind],
      quantity(unsettled),
      explanation,
      reason ? `Acknowledged: ${reason}` : 'Open',
    ]),
  };
}

async function gather(db: Db, request: Request, context: Context): Promise<Report> {
  const { siteId, from, to } = request;
  const directory = await loadDirectory(db);
  const site = directory.site(siteId);
  const issued = await cardsAt(db, siteId, 'issued', context);
  const astray = [
    ...issued.filter(({ dueOn }) => dueOn !== null && dueOn < today()),
    ...(await cardsAt(db, siteId, 'revoked', context)).filter((card) => card.holderId && !card.destroyed),
    ...(await cardsAt(db, siteId, 'lost', context)),
  ];
  const spares = sum((await listTallies(db, { siteId, state: 'ready' })).map(({ count }) => count));
  const stocktake = await lastEventSaying(db, 'stock.taken', stocktakeOf(siteId));
  const [conflicts, latest] = [await openConflicts(db, site), await lastEvent(db)];
  return {
    title: `Access cards at ${site.name}`,
    subtitle: `Made by ${context.actor.operator} on ${localTime(new Date())}. Losses and endings are those of the period, for the cards that the site has now. All else is as it stands now.`,
    facts: [
      ['Period', `${from} to ${to}`],
      [
        'In use',
        `${counted(issued.length, 'card')}, with ${counted(unique(issued.map((card) => card.holderId)).length, 'person', 'people')}`,
      ],
      ['Not returned', counted(astray.length, 'card')],
      ['Spares', counted(spares, 'card')],
      [
        'Last stocktake',
        stocktake ? `${dayOf(stocktake.at)},${stocktake.summary.slice(stocktakeOf(siteId).length)}` : 'None on record',
      ],
      [
        'To do at the doors',
        `${quantity(await countTodos(db, 'remove', siteId))} to remove, ${quantity(await countTodos(db, 'enrol', siteId))} to enrol`,
      ],
      ['Open conflicts', quantity(conflicts.rows.length)],
      [
        'History',
        (await chainProblem(db)) ?? `${counted(latest.id, 'entry', 'entries')}, with an unbroken chain of hashes`,
      ],
      ['Latest hash', latest.hash],
    ],
    tables: [
      await notReturned(db, siteId, astray),
      await happenings(db, request),
      await stock(db, siteId, directory),
      conflicts,
      await holdings(db, issued),
    ],
  };
}

export const auditorHandlers: Handlers<'stock.report'> = {
  async 'stock.report'(request, context) {
    const { siteId, from, to, type } = request;
    if (from > to) refuse(`The period ${from} to ${to} runs backwards. Put the earlier day first.`);
    const report = await context.workspace.registry.snapshot((db) => gather(db, request, context));
    const site = folded((await loadDirectory(context.db)).site(siteId).name).match(/[\p{L}\p{N}]+/gu) ?? [];
    const name = `${['cards', ...site, from, 'to', to].join('-')}.${type}`;
    if (type === 'xlsx') {
      const { writeReportWorkbook } = await import('#main/tables/report-workbook');
      return context.deliver(name, (sink) => writeReportWorkbook(report, sink));
    }
    return deliverReport(context, name, report);
  },
};
