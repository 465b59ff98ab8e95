import { asOf } from '#core/clock';
import { present } from '#core/collections';
import type { Card, Holder } from '#core/model';
import { dayFromToday } from '#core/text';
import type { Service } from '../service.ts';
import { plantEstate } from './estate.ts';
import { recruiter } from './staff.ts';

/** A time in office hours, so many days back. */
function daysAgo(days: number): Date {
  const time = new Date();
  time.setDate(time.getDate() - days);
  time.setHours(8 + (days % 8), (days * 17) % 60);
  return time;
}

/** Fills an empty registry with a year at the badge desk, through the same calls as the screens. */
export async function actOutAYear(service: Service): Promise<void> {
  const hire = recruiter();
  const { office, depot } = await asOf(daysAgo(365), () => plantEstate(service, hire));
  const staffCard = async (card: number): Promise<Card> =>
    present((await service.call('cards.find', { format: 'H10301', facility: 118n, card: BigInt(card) }))[0]);
  const give = (newPerson: Holder, until?: string): Promise<Card> =>
    service.call('cards.give', { to: { newPerson }, card: { nextAt: office }, until });
  const allocate = async (siteId: number, facility: bigint, count: number, name: string): Promise<number> =>
    (await service.call('batches.allocate', { siteId, format: 'H10301', facility, count, name })).batch.id;

  const start = (): Promise<Card> => give(present(hire('office', 1)[0]));
  async function lend(number: number, days: number): Promise<Card> {
    const personId = present((await staffCard(number)).holderId);
    return service.call('cards.give', { to: { personId }, card: { nextAt: office }, until: dayFromToday(days) });
  }
  async function lose(number: number): Promise<void> {
    const spare = present(await service.call('cards.spare', { siteId: office }));
    await service.call('cards.replace', { id: (await staffCard(number)).id, replacementId: spare.id, as: 'lost' });
  }
  async function leave(number: number, cameBack: boolean): Promise<void> {
    const { id, holderId } = await staffCard(number);
    await service.call('people.leave', {
      id: present(holderId),
      returned: cameBack ? [id] : [],
      destroyReturned: true,
    });
  }
  async function seeToTheDoors(): Promise<void> {
    const { counts } = await service.call('todo.list', {});
    for (const kind of ['enrol', 'remove'] as const) if (counts[kind] > 0) await service.call('todo.tick', { kind });
  }

  for (let month = 0; month < 11; month++) {
    const on = <T>(day: number, work: () => Promise<T>): Promise<T> => asOf(daysAgo(350 - 30 * month - day), work);
    await on(0, start);
    await on(3, () => leave(20 + 5 * month, month % 5 !== 4));
    const loan = await on(9, () => lend(91 + month, 1));
    await on(9, seeToTheDoors);
    await on(10, () => service.call('cards.mark', { id: loan.id, state: 'ready' }));
    await on(15, start);
    if (month % 3 === 0) await on(21, () => lose(120 + month));
    await on(22, seeToTheDoors);
  }

  await asOf(daysAgo(20), async () =>
    service.call('cards.reinstate', { id: (await staffCard(129)).id, reason: 'Handed in at reception' }),
  );
  await asOf(daysAgo(14), async () =>
    service.call('batches.order', {
      id: await allocate(depot, 57n, 500, 'Drivers'),
      supplier: 'Example Card Supply',
      orderNumber: 'SO-20417',
    }),
  );
  await asOf(daysAgo(9), () =>
    give({ name: 'Noor Vantreight', employeeId: '', department: 'Contractor' }, dayFromToday(5)),
  );
  await asOf(daysAgo(6), () => lend(12, 14));
  await asOf(daysAgo(6), seeToTheDoors);
  await asOf(daysAgo(3), () => allocate(office, 118n, 50, 'New starters'));
  await asOf(daysAgo(2), () => leave(88, false));
  await asOf(daysAgo(1), () => lose(7));
  await asOf(daysAgo(1), start);
}
