import { batchCalls } from '#core/contract/batches';
import { validated } from '#core/contract/validate';
import type { Batch, Card, Code } from '#core/model';
import { listBatches } from '#db/queries/batches';
import { firstSpare } from '#db/queries/cards';
import { listTallies, type Tally } from '#db/queries/tallies';
import type { Db } from '#db/schema';
import { allocateBatch } from '../batches/allocation.ts';
import { getBatch, type Directory } from '../lookups/directory.ts';
import type { Change, Context } from '../runtime/context.ts';

/** Of the same code if there is one, and from the oldest box. Imported cards come last: nobody may know where they are. */
export async function nextSpare(db: Db, siteId: number, codeId?: number): Promise<Card | null> {
  const tallies = await listTallies(db, { siteId, state: 'ready' });
  const ours = new Set((await listBatches(db, { origin: 'allocated' })).map(({ id }) => id));
  const rank = (tally: Tally): number => (tally.code_id === codeId ? 0 : 2) + (ours.has(tally.batch_id) ? 0 : 1);
  tallies.sort(
    (left, right) => rank(left) - rank(right) || left.batch_id - right.batch_id || left.code_id - right.code_id,
  );
  for (const tally of tallies) {
    const spare = await firstSpare(db, await getBatch(db, tally.batch_id), tally.code_id);
    if (spare) return spare;
  }
  return null;
}

/** The code of the site's latest batch, or else the one with the most cards. */
export async function usualCode(
  db: Db,
  directory: Directory,
  siteId: number,
  format?: string,
): Promise<Code | undefined> {
  const own = directory.codes.filter((code) => code.siteId === siteId && (format ?? code.format) === code.format);
  for (const { codeId } of await listBatches(db, { siteId, origin: 'allocated', active: true })) {
    const code = own.find(({ id }) => id === codeId);
    if (code) return code;
  }
  return own.toSorted((left, right) => right.cardCount - left.cardCount)[0];
}

/** More cards of a code, of the kind that its last batch was. An unconfirmed format that was accepted then still is. */
export async function allocateMore(
  change: Change,
  context: Context,
  code: Code,
  count: number,
  name: string,
): Promise<Batch> {
  const { siteId, format, facility, extra } = code;
  const last = (await listBatches(change.db, { origin: 'allocated' })).find(({ codeId }) => codeId === code.id);
  const request = validated(batchCalls['batches.allocate'].input, {
    siteId,
    format,
    facility: facility ?? undefined,
    extra,
    count,
    name,
    mode: last?.random ? 'random' : 'forward',
    technology: last?.technology,
    acceptUnconfirmed: last !== undefined,
  });
  return (await allocateBatch(change, request, context)).batch;
}
