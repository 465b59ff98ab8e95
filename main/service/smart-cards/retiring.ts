import { refuse } from '#core/failure';
import { sameFrame } from '#core/formats/frame';
import type { Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import type { KeySet } from '#core/smart-cards/keys';
import { bindingsOfCards } from '#db/queries/bindings';
import { CardTrouble, type SmartCard } from '#main/drivers/coupler';
import { identify, readKeyVersion } from '#main/drivers/desfire/application';
import { Desfire } from '#main/drivers/desfire/commands';
import { withdraw } from '#main/drivers/desfire/issuing';
import { Declined } from '#main/drivers/desfire/protocol';
import type { Device } from '#main/drivers/device';
import type { DeskContext } from '../desk/context.ts';
import { examine, type Examined } from './examining.ts';
import { KEY_NEEDS } from './key-ring.ts';
import { couplerOf, jobFor } from './programming.ts';

const NOT_RETIRED = 'It may still open doors: try again, or cut it up and record it as destroyed.';

/** The keys under which this card has that number, if it is the right card. */
async function keysOnCard(
  card: Card,
  { sets, holding, bound }: Examined,
  { db }: DeskContext,
): Promise<KeySet | undefined> {
  const own = bound.find((row) => row.card_id === card.id);
  const holdsIt = holding.kind === 'genuine' && holding.frame && sameFrame(holding.frame, card.frame);
  if (own) return holding.kind === 'genuine' && !holdsIt ? undefined : sets.find(({ uid }) => uid === own.key_set);
  return holdsIt && (await bindingsOfCards(db, [card])).length === 0 ? holding.set : undefined;
}

async function retire(card: Card, held: SmartCard, context: DeskContext): Promise<void> {
  const wrongCard = `The card on the reader is not ${labelOf(card)}, so it was not touched. Lay down that card alone.`;
  const identity = await identify(held);
  if ('other' in identity) refuse(wrongCard);
  const desfire = new Desfire(held.transmit);
  const examined = await examine(desfire, identity.serial, context);
  const set =
    (await keysOnCard(card, examined, context)) ??
    refuse(examined.holding.kind === 'locked' ? KEY_NEEDS.unlocking : wrongCard);
  // Anyone can copy a serial number onto an empty card, and hand that in instead.
  if (examined.holding.kind === 'nothing' && (card.state === 'ready' || card.holderId !== null))
    refuse(
      `This card has the serial number of ${labelOf(card)}, but nothing of the site’s. The real card may still be about.`,
    );
  await withdraw(jobFor(desfire, identity.serial, set, examined.sets, context));
  if (await readKeyVersion(desfire, set.layout)) refuse(`The card did not read back as retired. ${NOT_RETIRED}`);
}

/** Takes the read key and the number off a card, and leaves all else on it. */
export async function takeNumberOff(card: Card, device: Device, context: DeskContext): Promise<void> {
  try {
    await couplerOf(device).withCard((held) => retire(card, held, context));
  } catch (error) {
    if (error instanceof CardTrouble) refuse(`${error.message} ${labelOf(card)} is not retired yet.`);
    if (error instanceof Declined) refuse(`The card declined a step (${error.message}). ${NOT_RETIRED}`);
    throw error;
  }
}
