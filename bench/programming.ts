import { Chip } from '#main/drivers/antenna';
import { DemoTray, SIMULATED_PORT } from '#main/service/desk/demo-tray';
import { Service } from '#main/service/service';
import { FOLDER, middle, newRegistry, report } from './measure.ts';

const CARDS = 100;
const LISTEN_MS = 20;

/** The simulator answers at once, so what is left after the two silent looks at a blank is Sitecode's own time. */
export async function benchProgramming(): Promise<void> {
  const service = new Service({ dataFolder: FOLDER, location: newRegistry() });
  const { antenna } = (service.station.tray = new DemoTray([]));
  const { batch } = await service.call('batches.allocate', {
    siteId: 1,
    format: 'H10301',
    facility: 42n,
    count: 65_535,
  });
  await service.call('devices.connect', { settings: { kind: 'proxmark3', port: SIMULATED_PORT, listenMs: LISTEN_MS } });
  const times: number[] = [];
  while (times.length < CARDS) {
    antenna.lay(new Chip());
    const started = performance.now();
    const { result } = await service.call('programming.write', { batchId: batch.id });
    if (result !== 'encoded') throw new Error(`a card came out ${result}`);
    times.push(performance.now() - started - 2 * LISTEN_MS);
  }
  report(
    `key to verdict, slowest of ${CARDS} cards`,
    Math.max(...times),
    'ms',
    { atMost: 50 },
    `median ${middle(times, Number).toFixed(1)} ms`,
  );
  await service.close();
}
