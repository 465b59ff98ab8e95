import type { Format } from '#core/formats/format';
import type { Batch, Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { isMarker } from '#core/technologies/markers';
import { entryOf, sameSignal, signalOf, TECHNOLOGIES } from '#core/technologies/signal';
import { cardsByFrame } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { isSignal, type Device } from '#main/drivers/device';

/** What lies on the encoder before anything is written. No card at all looks the same as a blank. */
export type Found =
  | { kind: 'blank' }
  | { kind: 'other' }
  | { kind: 'unconfirmed'; card: Card }
  | { kind: 'known'; card: Card | null; message: string };

function whyRefused(card: Card): string {
  if (card.state === 'allocated') {
    return `This card bears ${labelOf(card)}, a number that Sitecode never wrote: it is a stranger’s duplicate. Set it aside, and revoke that number so that it is not issued.`;
  }
  if (card.state === 'unconfirmed')
    return `This card holds ${labelOf(card)}, an unconfirmed write of batch ${card.batchId}. Confirm it in that batch.`;
  return `This card is already ${labelOf(card)} (${card.state}, ${card.site}), so it was not touched. Lay down a blank.`;
}

export async function firstLook(db: Db, device: Device, batch: Batch, format: Format): Promise<Found> {
  const [sighting, second] = await device.read({ technologies: TECHNOLOGIES, formats: [format] });
  if (!sighting) return { kind: 'blank' };
  if (second)
    return { kind: 'known', card: null, message: 'More than one card answered. Leave only one on the encoder.' };
  if (!isSignal(sighting)) return { kind: 'other' };

  const { comesOnBlanks } = entryOf(sighting.technology);
  // A factory's ID may match, in the bits that a door gets, a number that is not on any card yet.
  const factoryId = comesOnBlanks && sighting.dropped !== 0n;
  const matches = isMarker(sighting) ? [] : await cardsByFrame(db, [sighting.frame]);
  const cards = matches.filter((card) => !(factoryId && (card.state === 'allocated' || card.state === 'unconfirmed')));
  const pending = cards.find(
    (card) =>
      card.state === 'unconfirmed' &&
      card.batchId === batch.id &&
      sameSignal(sighting, signalOf(batch.technology, card.frame)),
  );
  if (pending) return { kind: 'unconfirmed', card: pending };
  const card = cards.find((candidate) => candidate.state !== 'allocated') ?? cards[0];
  return card ? { kind: 'known', card, message: whyRefused(card) } : { kind: comesOnBlanks ? 'blank' : 'other' };
}
