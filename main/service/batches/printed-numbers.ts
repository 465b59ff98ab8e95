import { unique } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { Range } from '#core/ranges';
import { listed } from '#core/text';
import { batchesPrinting, batchesPrintingTheirNumber } from '#db/queries/printed';
import type { Db } from '#db/schema';
import type { Directory } from '../lookups/directory.ts';

/** Two cards of a site with one printed number get mixed up on paper, though no door confuses them. */
export async function printedOverlapWarnings(
  db: Db,
  { siteId, numbering, printedStart = 0n, count, mode }: CheckedInput<'batches.allocate'>,
  runs: readonly Range[],
  directory: Directory,
): Promise<string[]> {
  const codeIds = directory.codes.filter((code) => code.siteId === siteId).map((code) => code.id);
  const batchIds: number[] = [];
  if (numbering === 'sequence') {
    const sequence = { first: printedStart, last: printedStart + BigInt(count - 1) };
    batchIds.push(...(await batchesPrinting(db, codeIds, sequence)));
    for (const codeId of codeIds) batchIds.push(...(await batchesPrintingTheirNumber(db, codeId, sequence)));
  } else if (numbering === 'matching' && mode === 'forward')
    for (const run of runs) batchIds.push(...(await batchesPrinting(db, codeIds, run)));
  const others = unique(batchIds).sort((left, right) => left - right);
  if (others.length === 0) return [];
  return [
    `Some of these printed numbers are already on cards of ${others.length > 1 ? 'batches' : 'batch'} ${listed(others.slice(0, 5).map(String))} at this site. Start the printed numbers elsewhere to tell the cards apart.`,
  ];
}
