import { hex } from '#core/formats/frame';
import type { Band } from '#core/technologies/entry';
import type { Device, Encoder, Target, WayToWrite } from '#main/drivers/device';
import { PUBLIC_PASSWORD } from '#main/drivers/public-password';
import type { DeskContext } from './context.ts';
import { readBack, type Glance } from './looking.ts';

export const READS_ONLY =
  'This device cannot write 125 kHz cards. Connect a Proxmark3 or a Chameleon Ultra to write them.';
const LEAVES_PASSWORD = `will leave ${hex(PUBLIC_PASSWORD)} on the card. Other encoders then cannot rewrite it without that password.`;
export const SETS_PASSWORD = `This firmware can only write with a password, and ${LEAVES_PASSWORD}`;
export const OFFERS_PASSWORD = `This encoder has another way to write, which may work better. It needs a password, and ${LEAVES_PASSWORD}`;

export function wayToWrite({ ways }: Encoder, usePassword = false): WayToWrite {
  return usePassword && ways.includes('locking') ? 'locking' : ways[0];
}

export async function writeAndReadBack(
  device: Device,
  encoder: Encoder,
  target: Target,
  way: WayToWrite,
): Promise<Glance> {
  await encoder.write(target, way);
  return readBack(device, target);
}

/** Takes a turn at the encoder. The app asks before quitting during it, and after it if its card is unfinished. */
export function whileProgramming<T>(
  { station }: DeskContext,
  work: (device: Device) => Promise<T>,
  isUnfinished: (result: T) => boolean,
  band?: Band,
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
  }, band);
}
