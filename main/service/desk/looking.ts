import type { Format } from '#core/formats/format';
import type { Samples } from '#core/technologies/samples/demodulate';
import type { Seen } from '#core/technologies/samples/look';
import { sameSignal, PROXIMITY_TECHNOLOGIES, TECHNOLOGY_NAMES, type Signal } from '#core/technologies/signal';
import { PASSWORD_FLAG } from '#core/technologies/t5577';
import { isSignal, type Device, type Look, type Receiver, type Target } from '#main/drivers/device';

/** What lies on the encoder. Only a device with a receiver gives samples. */
export interface Glance {
  seen: Seen;
  samples: Samples | null;
}

/** A maker's own cards are read-only, so this is where most strays in a box of blanks get their name. */
export function whyNotWritable(seen: Seen): string {
  const name = seen.kind === 'card' ? TECHNOLOGY_NAMES[seen.signal.technology] : seen.kind === 'data' && seen.name;
  return `This ${name ? `${name} ` : ''}card does not answer as a T5577 that can be written: it is read-only, has a password, is another chip, or sends in a way that Sitecode does not know. It was not touched. Lay down another blank.`;
}

/** A card that is still moving may miss the first request. */
const CHIP_ATTEMPTS = 2;

/** A device without a receiver takes for a blank whatever it cannot read, no card included. */
async function glance(device: Device, look: Look): Promise<Glance> {
  if (device.receiver) return device.receiver.look();
  const sightings = await device.read(look);
  const [sighting] = sightings;
  const only = (seen: Seen): Glance => ({ seen, samples: null });
  if (!sighting) return only({ kind: 'blank' });
  if (sightings.length > 1) return only({ kind: 'several', signals: sightings.filter(isSignal) });
  if (isSignal(sighting)) return only({ kind: 'card', signal: sighting });
  return only({ kind: 'data', name: (sighting.technology === 'unknown' && sighting.name) || null });
}

export function lookBeforeWriting(device: Device, format: Format): Promise<Glance> {
  return glance(device, { technologies: PROXIMITY_TECHNOLOGIES, formats: [format], thorough: true });
}

export function readBack(device: Device, { signal, format }: Target): Promise<Glance> {
  return glance(device, { technologies: [signal.technology], formats: [format], readBack: true });
}

export const shows = ({ seen }: Glance, signal: Signal): boolean =>
  seen.kind === 'card' && sameSignal(seen.signal, signal);

/** Block 0 of the card, or null unless it is a T5577 with no password. */
export async function writableConfiguration(receiver: Receiver): Promise<bigint | null> {
  for (let attempt = 0; attempt < CHIP_ATTEMPTS; attempt++) {
    const configuration = await receiver.configuration();
    if (configuration !== null) return configuration & PASSWORD_FLAG ? null : configuration;
  }
  return null;
}
