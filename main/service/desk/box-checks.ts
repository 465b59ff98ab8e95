import { sum } from '#core/collections';
import type { BoxCheck } from '#core/contract/desk';
import { refuse } from '#core/failure';
import { cardLabel } from '#core/notations/reading';
import { runsOf } from '#core/ranges';
import type { Batch } from '#core/model';
import { isDead } from '#core/cards/states';
import type { Scan } from '#core/desk/verdict';
import { counted, quantity } from '#core/text';
import { updateBatch } from '#db/queries/batches';
import {
  countTyped,
  countVerdicts,
  findBoxCheck,
  finishBoxCheck,
  insertBoxCheck,
  insertScan,
  missingNumbers,
  oddScans,
  type BoxCheckRow,
} from '#db/queries/box-checks';
import { changeCards } from '#db/queries/card-changes';
import { pagesOfCardRows } from '#db/queries/cards';
import { listTallies } from '#db/queries/tallies';
import { flag, type Db } from '#db/schema';
import { applyCardChanges } from '../cards/card-states.ts';
import { getActiveBatch, getBatch } from '../lookups/directory.ts';
import type { Change, Handlers, Topic } from '../runtime/context.ts';

const getCheck = async (db: Db, id: number): Promise<BoxCheckRow> =>
  (await findBoxCheck(db, 'id', id)) ?? refuse('There is no such batch check. Start a new one.');

export async function getOpenCheck(db: Db, id: number): Promise<BoxCheckRow> {
  const check = await getCheck(db, id);
  return check.finished_at ? refuse('This batch check is finished. Start a new one.') : check;
}

export async function recordScan(change: Change, checkId: number, scan: Scan, operator: string): Promise<Scan> {
  const { card, reading, verdict, partial, typed, at } = scan;
  const input = reading?.valid ? cardLabel(card?.facility ?? reading.fields.facility, reading.fields.card) : scan.input;
  await insertScan(change.db, {
    check_id: checkId,
    card_id: card?.id ?? null,
    at,
    operator,
    input,
    verdict,
    partial: flag(partial),
    typed: flag(typed),
  });
  // A doubtful write may have the right fields and a wrong parity bit, so only the whole frame confirms it.
  const proves = card?.state === 'allocated' || (card?.state === 'unconfirmed' && !partial);
  if (verdict !== 'ok' || !proves) return scan;
  await applyCardChanges(change, [
    {
      card,
      patch: { state: 'ready' },
      action: 'verified',
      summary: typed
        ? 'Its number was typed in a batch check. No reader saw the card'
        : `Read in a batch check${partial ? ', from part of its bits' : ''}`,
    },
  ]);
  return { ...scan, card: { ...card, state: 'ready' } };
}

async function summarise(db: Db, check: BoxCheckRow): Promise<BoxCheck> {
  const batch = await getBatch(db, check.batch_id);
  const expected = sum(
    (await listTallies(db, { batchId: batch.id })).filter(({ state }) => !isDead(state)).map(({ count }) => count),
  );
  const missing = await missingNumbers(db, check.id, batch);
  const verdicts = await countVerdicts(db, check.id);
  const { ok = 0, repeat = 0 } = verdicts;
  return {
    id: check.id,
    batchId: batch.id,
    finished: check.finished_at !== null,
    expected,
    seen: expected - missing.length,
    missing: runsOf(missing),
    repeated: repeat,
    foreign: sum(Object.values(verdicts)) - ok - repeat,
    oddities: (await oddScans(db, check.id, 100)).map(({ input, verdict }) => ({ input, verdict })),
  };
}

async function acceptOnSample(db: Db, batch: Batch, check: BoxCheck): Promise<void> {
  if (!batch.supplier) refuse('Only a batch ordered from a supplier can be received on a sample. Scan every card.');
  if (check.seen === 0) refuse('Scan at least one card of the box first: its first and last are a good start.');
  if (check.foreign > 0)
    refuse(
      'The sample held a card that does not belong, so it cannot vouch for the rest. Scan the whole box, or start again if that was a slip.',
    );
  for await (const rows of pagesOfCardRows(db, batch))
    await changeCards(
      db,
      rows.filter((row) => row.state === 'allocated').map((row) => [row.id, { state: 'ready' }]),
    );
}

export const boxCheckHandlers: Handlers<Topic<'checks'>> = {
  'checks.start': ({ batchId, resume }, context) =>
    context.write(async ({ db }) => {
      const { needsCheck } = await getActiveBatch(db, batchId);
      const latest = resume ? await findBoxCheck(db, 'batch_id', batchId) : undefined;
      return summarise(db, latest && !(latest.finished_at && needsCheck) ? latest : await insertBoxCheck(db, batchId));
    }),

  'checks.get': async ({ id }, { db }) => summarise(db, await getCheck(db, id)),

  'checks.finish': ({ id, receiveBySample }, context) =>
    context.write(async ({ db, record }) => {
      const check = await summarise(db, await getOpenCheck(db, id));
      const batch = await getActiveBatch(db, check.batchId);
      const received = batch.supplier && check.seen === check.expected ? 'all' : receiveBySample ? 'sample' : null;
      if (received === 'sample') await acceptOnSample(db, batch, check);
      await finishBoxCheck(db, id);
      await updateBatch(db, batch.id, {
        needs_check: 0,
        received: batch.received === 'all' ? 'all' : (received ?? batch.received),
      });
      const how = received
        ? `Received batch ${batch.id} by scanning ${received === 'all' ? 'all of it' : 'a sample'}`
        : `Checked batch ${batch.id}`;
      const typed = await countTyped(db, id);
      await record({
        action: received ? 'batch.received' : 'batch.checked',
        batchId: batch.id,
        summary: `${how}: ${quantity(check.seen)} of ${counted(check.expected, 'card')} seen${typed > 0 ? `, ${quantity(typed)} of them typed and not read` : ''}`,
      });
      return { ...check, finished: true };
    }),
};
