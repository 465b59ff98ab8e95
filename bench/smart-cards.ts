import { DesfireChip } from '#main/drivers/desfire/simulator';
import { DemoTray, SIMULATED_PORT } from '#main/service/desk/demo-tray';
import { Service } from '#main/service/service';
import { FOLDER, middle, newRegistry, report } from './measure.ts';

const CARDS = 101;
const passphrase = 'only a benchmark';

/** The simulated PN532 and card wait for nothing, and the time that they compute for counts against us. */
export async function benchSmartCards(): Promise<void> {
  const service = new Service({ dataFolder: FOLDER, location: newRegistry() });
  const { field } = (service.station.tray = new DemoTray([])).antenna;
  const { uid } = await service.call('keys.create', { siteId: 1, passphrase });
  await service.call('keys.import', {
    siteId: 1,
    passphrase,
    file: await service.call('keys.backUp', { keySet: uid }),
  });
  const { batch } = await service.call('batches.allocate', {
    siteId: 1,
    format: 'H10301',
    facility: 42n,
    newCode: true,
    count: 65_535,
    technology: 'desfire',
  });
  await service.call('devices.connect', { settings: { kind: 'pn532', port: SIMULATED_PORT }, remember: false });
  await service.call('programming.status', { batchId: batch.id });
  const taken: number[] = [];
  while (taken.length < CARDS) {
    field.lay(new DesfireChip());
    const started = performance.now();
    const { result } = await service.call('programming.write', { batchId: batch.id });
    taken.push(performance.now() - started);
    if (result !== 'encoded') throw new Error(`a card came out ${result}`);
  }
  const slowest = `the median of ${CARDS}, the slowest taking ${Math.max(...taken).toFixed(0)} ms`;
  report('key to verdict for a DESFire card', middle(taken, Number), 'ms', { atMost: 50 }, slowest);
  await service.close();
}
