import { sameSignal } from '#core/technologies/signal';
import { isSignal, type Device, type Encoder, type Target } from '#main/drivers/device';
import type { DeskContext } from './context.ts';

export const READS_ONLY = 'This device only reads cards. Connect a Proxmark3 or a Chameleon Ultra to write them.';
export const SETS_PASSWORD =
  'This firmware can only write with a password, and will leave 20206666 on the card. Other encoders then cannot rewrite it without that password.';

export async function writeAndReadBack(device: Device, encoder: Encoder, target: Target): Promise<boolean> {
  await encoder.write(target);
  const sightings = await device.read({
    technologies: [target.signal.technology],
    formats: [target.format],
    readBack: true,
  });
  return (
    sightings.length > 0 && sightings.every((sighting) => isSignal(sighting) && sameSignal(sighting, target.signal))
  );
}

export function whileProgramming<T>(
  { station }: DeskContext,
  work: (device: Device) => Promise<T>,
  isUnfinished: (result: T) => boolean,
): Promise<T> {
  return station.use(async (device) => {
    let unfinished = station.programming;
    station.programming = true;
    try {
      const result = await work(device);
      unfinished = isUnfinished(result);
      return result;
    } finally {
      station.programming = unfinished;
    }
  });
}
