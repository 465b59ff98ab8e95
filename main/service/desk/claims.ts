import type { WriteOutcome } from '#core/contract/desk';
import { refuse, systemCode } from '#core/failure';
import type { Batch, Card } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { updateBatch } from '#db/queries/batches';
import { claimCard, listClaims, releaseClaim, type WriteClaim } from '#db/queries/card-changes';
import { cardsById, firstClearCard } from '#db/queries/cards';
import type { Db } from '#db/schema';
import { applyCardChanges, decision, type CardChange } from '../cards/card-states.ts';
import { getActiveBatch, getCard } from '../lookups/directory.ts';
import type { DeskContext } from './context.ts';

function isRunning(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}

/** A desk takes up what it left unfinished before a crash, but never what another desk is writing. */
export async function pendingCard(db: Db, batch: Batch, { actor }: DeskContext): Promise<Card | null> {
  const isOurs = (claim: WriteClaim): boolean =>
    claim.workstation === actor.workstation && (claim.process_id === process.pid || !isRunning(claim.process_id));
  const cards = await cardsById(
    db,
    (await listClaims(db)).filter(isOurs).map((claim) => claim.card_id),
  );
  return cards.find((card) => card.batchId === batch.id) ?? null;
}

/** Makes this the desk's pending number. An earlier one that is still unconfirmed then just waits for its card. */
export async function takeUp(db: Db, batch: Batch, card: Card, context: DeskContext): Promise<void> {
  const earlier = await pendingCard(db, batch, context);
  if (earlier) await releaseClaim(db, earlier.id);
  await claimCard(db, { card_id: card.id, workstation: context.actor.workstation, process_id: process.pid });
}

export function confirmNumber(context: DeskContext, id: number): Promise<WriteOutcome> {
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
export function claimNumber(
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
