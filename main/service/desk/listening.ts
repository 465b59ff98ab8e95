import { binary } from '#core/formats/frame';
import { spellingOf } from '#core/technologies/signal';
import type { Device, Look, Sighting } from '#main/drivers/device';
import type { DeskContext } from './context.ts';
import type { Heard } from './judging.ts';

/** Why a card that answered gives no number. `name` is its technology, if that much is known. */
function whyUnreadable(name?: string): string {
  return name
    ? `This is a ${name} card. Sitecode does not read numbers from those: try it on one of its own readers.`
    : 'A card answered, but the device cannot give its bits. Try it on another reader.';
}

export function heardFrom(sighting: Sighting): Heard {
  if (sighting.technology === 'unknown') {
    const input = sighting.name ? `a ${sighting.name} card` : 'a card of unknown format';
    return { input, text: '', notation: 'binary', unreadable: whyUnreadable(sighting.name) };
  }
  if (sighting.technology === 'text') return { ...sighting, input: sighting.text };
  return { input: spellingOf(sighting).text, text: binary(sighting.frame), notation: 'binary', signal: sighting };
}

/** Gives one short look after another at a device of any kind. */
export function listener(context: DeskContext, { technologies, formats }: Look): (device: Device) => Promise<Heard[]> {
  let lying: { mark: string; heard: Heard } | undefined;
  return async (device) => {
    const { coupler } = device;
    if (!coupler) {
      const sightings = await device.read({ technologies, formats });
      // Looking first for the kind of card last seen keeps one that is lying there from seeming to leave.
      const last = sightings.at(-1)?.technology;
      technologies = technologies.toSorted((left, right) => Number(right === last) - Number(left === last));
      return sightings.map(heardFrom);
    }
    // A smart card is questioned once for as long as it lies there, unless keys are unlocked meanwhile.
    // The demo's tray swaps cards with no gap between them for a reader to notice.
    const presence = await coupler.presence();
    const mark = `${presence} ${context.station.keys.size} ${context.station.tray?.swaps}`;
    if (lying?.mark === mark) return [lying.heard];
    lying = undefined;
    if (presence === null) return [];
    const { hearCard } = await import('../smart-cards/hearing.ts');
    const heard = await hearCard(coupler, context);
    if (heard && !heard.mayPass) lying = { mark, heard };
    return heard ? [heard] : [];
  };
}
