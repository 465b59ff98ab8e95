import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';
import type { Frame } from '#core/formats/frame';
import { emSignal } from '#core/technologies/em4100';
import { DEFAULT_TECHNOLOGY, signalOf, type Signal } from '#core/technologies/signal';
import { addSmartCardDemo } from './demo/smart-cards.ts';
import { actOutAYear } from './demo/year.ts';
import { DemoTray, SIMULATED_PORT } from './desk/demo-tray.ts';
import { Service, type ServiceOptions } from './service.ts';

const frameOf = (facility: bigint, card: bigint): Frame =>
  encode(formatNamed(BUILT_IN_FORMATS, 'H10301'), { facility, card });
const cardWith = (frame: Frame): Signal => signalOf(DEFAULT_TECHNOLOGY, frame);

/** A throw-away registry with sample sites, planted conflicts and a simulated encoder. */
export async function openDemo(options: Omit<ServiceOptions, 'dataFolder'>): Promise<Service> {
  const dataFolder = mkdtempSync(join(tmpdir(), 'sitecode-demo-'));
  process.once('exit', () => rmSync(dataFolder, { recursive: true, force: true }));
  const settings = {
    ...options,
    dataFolder,
    location: join(dataFolder, 'demo.sitecode'),
    vault: undefined,
    demo: true,
    actor: { operator: 'demo', workstation: 'front-desk' },
  };
  // On this thread, since a job's own thread would keep the real time.
  const past = new Service({ ...settings, jobWorker: undefined });
  await actOutAYear(past).finally(() => past.close());
  const service = new Service(settings);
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
  await addSmartCardDemo(service);
  return service;
}
