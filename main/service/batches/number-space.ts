import type { NumberSpace, Obstacle, Truncation } from '#core/batches/allocation';
import { decode, highestAllocatable, isValid } from '#core/formats/codec';
import { span, type Format } from '#core/formats/format';
import { bitMask } from '#core/formats/frame';
import { codeLabel, type Code } from '#core/model';
import { larger, merged, numbersIn, runsOf, within, without, type Range } from '#core/ranges';
import { listHolds } from '#db/queries/batches';
import { highestNumber, numbersOfCode, usedRuns } from '#db/queries/numbers';
import type { Db } from '#db/schema';
import { sameNumbers } from '../lookups/codes.ts';
import type { Directory } from '../lookups/directory.ts';
import { frameMaker, truncatedKeyMaker } from '../lookups/frames.ts';

/** The bits that are the same on every card of a code. */
function constantMask(format: Format): bigint {
  const varying = [...format.fields.card, ...format.checks.map((check) => check.bit)];
  return bitMask(
    format.bits,
    span(1, format.bits).filter((bit) => !varying.includes(bit)),
  );
}

/** A code's cards, and the numbers that its cancelled batches hold. */
async function takenNumbers(db: Db, code: Code): Promise<bigint[]> {
  return [...(await numbersOfCode(db, code.id)), ...numbersIn(await listHolds(db, [code.id]))];
}

/** Our numbers whose frames already exist as cards of a code in another format. */
async function aliasedRuns(db: Db, code: Code, other: Code, directory: Directory): Promise<Range[]> {
  const [format, theirs] = [directory.format(code.format), directory.format(other.format)];
  if (format.bits !== theirs.bits) return [];
  const [ours, mask, theirFrame] = [
    frameMaker(code, directory)(0n).value,
    constantMask(format),
    frameMaker(other, directory),
  ];
  if (((ours ^ theirFrame(0n).value) & mask & constantMask(theirs)) !== 0n) return [];
  const frames = (await takenNumbers(db, other)).map(theirFrame);
  return runsOf(
    frames
      .filter((frame) => ((frame.value ^ ours) & mask) === 0n && isValid(format, frame))
      .map((frame) => decode(format, frame).card),
  );
}

async function truncationAt(db: Db, code: Code, directory: Directory): Promise<Truncation | null> {
  const bits = directory.site(code.siteId).keepsBits;
  if (bits === null) return null;
  const taken = new Set<bigint>();
  for (const other of directory.codes.filter((candidate) => candidate.siteId === code.siteId)) {
    const keyOf = truncatedKeyMaker(other, directory, bits);
    for (const card of await takenNumbers(db, other)) taken.add(keyOf(card));
  }
  return { bits, taken, keyOf: truncatedKeyMaker(code, directory, bits) };
}

/** `windowFor` says which numbers matter, so that a code with a million cards need not be read to allocate fifty more. */
export async function loadNumberSpace(
  db: Db,
  code: Code,
  directory: Directory,
  windowFor: (highestUsed: bigint) => Range,
): Promise<NumberSpace> {
  const site = directory.site(code.siteId);
  const { ownerOf } = directory;
  const sharing = directory.codes.filter((other) => sameNumbers(other, code));
  const obstacles: Obstacle[] = [];
  const block = (ranges: readonly Range[], reason: string): void =>
    ranges.forEach(({ first, last }) => obstacles.push({ first, last, reason }));

  for (const other of sharing) if (other.siteId !== site.id) block(other.reserved, `reserved for ${ownerOf(other)}`);
  const ownRanges = merged(sharing.flatMap((other) => (other.siteId === site.id ? other.reserved : [])));
  const allowed = without(
    ownRanges.length > 0 ? ownRanges : [{ first: 0n, last: highestAllocatable(directory.format(code.format)) }],
    obstacles,
  );

  const holds = await listHolds(
    db,
    sharing.map((other) => other.id),
  );
  for (const hold of holds) block([hold], `held by the cancelled batch ${hold.batch_id} until you release it`);
  let highestUsed = 0n;
  for (const range of allowed) {
    for (const held of within(holds, range)) highestUsed = larger(highestUsed, held.last);
    for (const other of sharing) highestUsed = larger(highestUsed, (await highestNumber(db, other.id, range)) ?? 0n);
  }

  const window = windowFor(highestUsed);
  for (const other of directory.codes.filter((candidate) => candidate.siteId !== null)) {
    if (sameNumbers(other, code)) {
      block(await usedRuns(db, other.id, window), `already in use at ${ownerOf(other)}`);
      continue;
    }
    if (other.format !== code.format)
      block(
        await aliasedRuns(db, code, other, directory),
        `the same bits as ${other.format} cards at ${ownerOf(other)}`,
      );
    if (site.ignoresFacility && other.siteId === site.id)
      block(
        [...(await usedRuns(db, other.id, window)), ...(await listHolds(db, [other.id]))],
        `in use under ${codeLabel(other)}, and this site’s panels ignore the facility code`,
      );
  }
  return { allowed, highestUsed, obstacles, truncation: await truncationAt(db, code, directory) };
}
