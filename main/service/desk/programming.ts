import type { CheckedInput } from '#core/contract/contract';
import type { WriteOutcome } from '#core/contract/desk';
import { Failure, refuse, systemCode } from '#core/failure';
import type { Format } from '#core/formats/format';
import type { Batch, Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { carryingProblem, signalOf } from '#core/technologies/signal';
import { updateBatch } from '#db/queries/batches';
import { claimCard, listClaims, type WriteClaim } from '#db/queries/card-changes';
import { cardsById, firstClearCard } from '#db/queries/cards';
import type { Db } from '#db/schema';
import type { Device, Target } from '#main/drivers/device';
import { applyCardChanges, decision, type CardChange } from '../cards/card-states.ts';
import { getActiveBatch, getCard, loadDirectory } from '../lookups/directory.ts';
import type { DeskContext, DeskHandlers } from './context.ts';
import { firstLook } from './first-look.ts';
import { READS_ONLY, SETS_PASSWORD, whileProgramming, writeAndReadBack } from './writing.ts';

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** A desk takes up what it left unfinished before a crash, but never what another desk is writing. */
async function pendingCard(db: Db, batch: Batch, { actor }: DeskContext): Promise<Card | null> {
  const isOurs = (claim: WriteClaim): boolean =>
    claim.workstation === actor.workstation && (claim.process_id === process.pid || !isRunning(claim.process_id));
  const cards = await cardsById(
    db,
    (await listClaims(db)).filter(isOurs).map((claim) => claim.card_id),
  );
  return cards.find((card) => card.batchId === batch.id) ?? null;
}

async function formatOf(db: Db, batch: Batch): Promise<Format> {
  if (batch.origin !== 'allocated' || !batch.format)
    refuse('These cards already existed. Sitecode writes only numbers that it has allocated itself.');
  return (await loadDirectory(db)).format(batch.format);
}

const targetFor = (batch: Batch, format: Format, card: Card): Target => ({
  format,
  signal: signalOf(batch.technology, card.frame),
});

function batchProblem(batch: Batch, format: Format, device: Device | undefined, card: Card | null): string | null {
  if (batch.supplier)
    return `Batch ${batch.id} was ordered from ${batch.supplier}, so programming it here would make duplicates. Allocate another batch.`;
  if (batch.needsCheck)
    return `Some numbers of batch ${batch.id} may have been written since the backup that was restored. Scan its finished cards in a batch check first.`;
  const uncarried = carryingProblem(batch.technology, format);
  if (uncarried) return `${uncarried} Order this batch from a supplier.`;
  if (!device) return null;
  return device.encoder ? card && device.encoder.problem(targetFor(batch, format, card)) : READS_ONLY;
}

function confirm(context: DeskContext, id: number): Promise<WriteOutcome> {
  return context.write(async (change) => {
    const card = await getCard(change.db, id);
    if (card.state === 'unconfirmed')
      await applyCardChanges(change, [
        { card, patch: { state: 'ready' }, action: 'encoded', summary: 'Written and read back' },
      ]);
    else if (card.state !== 'ready')
      return {
        result: 'refused',
        card,
        message: `${labelOf(card)} is on this card, but another desk has marked it ${card.state}. Set the card aside.`,
      };
    return {
      result: 'encoded',
      card: { ...card, state: 'ready' },
      message: `${labelOf(card)} is on the card and reads back correctly.`,
    };
  });
}

/** Commits the number as unconfirmed before any bit is written, so that no crash can put it on a second card. */
function claimNumber(
  context: DeskContext,
  batchId: number,
  choice: 'retry' | 'spoil' | undefined,
): Promise<Card | WriteOutcome> {
  return context.write(async (change) => {
    const { db } = change;
    const batch = await getActiveBatch(db, batchId);
    if (batch.supplier) refuse(`Batch ${batchId} has just been ordered from ${batch.supplier}. Nothing was written.`);
    const pending = await pendingCard(db, batch, context);
    if (pending && !choice)
      return {
        result: 'unconfirmed',
        card: pending,
        message: `This card does not read as ${labelOf(pending)}. Retry on the same card, or spoil the number.`,
      };

    const retrying = choice === 'retry' ? pending : null;
    const card = retrying ?? (await firstClearCard(db, batch, 'allocated'));
    const changes: CardChange[] = pending && !retrying ? [decision(pending, 'spoiled')] : [];
    if (card)
      changes.push({
        card,
        patch: { state: 'unconfirmed' },
        action: 'writing',
        summary: retrying ? 'Retried, on the operator’s word that it is the same card' : 'Began to write',
      });
    await applyCardChanges(change, changes);
    if (!card)
      return {
        result: 'refused',
        card: null,
        message: `${pending ? `${labelOf(pending)} is spoiled. ` : ''}No number of this batch is left to write.`,
      };
    await claimCard(db, { card_id: card.id, workstation: context.actor.workstation, process_id: process.pid });
    await updateBatch(db, batchId, { disclosed: 1 });
    return { ...card, state: 'unconfirmed' };
  });
}

async function programOne(
  { batchId, pending: choice, overwrite, allowPassword }: CheckedInput<'programming.write'>,
  device: Device,
  context: DeskContext,
): Promise<WriteOutcome> {
  const { db, station } = context;
  const batch = await getActiveBatch(db, batchId);
  const format = await formatOf(db, batch);
  const problem = batchProblem(
    batch,
    format,
    device,
    (await pendingCard(db, batch, context)) ?? (await firstClearCard(db, batch, 'allocated')),
  );
  if (problem) refuse(problem);
  const encoder = device.encoder ?? refuse(READS_ONLY);

  const found = await firstLook(db, device, batch, format);
  if (found.kind === 'unconfirmed') return confirm(context, found.card.id);
  if (found.kind === 'known') return { result: 'refused', card: found.card, message: found.message };
  if (found.kind === 'other' && !overwrite)
    return {
      result: 'refused',
      card: null,
      needs: 'overwrite',
      message:
        'This card holds an access number that is not in the registry. Overwrite it only if nobody still uses it.',
    };
  if (encoder.setsPassword && !allowPassword)
    return { result: 'refused', card: null, needs: 'password', message: SETS_PASSWORD };

  const card = await claimNumber(context, batchId, choice);
  if ('result' in card) return card;
  const chip = station.tray?.antenna.chip ?? null;
  try {
    const target = targetFor(batch, format, card);
    const matched = await writeAndReadBack(device, encoder, target);
    station.lastWritten = matched ? target.signal : null;
    station.tray?.keep(chip, `${labelOf(card)}, ${matched ? 'just written' : 'half written'}`);
    if (matched) return await confirm(context, card.id);
    return {
      result: 'unconfirmed',
      card,
      message: `${labelOf(card)} did not read back. It may be on that card, so it will not go on another: retry on the same card, or spoil the number.`,
    };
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

export const programmingHandlers: DeskHandlers<'programming.status' | 'programming.write'> = {
  async 'programming.status'({ batchId }, context) {
    const { db, station } = context;
    const batch = await getActiveBatch(db, batchId);
    const format = await formatOf(db, batch);
    const [pending, next] = [await pendingCard(db, batch, context), await firstClearCard(db, batch, 'allocated')];
    return { next, pending, problem: batchProblem(batch, format, station.device, pending ?? next) };
  },
  'programming.write': (input, context) =>
    whileProgramming(
      context,
      (device) => programOne(input, device, context),
      ({ result }) => result === 'unconfirmed',
    ),
};
