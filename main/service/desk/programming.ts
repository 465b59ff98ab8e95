import type { CheckedInput } from '#core/contract/contract';
import type { Consent, Waiting, WriteOutcome } from '#core/contract/desk';
import { NO_HANDS_FREE } from '#core/desk/hands-free';
import { Failure, refuse } from '#core/failure';
import type { Format } from '#core/formats/format';
import type { Batch, Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { isHalfWritten } from '#core/technologies/samples/chip';
import { bandOf, carryingProblem, entryOf, signalOf } from '#core/technologies/signal';
import { t5577Blocks } from '#core/technologies/t5577';
import { firstClearCard } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { Device, Encoder, Target, WayToWrite } from '#main/drivers/device';
import { getActiveBatch, loadDirectory } from '../lookups/directory.ts';
import { claimNumber, confirmNumber, pendingCard } from './claims.ts';
import type { DeskContext, DeskHandlers } from './context.ts';
import type { Programmer, Sitting } from './programmer.ts';
import { factoryIdQuestion, identifyCard, unknownNumber, type Found } from './first-look.ts';
import { lookBeforeWriting, shows, whyNotWritable, writableConfiguration, type Glance } from './looking.ts';
import {
  OFFERS_PASSWORD,
  READS_ONLY,
  SETS_PASSWORD,
  wayToWrite,
  whileProgramming,
  writeAndReadBack,
} from './writing.ts';

async function formatOf(db: Db, batch: Batch): Promise<Format> {
  if (batch.origin !== 'allocated' || !batch.format)
    refuse('These cards already existed. Sitecode writes only numbers that it has allocated itself.');
  return (await loadDirectory(db)).format(batch.format);
}

const targetFor = (batch: Batch, format: Format, card: Card): Target => ({
  format,
  signal: signalOf(batch.technology, card.frame),
});

/** What stands in the way whatever the device. */
function batchProblem(batch: Batch, format: Format): string | null {
  if (batch.supplier)
    return `Batch ${batch.id} was ordered from ${batch.supplier}, so programming it here would make duplicates. Allocate another batch.`;
  if (batch.needsCheck)
    return `Some numbers of batch ${batch.id} may have been written since the backup that was restored. Scan its finished cards in a batch check first.`;
  const uncarried = carryingProblem(batch.technology, format);
  return uncarried && `${uncarried} Order this batch from a supplier.`;
}

function deviceProblem(
  batch: Batch,
  format: Format,
  device: Device,
  card: Card | null,
  usePassword = false,
): string | null {
  return device.encoder
    ? card && device.encoder.problem(targetFor(batch, format, card), wayToWrite(device.encoder, usePassword))
    : READS_ONLY;
}

type Request = CheckedInput<'programming.write'>;

const refusal = (message: string, needs?: Consent): WriteOutcome => ({ result: 'refused', card: null, message, needs });

/** The question that the operator has still to answer before this card may be written, if any. */
function questionAbout(found: Found, { overwrite, factoryIds }: Request): WriteOutcome | null {
  if (overwrite) return null;
  if (found.kind === 'other') return refusal(found.message, 'overwrite');
  if (found.kind !== 'factory-id' || factoryIds === 'blank') return null;
  return factoryIds === 'ask'
    ? refusal(factoryIdQuestion(found.name), 'factory-id')
    : refusal(unknownNumber(found.name), 'overwrite');
}

async function writeCard(
  context: DeskContext,
  device: Device,
  encoder: Encoder,
  card: Card,
  target: Target,
  way: WayToWrite,
): Promise<WriteOutcome> {
  const { station } = context;
  const chip = station.tray?.antenna.chip ?? null;
  try {
    const matched = shows(await writeAndReadBack(device, encoder, target, way), target.signal);
    station.lastWritten = matched ? target.signal : null;
    station.tray?.keep(chip, `${labelOf(card)}, ${matched ? 'just written' : 'half written'}`);
    // A failed write changes nothing more in the registry, so nothing else would have the demo's tray shown anew.
    if (station.tray && !matched) context.emit({ name: 'device.changed', data: station.status });
    if (matched) return await confirmNumber(context, card.id);
    const message = `${labelOf(card)} did not read back. It may be on that card, so it will not go on another: retry on the same card, or spoil the number.`;
    return way !== 'locking' && encoder.ways.includes('locking') && !encoder.problem(target, 'locking')
      ? { result: 'unconfirmed', card, needs: 'password', message: `${message} ${OFFERS_PASSWORD}` }
      : { result: 'unconfirmed', card, message };
  } catch (error) {
    if (!(error instanceof Failure) || error.code !== 'device') throw error;
    return {
      result: 'unconfirmed',
      card,
      deviceFailed: true,
      message: `${error.message} ${labelOf(card)} stays unconfirmed.`,
    };
  }
}

/** `alreadySeen` is a look that has just been taken. */
async function programOne(
  request: Request,
  { batch, format, device, context }: Sitting,
  alreadySeen?: Glance,
): Promise<WriteOutcome> {
  const { db, station } = context;
  const pending = await pendingCard(db, batch, context);
  const problem = deviceProblem(
    batch,
    format,
    device,
    pending ?? (await firstClearCard(db, batch, 'allocated')),
    request.usePassword,
  );
  if (problem) refuse(problem);
  const encoder = device.encoder ?? refuse(READS_ONLY);

  const { seen, samples } = alreadySeen ?? (await lookBeforeWriting(device, format));
  const found = await identifyCard(db, seen, batch);
  if (found.kind === 'refused') return { result: 'refused', card: found.card, message: found.message };
  if (found.kind === 'unconfirmed') {
    station.lastWritten = targetFor(batch, format, found.card).signal;
    return confirmNumber(context, found.card.id);
  }
  if (device.receiver && (await writableConfiguration(device.receiver)) === null) return refusal(whyNotWritable(seen));

  // What a write left when the card was pulled away is our own, and needs no word beyond retry or spoil.
  const isOurDebris =
    seen.kind === 'data' &&
    pending &&
    samples &&
    isHalfWritten(samples, t5577Blocks(targetFor(batch, format, pending).signal));
  const question = isOurDebris ? null : questionAbout(found, request);
  if (question) return question;
  const way = wayToWrite(encoder, request.usePassword);
  if (way === 'locking' && !request.allowPassword) return refusal(SETS_PASSWORD, 'password');

  const card = await claimNumber(context, batch.id, request.pending);
  return 'result' in card ? card : writeCard(context, device, encoder, card, targetFor(batch, format, card), way);
}

/** It gives no word on the operator's behalf, so anything but a blank comes back as a refusal or a question. */
async function handsFreeStep(run: CheckedInput<'programming.step'>, sitting: Sitting): Promise<WriteOutcome | Waiting> {
  const { station } = sitting.context;
  const glance = await (sitting.device.receiver ?? refuse(NO_HANDS_FREE)).look();
  if (station.lastWritten && shows(glance, station.lastWritten)) return { waitingFor: 'lift' };
  station.lastWritten = null;
  if (glance.seen.kind === 'nothing') return { waitingFor: 'card' };
  return programOne({ ...run, overwrite: false }, sitting, glance);
}

const proximityProgrammer: Programmer = {
  async status(batch, format, device, context) {
    const { db } = context;
    const [pending, next] = [await pendingCard(db, batch, context), await firstClearCard(db, batch, 'allocated')];
    return {
      next,
      pending,
      problem: device ? deviceProblem(batch, format, device, pending ?? next) : null,
      blindSpot: device?.encoder?.blindSpot ?? null,
      handsFree: Boolean(device?.encoder && device.receiver),
    };
  },
  write: programOne,
  step: handsFreeStep,
};

async function programmerFor({ technology }: Batch): Promise<Programmer> {
  return entryOf(technology).smart
    ? (await import('../smart-cards/programming.ts')).smartProgrammer
    : proximityProgrammer;
}

async function atEncoder<Outcome extends WriteOutcome | Waiting>(
  batchId: number,
  context: DeskContext,
  work: (programmer: Programmer, sitting: Sitting) => Promise<Outcome>,
): Promise<Outcome> {
  const { technology } = await getActiveBatch(context.db, batchId);
  const sitDown = async (device: Device): Promise<Outcome> => {
    // Read again, because the wait for a turn at the device can be long.
    const batch = await getActiveBatch(context.db, batchId);
    const format = await formatOf(context.db, batch);
    const problem = batchProblem(batch, format);
    return problem ? refuse(problem) : work(await programmerFor(batch), { batch, format, device, context });
  };
  const leftUnconfirmed = (outcome: Outcome): boolean => 'result' in outcome && outcome.result === 'unconfirmed';
  return whileProgramming(context, sitDown, leftUnconfirmed, bandOf(technology));
}

export const programmingHandlers: DeskHandlers<'programming.status' | 'programming.write' | 'programming.step'> = {
  async 'programming.status'({ batchId }, context) {
    const batch = await getActiveBatch(context.db, batchId);
    const format = await formatOf(context.db, batch);
    const device = context.station.encoder(bandOf(batch.technology))?.device;
    const status = await (await programmerFor(batch)).status(batch, format, device, context);
    const problem = batchProblem(batch, format);
    return problem ? { ...status, problem, keys: undefined } : status;
  },
  'programming.write': (input, context) =>
    atEncoder(input.batchId, context, ({ write }, sitting) => write(input, sitting)),
  'programming.step': (input, context) =>
    atEncoder(input.batchId, context, ({ step }, sitting) => step(input, sitting)),
};
