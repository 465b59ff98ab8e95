import { setTimeout as sleep } from 'node:timers/promises';
import { Chip } from '#main/drivers/antenna';
import { SAMPLES_A_BLOCK } from '#main/drivers/proxmark3/framing';
import { listeningMs, WRITING_MS } from '#main/drivers/proxmark3/simulator';
import { DemoTray, SIMULATED_PORT } from '#main/service/desk/demo-tray';
import { Service } from '#main/service/service';
import { FOLDER, middle, newRegistry, report } from './measure.ts';

const CARDS = 9;

/** The least that the device needs for a 26-bit card: a look, block 0, four writes and a read-back. */
async function waitLikeTheDevice(): Promise<void> {
  const look = listeningMs(SAMPLES_A_BLOCK);
  for (const ms of [look, look, WRITING_MS, WRITING_MS, WRITING_MS, WRITING_MS, look]) await sleep(ms);
}

async function medianMs(times: number, work: () => Promise<void>): Promise<number> {
  const taken: number[] = [];
  while (taken.length < times) {
    const started = performance.now();
    await work();
    taken.push(performance.now() - started);
  }
  return middle(taken, Number);
}

/** The simulated Proxmark3 takes as long as a real one, and the time that it spends making samples counts against us. */
export async function benchProgramming(): Promise<void> {
  const service = new Service({ dataFolder: FOLDER, location: newRegistry() });
  const { antenna } = (service.station.tray = new DemoTray([], { realTime: true }));
  const { batch } = await service.call('batches.allocate', {
    siteId: 1,
    format: 'H10301',
    facility: 42n,
    count: 65_535,
  });
  await service.call('devices.connect', { settings: { kind: 'proxmark3', port: SIMULATED_PORT } });
  const floor = await medianMs(3, waitLikeTheDevice);
  const ours = await medianMs(CARDS, async () => {
    antenna.lay(new Chip());
    const { result } = await service.call('programming.write', { batchId: batch.id });
    if (result !== 'encoded') throw new Error(`a card came out ${result}`);
  });
  report(
    'key to verdict for a 26-bit card',
    ours / floor,
    'times the device’s floor',
    { atMost: 1.5 },
    `${ours.toFixed(0)} ms against ${floor.toFixed(0)} ms`,
  );
  await service.close();
}
