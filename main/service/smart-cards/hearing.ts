import { binary, sameFrame, type Frame } from '#core/formats/frame';
import { labelOf } from '#core/notations/reading';
import type { KeySet } from '#core/smart-cards/keys';
import { isRandomSerial, RANDOM_SERIAL } from '#core/smart-cards/serials';
import { capitalised } from '#core/text';
import { bindingsOfCards } from '#db/queries/bindings';
import { cardsByFrame } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { CardTrouble, type Coupler, type SmartCard } from '#main/drivers/coupler';
import { identify } from '#main/drivers/desfire/application';
import { Desfire } from '#main/drivers/desfire/commands';
import { Declined } from '#main/drivers/desfire/protocol';
import { serialViews } from '../conflicts/serial-collisions.ts';
import type { DeskContext } from '../desk/context.ts';
import type { Heard } from '../desk/judging.ts';
import { getBatch } from '../lookups/directory.ts';
import { boundTo, examine, type Bound, type Examined } from './examining.ts';
import { accessTo } from './key-ring.ts';

const KEEP_IT = 'Keep it, and find out who made it.';

const framed = (frame: Frame, serial?: string): Heard => ({
  input: binary(frame),
  text: binary(frame),
  notation: 'binary',
  serial,
});

function unread(why: string, serial?: string): Heard {
  return { input: serial ?? 'a smart card', text: '', notation: 'binary', serial, unreadable: why };
}

/** Whoever has the read key can make a card that authenticates, so the serial number must be the right one too. */
async function heardGenuine(db: Db, serial: string, set: KeySet, frame: Frame | null, own?: Bound): Promise<Heard> {
  const heard = frame
    ? { ...framed(frame, serial), keySet: set.uid }
    : unread('This card holds the site’s key, but no number of a format in use here.', serial);
  if (own && !(frame && sameFrame(frame, own.card.frame) && own.key_set === set.uid))
    return {
      ...heard,
      alarm: `This card was issued as ${labelOf(own.card)}, and has been rewritten since. ${KEEP_IT}`,
    };
  const cards = frame ? await cardsByFrame(db, [frame]) : [];
  const bindings = await bindingsOfCards(db, cards);
  const elsewhere = bindings.find((row) => row.serial !== serial);
  if (elsewhere && !bindings.some((row) => row.serial === serial))
    return {
      ...heard,
      alarm: `This is the right number on the wrong card: it was issued on serial number ${elsewhere.serial}, and this is ${serial}. ${KEEP_IT}`,
    };
  if (elsewhere)
    return { ...heard, warning: `This number is also on the card with serial number ${elsewhere.serial}.` };
  return cards.length > 0 && bindings.length === 0
    ? { ...heard, warning: 'The registry had no serial number for this card. A batch check by an issuer records it.' }
    : heard;
}

/** Null for a card that has nothing to do with our keys. */
async function heardFromApplication(
  serial: string,
  { holding, bound }: Examined,
  context: DeskContext,
): Promise<Heard | null> {
  const own = bound.find((row) => row.key_set && !row.card.destroyed);
  if (holding.kind === 'genuine') return heardGenuine(context.db, serial, holding.set, holding.frame, own);
  if (holding.kind === 'locked') {
    const way =
      accessTo(context, holding.set) === 'locked' ? 'Unlock the card keys' : 'Import its site’s card keys at this desk';
    return unread(`This card gives its number only to its key. ${way} to check it.`, serial);
  }
  if (holding.kind !== 'other-keys' && own && ['unconfirmed', 'spoiled', 'revoked'].includes(own.card.state)) {
    const way =
      own.card.state === 'unconfirmed'
        ? `Lay it down in batch ${own.card.batchId} to finish it.`
        : 'Retire it to use it again.';
    return unread(`This card is ${labelOf(own.card)}, unfinished, and opens no door. ${way}`, serial);
  }
  if (own)
    return {
      ...framed(own.card.frame, serial),
      alarm: `This card has the serial number of ${labelOf(own.card)}, but not its key. ${KEEP_IT}`,
    };
  if (holding.kind === 'other-keys')
    return { ...unread('', serial), alarm: `This card has your application’s id, but not its key. ${KEEP_IT}` };
  const retired = bound.find((row) => row.key_set);
  return retired
    ? unread(`This card was ${labelOf(retired.card)}, and has been retired. It can be programmed again.`, serial)
    : null;
}

/** A serial number means something only if it was enrolled, or at a site that has said that its doors read those. */
async function heardFromSerial(db: Db, serial: string, name: string): Promise<Heard> {
  if (isRandomSerial(serial)) return unread(`${RANDOM_SERIAL} The reader gave no access bits for it.`);
  const enrolled = (await boundTo(db, serial)).find((row) => !row.key_set);
  if (enrolled) return framed(enrolled.card.frame, serial);
  for (const [siteId, frameOf] of await serialViews(db)) {
    const frame = frameOf(serial);
    const card = frame && (await cardsByFrame(db, [frame])).find((match) => match.siteId === siteId);
    if (!card) continue;
    const isAnother =
      (await bindingsOfCards(db, [card])).length > 0 || (await getBatch(db, card.batchId)).origin === 'allocated';
    return isAnother
      ? {
          ...framed(frame, serial),
          alarm: `This is not ${labelOf(card)}, but the doors at ${card.site} would take it for that card, since they read only part of its serial number.`,
        }
      : {
          ...framed(frame, serial),
          warning: `Known only by what the doors at ${card.site} make of its serial number. Enrol it to record the whole of that.`,
        };
  }
  return unread(
    `${capitalised(name)} with serial number ${serial}, which is not enrolled. It gave no access bits, and a serial number is not the number that doors get from those.`,
    serial,
  );
}

async function hear(held: SmartCard, context: DeskContext): Promise<Heard> {
  const identity = await identify(held);
  const [serial, name] =
    'other' in identity ? [held.serial, held.name ?? 'a card'] : [identity.serial, 'a DESFire card'];
  if (serial && !('other' in identity)) {
    const heard = await heardFromApplication(
      serial,
      await examine(new Desfire(held.transmit), serial, context),
      context,
    );
    if (heard) return heard;
  }
  const bound = serial ? await boundTo(context.db, serial) : [];
  const own = bound.find((row) => row.key_set && !row.card.destroyed);
  if (own)
    return {
      ...framed(own.card.frame, own.serial),
      alarm: `This card has the serial number of ${labelOf(own.card)}, but is no DESFire card. ${KEEP_IT}`,
    };
  const bits = await held.accessBits?.();
  // A card that was enrolled by its serial number may have somebody else's access bits too.
  if (bits && (bound.every((row) => row.key_set) || (await cardsByFrame(context.db, [bits])).length > 0))
    return {
      ...framed(bits, serial && !isRandomSerial(serial) ? serial : undefined),
      proximity: !held.serial && !held.takesCommands,
    };
  return serial
    ? heardFromSerial(context.db, serial, name)
    : unread(
        `The reader gave no bits for this card. If it is an OMNIKEY with a Prox card on it, set it to send Prox cards raw.`,
      );
}

/** Null if the card left before it had answered. */
export async function hearCard(coupler: Coupler, context: DeskContext): Promise<Heard | null> {
  try {
    return await coupler.withCard((held) => hear(held, context));
  } catch (error) {
    if (error instanceof Declined) return unread(`The card declined to be read (${error.message}). Lay it down again.`);
    if (!(error instanceof CardTrouble)) throw error;
    return error.isAway ? null : { ...unread(error.message), mayPass: true };
  }
}
