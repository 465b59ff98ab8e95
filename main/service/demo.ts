import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';
import { binary, type Frame } from '#core/formats/frame';
import { numbersIn } from '#core/ranges';
import { emSignal } from '#core/technologies/em4100';
import { DEFAULT_TECHNOLOGY, signalOf, type Signal } from '#core/technologies/signal';
import { DemoTray, SIMULATED_PORT } from './desk/demo-tray.ts';
import { Service, type ServiceOptions } from './service.ts';

// Every site, supplier and person here is invented.
const FIRST_NAMES = [
  'Ada',
  'Bram',
  'Céline',
  'Dov',
  'Esi',
  'Fenn',
  'Greta',
  'Hugo',
  'Ines',
  'Jörg',
  'Kaia',
  'Lev',
  'Mira',
];
const LAST_NAMES = [
  'Ashgrove',
  'Dunmore',
  'Glenister',
  'Ibáñez',
  'Kettleby',
  'Lindqvist',
  'Northcote',
  'Pellham',
  'Quarrie',
  'Rookwood',
  'Thackery',
];
const person = (index: number): { name: string } => ({
  name: `${FIRST_NAMES[index % FIRST_NAMES.length]} ${LAST_NAMES[index % LAST_NAMES.length]}`,
});

const frameOf = (facility: bigint, card: bigint): Frame =>
  encode(formatNamed(BUILT_IN_FORMATS, 'H10301'), { facility, card });
const cardWith = (frame: Frame): Signal => signalOf(DEFAULT_TECHNOLOGY, frame);

async function giveDrawnPhoto(service: Service, card: bigint): Promise<void> {
  const [{ encodeJpeg }, { drawnPortrait }] = [
    await import('#main/pictures/codecs'),
    await import('#main/pictures/drawn-portrait'),
  ];
  const file = { name: 'drawn.jpg', bytes: await encodeJpeg(drawnPortrait(Number(card) - 1, 300), 95) };
  for (const { holderId } of await service.call('cards.find', { format: 'H10301', facility: 118n, card }))
    if (holderId) await service.call('photos.set', { personId: holderId, file });
}

async function plantSampleData(service: Service): Promise<void> {
  const site = async (name: string, region: string, rule = {}): Promise<number> =>
    (await service.call('sites.save', { name, region, ...rule })).id;
  const register = (
    siteId: number,
    facility: bigint,
    first: bigint,
    last: bigint,
    holder?: { name: string },
    format = 'H10301',
  ): Promise<unknown> => service.call('batches.register', { siteId, format, facility, range: { first, last }, holder });
  const allocate = async (siteId: number, facility: bigint, count: number, name: string): Promise<number> =>
    (await service.call('batches.allocate', { siteId, format: 'H10301', facility, count, name })).batch.id;

  const office = await site('Head Office', 'Riverside');
  const depot = await site('North Depot', 'Riverside');
  const lab = await site('Research Lab', 'Hill Park', { ignoresFacility: true });
  const store = await site('Harbour Store', 'Docklands', { keepsBits: 16 });

  await service.call('codes.add', {
    owner: { siteId: office },
    format: 'H10301',
    facility: 118n,
    range: { first: 1n, last: 20_000n },
  });
  await service.call('codes.add', {
    owner: { neighbour: 'Riverside Gym', region: 'Riverside' },
    format: 'H10301',
    facility: 12n,
  });
  await service.call('codes.add', {
    owner: { neighbour: 'Dock Offices', region: 'Docklands' },
    format: 'H10301',
    facility: 100n,
  });
  await register(office, 42n, 1n, 4200n);
  await register(depot, 42n, 3001n, 5000n);
  await register(depot, 57n, 1n, 9000n);
  await register(lab, 77n, 500n, 2400n);
  await register(lab, 201n, 1450n, 1450n, person(50));
  await register(store, 164n, 1n, 800n);
  await register(store, 9n, 640n, 640n, person(51));
  await register(lab, 2624n, 310n, 310n, person(52), 'ind26');

  const staff = await allocate(office, 118n, 40, 'Staff cards');
  const check = await service.call('checks.start', { batchId: staff });
  for (const card of numbersIn([{ first: 1n, last: 40n }]))
    await service.call('verify.scan', { text: binary(frameOf(118n, card)), notation: 'binary', checkId: check.id });
  await service.call('checks.finish', { id: check.id });
  await service.call('batches.handOut', { id: staff, people: Array.from({ length: 32 }, (_, index) => person(index)) });
  for (const card of [1n, 3n, 7n]) await giveDrawnPhoto(service, card);
  for (const lost of await service.call('cards.find', { format: 'H10301', facility: 118n, card: 7n }))
    await service.call('cards.mark', { id: lost.id, state: 'lost' });
  await service.call('batches.order', {
    id: await allocate(depot, 57n, 500, 'Drivers'),
    supplier: 'Example Card Supply',
    orderNumber: 'SO-20417',
  });
  await allocate(office, 118n, 50, 'New starters');
}

/** A throw-away registry with sample sites, planted conflicts and a simulated encoder. */
export async function openDemo(options: Omit<ServiceOptions, 'dataFolder'>): Promise<Service> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'sitecode-demo-'));
  process.once('exit', () => rmSync(dataFolder, { recursive: true, force: true }));
  const service = new Service({
    ...options,
    dataFolder,
    location: join(dataFolder, 'demo.sitecode'),
    vault: undefined,
    demo: true,
    actor: { operator: 'demo', workstation: 'front-desk' },
  });
  await plantSampleData(service);
  const good = frameOf(118n, 3n);
  service.station.tray = new DemoTray(
    [
      ['118:3, an issued card', cardWith(good)],
      ['118:7, reported lost', cardWith(frameOf(118n, 7n))],
      ['42:3500, in two boxes', cardWith(frameOf(42n, 3500n))],
      ['118:9000, never allocated', cardWith(frameOf(118n, 9000n))],
      ['12:4411, a neighbour’s', cardWith(frameOf(12n, 4411n))],
      ['A card with a wrong bit', cardWith({ ...good, value: good.value ^ 1n })],
      ['An AWID card from elsewhere', signalOf('awid', frameOf(15n, 259n))],
      ['A blank with a factory ID', emSignal(0x3c00d4e1f2n)],
    ],
    { realTime: true },
  );
  await service.call('devices.connect', { settings: { kind: 'proxmark3', port: SIMULATED_PORT } });
  return service;
}
