import { span } from '#core/formats/format';
import type { Holder } from '#core/model';
import type { NamedFile } from '#core/report';
import type { Service } from '../service.ts';
import type { recruiter } from './staff.ts';

const csv = (name: string, rows: unknown[][]): NamedFile => ({
  name,
  bytes: new TextEncoder().encode(rows.map((row) => row.join()).join('\n')),
});

async function giveDrawnPhoto(service: Service, card: bigint): Promise<void> {
  const [{ encodeJpeg }, { drawnPortrait }] = [
    await import('#main/pictures/codecs'),
    await import('#main/pictures/drawn-portrait'),
  ];
  const file = { name: 'drawn.jpg', bytes: await encodeJpeg(drawnPortrait(Number(card) - 1, 300), 95) };
  for (const { holderId } of await service.call('cards.find', { format: 'H10301', facility: 118n, card }))
    if (holderId) await service.call('photos.set', { personId: holderId, file });
}

/** The sites and cards as they stood a year ago, conflicts included. Every site and supplier is invented. */
export async function plantEstate(
  service: Service,
  hire: ReturnType<typeof recruiter>,
): Promise<{ office: number; depot: number }> {
  const site = async (name: string, region: string, more = {}): Promise<number> =>
    (await service.call('sites.save', { name, region, ...more })).id;
  const register = async (
    siteId: number,
    facility: bigint,
    first: bigint,
    last: bigint,
    holder?: Holder,
    format = 'H10301',
  ): Promise<number> =>
    (await service.call('batches.register', { siteId, format, facility, range: { first, last }, holder })).batch.id;
  const handOut = (id: number, people: Holder[]): Promise<unknown> => service.call('batches.handOut', { id, people });
  const neighbour = (name: string, region: string, facility: bigint): Promise<unknown> =>
    service.call('codes.add', { owner: { neighbour: name, region }, format: 'H10301', facility });

  const office = await site('Head Office', 'Riverside', { leastStock: 25 });
  const depot = await site('North Depot', 'Riverside');
  const lab = await site('Research Lab', 'Hill Park', { ignoresFacility: true });
  const store = await site('Harbour Store', 'Docklands', { keepsBits: 16, leastStock: 20 });
  await service.call('codes.add', {
    owner: { siteId: office },
    format: 'H10301',
    facility: 118n,
    range: { first: 1n, last: 20_000n },
  });
  await neighbour('Riverside Gym', 'Riverside', 12n);
  await neighbour('Dock Offices', 'Docklands', 100n);

  const staff = {
    office: hire('office', 160),
    depot: hire('depot', 64),
    lab: hire('lab', 38),
    store: hire('store', 29),
  };
  const rows = Object.values(staff)
    .flat()
    .map(({ name, employeeId, department, title, email }) => [name, employeeId, department, title, email]);
  await service.call('people.import', {
    file: csv('staff.csv', [['Name', 'Employee ID', 'Department', 'Job title', 'E-mail'], ...rows]),
  });

  // Two boxes of code 42 overlap by 1,200 numbers, and people at both sites carry some of those.
  await register(office, 42n, 1n, 4200n);
  const overlap = await service.call('cards.inRange', {
    format: 'H10301',
    facility: 42n,
    range: { first: 3001n, last: 3006n },
  });
  for (const { id } of overlap) await service.call('cards.mark', { id, state: 'issued', holder: staff.office.pop() });
  const drivers = staff.depot.splice(0, 14);
  const box = span(3001, 5000).map((card, index) => [42, card, drivers[index]?.name, drivers[index]?.employeeId]);
  await service.call('files.import', {
    siteId: depot,
    choices: { format: 'H10301' },
    file: csv('depot-doors.csv', [['Facility', 'Card', 'Name', 'Employee ID'], ...box]),
  });

  await handOut(await register(depot, 57n, 1n, 9000n), staff.depot);
  await handOut(await register(lab, 77n, 500n, 2400n), staff.lab.splice(2));
  await register(lab, 201n, 1450n, 1450n, staff.lab[0]);
  await handOut(await register(store, 164n, 1n, 40n), staff.store.splice(1));
  await register(store, 9n, 36n, 36n, staff.store[0]);
  await register(lab, 2624n, 38n, 38n, staff.lab[1], 'ind26');

  const { id } = (
    await service.call('batches.allocate', {
      siteId: office,
      format: 'H10301',
      facility: 118n,
      count: 220,
      name: 'Staff cards',
    })
  ).batch;
  await service.call('batches.order', { id, supplier: 'Example Card Supply', orderNumber: 'SO-18802' });
  const check = await service.call('checks.start', { batchId: id });
  for (const card of [1, 55, 110, 165, 220])
    await service.call('verify.scan', { text: `118:${card}`, notation: 'pair', checkId: check.id });
  await service.call('checks.finish', { id: check.id, receiveBySample: true });
  await handOut(id, staff.office);
  for (const card of [1n, 3n, 7n]) await giveDrawnPhoto(service, card);
  await service.call('todo.tick', { kind: 'enrol' });
  return { office, depot };
}
