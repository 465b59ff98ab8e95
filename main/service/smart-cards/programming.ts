import { isDeepStrictEqual } from 'node:util';
import type { ProgrammingStatus, Waiting, WriteOutcome } from '#core/contract/desk';
import { Failure, refuse } from '#core/failure';
import type { Frame } from '#core/formats/frame';
import type { Batch, Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import type { KeySet } from '#core/smart-cards/keys';
import { fileContent, fitProblem } from '#core/smart-cards/layout';
import { isRandomSerial, RANDOM_SERIAL } from '#core/smart-cards/serials';
import { updateBatch } from '#db/queries/batches';
import { bindingsOfCards, insertBinding } from '#db/queries/bindings';
import { cardsByFrame, firstClearCard, pageOfCards } from '#db/queries/cards';
import { listKeySets } from '#db/queries/key-sets';
import type { Db } from '#db/schema';
import { CardTrouble, type Coupler, type SmartCard } from '#main/drivers/coupler';
import { identify, readContent } from '#main/drivers/desfire/application';
import { Desfire } from '#main/drivers/desfire/commands';
import { assertIssuable, issue, UNKNOWN_KEYS, type Job } from '#main/drivers/desfire/issuing';
import { Declined, STATUS } from '#main/drivers/desfire/protocol';
import type { Device } from '#main/drivers/device';
import { applyCardChanges, decision } from '../cards/card-states.ts';
import { confirmNumber, pendingCard, takeUp } from '../desk/claims.ts';
import type { DeskContext } from '../desk/context.ts';
import { whyRefused } from '../desk/first-look.ts';
import type { Programmer, Sitting } from '../desk/programmer.ts';
import { getActiveBatch } from '../lookups/directory.ts';
import { assertSerialClear, bindIfUnbound } from './binding.ts';
import { boundTo, examine, type Holding } from './examining.ts';
import { issuingScheme, KEY_NEEDS, needOf } from './key-ring.ts';

/** What the operator says of an unfinished number: to make nothing else, to give it up, or by default to let it wait. */
type Word = 'retry' | 'spoil' | undefined;

const NO_COUPLER = 'This device cannot write smart cards. Connect a PC/SC reader or a PN532.';
const MOST_UNFINISHED = 20;

export const couplerOf = (device: Device): Coupler => device.coupler ?? refuse(NO_COUPLER);

const refusal = (message: string, card: Card | null = null): WriteOutcome => ({ result: 'refused', card, message });

async function keysFor(
  batch: Batch,
  context: DeskContext,
): Promise<{ set?: KeySet; need: keyof typeof KEY_NEEDS | null }> {
  const set = (await listKeySets(context.db)).find(({ siteId }) => siteId === batch.siteId);
  return { set, need: !set ? 'making' : !set.backedUpAt ? 'backup' : needOf(context, set) };
}

/** An unconfirmed number that has lost its binding is not among them: only a finished card can confirm that. */
async function unfinishedCards(db: Db, batch: Batch): Promise<Card[]> {
  const cards = await pageOfCards(db, { batch, state: 'unconfirmed' }, undefined, MOST_UNFINISHED);
  const bindings = await bindingsOfCards(db, cards);
  return cards.filter(({ id }) => bindings.some((row) => row.card_id === id));
}

export function jobFor(card: Desfire, serial: string, set: KeySet, sets: readonly KeySet[], context: DeskContext): Job {
  const scheme = issuingScheme(context, set) ?? refuse(KEY_NEEDS[needOf(context, set) ?? 'unlocking']);
  const others = sets.flatMap((other) => (other.uid !== set.uid && issuingScheme(context, other)) || []);
  return { card, serial, scheme, others };
}

/** Commits the number and the serial number together, before any bit is written. It then goes onto that card alone. */
function bindNextNumber(
  { batch: { id: batchId }, context }: Sitting,
  serial: string,
  set: KeySet,
  word: Word,
): Promise<{ card: Card | null; spoiled: Card | null }> {
  return context.write(async (change) => {
    const { db } = change;
    const batch = await getActiveBatch(db, batchId);
    if (batch.supplier) refuse(`Batch ${batchId} has just been ordered from ${batch.supplier}. Nothing was written.`);
    if (!isDeepStrictEqual(set.layout, (await listKeySets(db)).find(({ uid }) => uid === set.uid)?.layout))
      refuse('The layout has just been changed. Nothing was written.');
    const taken = (await boundTo(db, serial)).find(({ card }) => !card.destroyed);
    if (taken) refuse(whyRefused(taken.card));
    await assertSerialClear(db, batch.siteId, serial);
    const card = await firstClearCard(db, batch, 'allocated');
    const spoiled = word === 'spoil' ? await pendingCard(db, batch, context) : null;
    if (spoiled) await applyCardChanges(change, [decision(spoiled, 'spoiled')]);
    if (!card) return { card, spoiled };
    await insertBinding(db, { card_id: card.id, serial, key_set: set.uid });
    await applyCardChanges(change, [
      {
        card,
        patch: { state: 'unconfirmed' },
        action: 'writing',
        summary: `Began to write on serial number ${serial}`,
      },
    ]);
    await takeUp(db, batch, card, context);
    await updateBatch(db, batchId, { disclosed: 1 });
    return { card: { ...card, state: 'unconfirmed' }, spoiled };
  });
}

async function noneLeft({ batch, context }: Sitting): Promise<WriteOutcome> {
  const [waiting] = await unfinishedCards(context.db, batch);
  return refusal(
    `No number of this batch is left to write.${waiting ? ` ${labelOf(waiting)} goes only onto the card that it was begun on. If that is lost, mark the number spoiled.` : ''}`,
  );
}

/** A card that has a number's serial number without its key is not that number's card, or not any longer. */
function whyBound(card: Card, { kind }: Holding): string {
  if (kind === 'locked' || card.state === 'unconfirmed') return whyRefused(card);
  return kind !== 'other-keys' && (card.state === 'spoiled' || card.state === 'revoked')
    ? `This card is ${labelOf(card)}, unfinished and ${card.state}, so it was not touched. Retire it in the app to use it again.`
    : `This card has the serial number of ${labelOf(card)}, but not its key. It was not touched. Keep it, and find out who made it.`;
}

async function confirm({ context }: Sitting, card: Card, serial: string): Promise<WriteOutcome> {
  context.station.lastIssued = { serial };
  return confirmNumber(context, card.id);
}

/** A finished card is never written again. It may confirm its own number. */
async function meetFinished(sitting: Sitting, serial: string, set: KeySet, frame: Frame | null): Promise<WriteOutcome> {
  const { batch, context } = sitting;
  const cards = frame ? await cardsByFrame(context.db, [frame]) : [];
  const card = cards.find(({ batchId }) => batchId === batch.id) ?? cards[0];
  if (!card)
    return refusal(
      'This card is under the site’s keys, with a number that is not in the registry. It was not touched. Find out who made it.',
    );
  const bindings = await bindingsOfCards(context.db, [card]);
  if (bindings.length > 0 && !bindings.some((row) => row.serial === serial))
    return refusal(
      `This card holds ${labelOf(card)}, which was issued on another card. Keep it, and find out who made it.`,
      card,
    );
  if (card.state !== 'unconfirmed' || card.batchId !== batch.id) return refusal(whyRefused(card), card);
  await context.write((change) => bindIfUnbound(change, card, serial, set.uid));
  return confirm(sitting, card, serial);
}

function leftUnfinished(card: Card, error: unknown): WriteOutcome {
  const unconfirmed = (why: string): WriteOutcome => ({
    result: 'unconfirmed',
    card,
    message: `${why} ${labelOf(card)} will go on no other card: lay this one down again to finish it.`,
  });
  if (error instanceof CardTrouble) return { ...unconfirmed(error.message), resumes: error.kind === 'gone' };
  if (error instanceof Failure && error.code === 'device') return { ...unconfirmed(error.message), deviceFailed: true };
  if (error instanceof Failure && error.code === 'refused') return unconfirmed(error.message);
  if (!(error instanceof Declined)) throw error;
  if (error.status !== STATUS.full && error.status !== STATUS.tooManyApplications)
    return unconfirmed(`The card declined a step (${error.message}).`);
  return {
    result: 'unconfirmed',
    card,
    message: `This card turned out to be full, so it cannot be finished. Set it aside, and mark ${labelOf(card)} spoiled.`,
  };
}

async function writeAndReadBack(sitting: Sitting, held: SmartCard, job: Job, card: Card): Promise<WriteOutcome> {
  const { tray } = sitting.context.station;
  const [tag, content] = [tray?.antenna.field.tag ?? null, fileContent(job.scheme.layout, sitting.format, card.frame)];
  try {
    tray?.keep(tag, `${labelOf(card)}, half written`);
    await issue(job, content);
    // The read-back starts from a card without power, as a door's does.
    await held.reset();
    if (!isDeepStrictEqual(await identify(held), { serial: job.serial })) throw new CardTrouble('gone');
    if ((await readContent(new Desfire(held.transmit), job.scheme, job.serial)) !== content)
      refuse('The card did not read back.');
  } catch (error) {
    if (tray) sitting.context.station.announce();
    return leftUnfinished(card, error);
  }
  tray?.keep(tag, `${labelOf(card)}, just written`);
  return confirm(sitting, card, job.serial);
}

async function programCard(
  sitting: Sitting,
  held: SmartCard,
  serial: string,
  newest: KeySet,
  word: Word,
): Promise<WriteOutcome> {
  const { batch, context } = sitting;
  const desfire = new Desfire(held.transmit);
  const { sets, holding, bound } = await examine(desfire, serial, context);
  if (holding.kind === 'genuine') return meetFinished(sitting, serial, holding.set, holding.frame);
  const own = bound.find(({ card }) => !card.destroyed);
  const ownSet = sets.find(({ uid }) => uid === own?.key_set);
  if (own && !(ownSet && own.card.state === 'unconfirmed' && own.card.batchId === batch.id))
    return refusal(own.key_set ? whyBound(own.card, holding) : whyRefused(own.card), own.card);
  if (holding.kind === 'locked')
    return refusal('This card has been issued under other keys of yours, so it was not touched. Lay down a blank.');
  if (holding.kind === 'other-keys') return refusal(UNKNOWN_KEYS);
  const [waiting] = word === 'retry' && !own ? await unfinishedCards(context.db, batch) : [];
  if (waiting)
    return refusal(
      `${labelOf(waiting)} was begun on another card, and goes only onto that one. This card was not touched.`,
    );

  const job = jobFor(desfire, serial, ownSet ?? newest, sets, context);
  await assertIssuable(job);
  if (own) {
    await context.write(({ db }) => takeUp(db, batch, own.card, context));
    return writeAndReadBack(sitting, held, job, own.card);
  }
  const { card, spoiled } = await bindNextNumber(sitting, serial, newest, word);
  const outcome = await (card ? writeAndReadBack(sitting, held, job, card) : noneLeft(sitting));
  return spoiled ? { ...outcome, message: `${labelOf(spoiled)} is spoiled. ${outcome.message}` } : outcome;
}

/** Anything that stops a card before its number is bound is a refusal, and spends no number. */
async function programOne(
  sitting: Sitting,
  { word, handsFree = false }: { word?: Word; handsFree?: boolean },
): Promise<WriteOutcome | Waiting> {
  const { batch, format, device, context } = sitting;
  const coupler = couplerOf(device);
  const { set, need } = await keysFor(batch, context);
  if (!set || need) refuse(KEY_NEEDS[need ?? 'making']);
  const misfit = fitProblem(set.layout, format);
  if (misfit) refuse(misfit);
  try {
    return await coupler.withCard(async (held) => {
      if (held.serial && isRandomSerial(held.serial)) return refusal(`${RANDOM_SERIAL} Lay down another blank.`);
      const identity = await identify(held);
      if ('other' in identity)
        return refusal(`This is ${identity.other}, not a DESFire EV1, EV2 or EV3. It was not touched.`);
      if (!identity.serial || isRandomSerial(identity.serial))
        return refusal(`${RANDOM_SERIAL} Lay down another blank.`);
      if (handsFree && identity.serial === context.station.lastIssued?.serial) return { waitingFor: 'lift' };
      return programCard(sitting, held, identity.serial, set, word);
    });
  } catch (error) {
    if (error instanceof CardTrouble && handsFree && error.isAway) return { waitingFor: 'card' };
    if (error instanceof CardTrouble) return refusal(`${error.message} Nothing was written.`);
    if (error instanceof Declined)
      return refusal(`This card declined a question that a blank answers (${error.message}). It was not touched.`);
    if (error instanceof Failure && error.code === 'refused') return refusal(error.message);
    throw error;
  }
}

export const smartProgrammer: Programmer = {
  async status(batch, format, device, context): Promise<ProgrammingStatus> {
    const { set, need } = await keysFor(batch, context);
    const unfinished = await unfinishedCards(context.db, batch);
    const problem = (need && KEY_NEEDS[need]) ?? (set && fitProblem(set.layout, format));
    return {
      next: (await firstClearCard(context.db, batch, 'allocated')) ?? unfinished[0] ?? null,
      pending: await pendingCard(context.db, batch, context),
      unfinished,
      keys: need ? { siteId: batch.siteId, need } : undefined,
      problem: problem ?? (device && !device.coupler ? NO_COUPLER : null),
      blindSpot: null,
      handsFree: Boolean(device?.coupler),
    };
  },

  write: async ({ pending }, sitting) => (await programOne(sitting, { word: pending })) as WriteOutcome,

  async step(_run, sitting) {
    const { station } = sitting.context;
    const presence = await couplerOf(sitting.device).presence();
    if (presence === null) {
      station.lastIssued = null;
      return { waitingFor: 'card' };
    }
    if (presence === station.lastIssued?.presence) return { waitingFor: 'lift' };
    const outcome = await programOne(sitting, { handsFree: true });
    const isDone = 'result' in outcome ? outcome.result === 'encoded' : outcome.waitingFor === 'lift';
    if (isDone && station.lastIssued) station.lastIssued.presence = presence;
    return outcome;
  },
};
