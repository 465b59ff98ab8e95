import type { Batch, Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { isMarker } from '#core/technologies/markers';
import type { Seen } from '#core/technologies/samples/look';
import { entryOf, sameSignal, signalOf, type Signal } from '#core/technologies/signal';
import { cardsByFrame } from '#db/queries/cards';
import type { Db } from '#db/schema';

/** What a card on the encoder is to the registry, before anything is written. */
export type Found =
  | { kind: 'blank' }
  /** A number of a kind that new blanks come with. It cannot be told from somebody's card. */
  | { kind: 'factory-id'; name: string }
  /** Data that the registry does not know. */
  | { kind: 'other'; message: string }
  | { kind: 'unconfirmed'; card: Card }
  /** Never written to, whatever the operator says. */
  | { kind: 'refused'; card: Card | null; message: string };

const ONLY_IF_UNUSED = 'Overwrite it only if nobody still uses it.';

export const unknownNumber = (name: string): string =>
  `This card holds an access number (${name}) that is not in the registry. ${ONLY_IF_UNUSED}`;
export const factoryIdQuestion = (name: string): string =>
  `This card already sends an ID (${name}) that is not in the registry. Many new blanks do, but so does somebody’s card, and nothing tells them apart.`;

export function whyRefused(card: Card): string {
  if (card.state === 'allocated') {
    return `This card bears ${labelOf(card)}, a number that Sitecode never wrote: it is a stranger’s duplicate. Set it aside, and revoke that number so that it is not issued.`;
  }
  if (card.state === 'unconfirmed')
    return `This card holds ${labelOf(card)}, an unconfirmed write of batch ${card.batchId}. Confirm it in that batch.`;
  return `This card is already ${labelOf(card)} (${card.state}, ${card.site}), so it was not touched. Lay down a blank.`;
}

async function identifySignal(db: Db, signal: Signal, batch?: Batch): Promise<Found> {
  if (isMarker(signal)) return { kind: 'blank' };
  const { name, comesOnBlanks } = entryOf(signal.technology);
  // A factory's ID may match, in the bits that a door gets, a number that is not on any card yet.
  const isNotOurs = comesOnBlanks && !sameSignal(signal, signalOf(signal.technology, signal.frame));
  const cards = (await cardsByFrame(db, [signal.frame])).filter(
    (card) => !(isNotOurs && (card.state === 'allocated' || card.state === 'unconfirmed')),
  );
  const pending = cards.find(
    (card) =>
      card.state === 'unconfirmed' &&
      card.batchId === batch?.id &&
      sameSignal(signal, signalOf(batch.technology, card.frame)),
  );
  if (pending) return { kind: 'unconfirmed', card: pending };
  const card = cards.find((candidate) => candidate.state !== 'allocated') ?? cards[0];
  if (card) return { kind: 'refused', card, message: whyRefused(card) };
  return comesOnBlanks ? { kind: 'factory-id', name } : { kind: 'other', message: unknownNumber(name) };
}

/** `batch` is the one being programmed, whose unconfirmed number a card may confirm. */
export async function identifyCard(db: Db, seen: Seen, batch?: Batch): Promise<Found> {
  switch (seen.kind) {
    case 'nothing':
      return {
        kind: 'refused',
        card: null,
        message: 'There is no card on the encoder, so nothing was written. Lay a blank flat on it.',
      };
    case 'several':
      return { kind: 'refused', card: null, message: 'More than one card answered. Leave only one on the encoder.' };
    case 'data':
      return {
        kind: 'other',
        message: `This card holds ${seen.name ?? 'some'} data that Sitecode cannot read. ${ONLY_IF_UNUSED}`,
      };
    case 'card':
      return identifySignal(db, seen.signal, batch);
    case 'blank':
      return seen;
  }
}
