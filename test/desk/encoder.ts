import type { Input } from '#core/contract/contract';
import type { DeviceKind } from '#core/desk/devices';
import type { Chip } from '#main/drivers/antenna';
import { Desk, type EngineName } from '../support/desk.ts';

/** A batch of three and a simulated encoder. An outcome is given as its result, its card and what it needs. */
export async function sitAtEncoder(
  kind: DeviceKind = 'proxmark3',
  more: Partial<Input<'batches.allocate'>> = {},
  engine: EngineName = 'sqlite',
) {
  const desk = await Desk.open(engine);
  const site = await desk.site('HQ');
  const batch = await desk.allocate(site, 3, more);
  const antenna = await desk.plugIn({ kind });

  async function press(chip: Chip | null, keys: Partial<Input<'programming.write'>> = {}) {
    antenna.lay(chip);
    const { result, card, needs } = await desk.call('programming.write', { batchId: batch.id, ...keys });
    return [result, card?.card, needs].filter(Boolean).join(' ');
  }

  async function step(chip: Chip | null, answers: Partial<Input<'programming.step'>> = {}) {
    antenna.lay(chip);
    const done = await desk.call('programming.step', { batchId: batch.id, ...answers });
    return 'waitingFor' in done
      ? done.waitingFor
      : [done.result, done.card?.card, done.needs].filter(Boolean).join(' ');
  }
  return { desk, site, batch, antenna, press, step };
}
