import { randomBytes } from 'node:crypto';
import { planAllocation, type NumberSpace, type Plan } from '#core/batches/allocation';
import { present } from '#core/collections';
import type { CheckedInput, Result } from '#core/contract/contract';
import { refuse } from '#core/failure';
import { HIGHEST_STORED_NUMBER } from '#core/formats/codec';
import { frameKey } from '#core/formats/frame';
import { CARDS_TO_CONFIRM } from '#core/formats/identify';
import { codeLabel, type Code } from '#core/model';
import { larger, numbersIn, rangeText, smaller, totalSize, type Range } from '#core/ranges';
import { carryingProblem, DEFAULT_TECHNOLOGY, entryOf, TECHNOLOGY_NAMES } from '#core/technologies/signal';
import { counted, listed } from '#core/text';
import { insertBatch, listBatches } from '#db/queries/batches';
import type { NewCard } from '#db/queries/card-changes';
import { printedColumn } from '#db/queries/cards';
import { EVERY_NUMBER } from '#db/queries/numbers';
import { extraText, insertCode } from '#db/queries/sites';
import { flag, type Db } from '#db/schema';
import { assertRangeFits, checkedCode, codeWarnings, fullnessWarning } from '../lookups/codes.ts';
import { getBatch, loadDirectory, type Directory } from '../lookups/directory.ts';
import { frameMaker } from '../lookups/frames.ts';
import type { Change, Context, Handlers } from '../runtime/context.ts';
import { addCards } from './add-cards.ts';
import { loadNumberSpace } from './number-space.ts';
import { printedOverlapWarnings } from './printed-numbers.ts';

type Request = CheckedInput<'batches.allocate'>;

/** The id of a code that is saved only once its first batch is. */
const UNSAVED = 0;

/** Sixteen bytes leave no bias worth the name below a 63-bit bound. */
const randomBelow = (bound: bigint): bigint => BigInt(`0x${randomBytes(16).toString('hex')}`) % bound;

/** A site's first code of a format may be named here. After that, an unknown one is more likely a slip. */
function codeFor({ siteId, facility, extra, ...request }: Request, directory: Directory): Code {
  const [site, format] = [directory.site(siteId), directory.format(request.format)];
  const own = directory.codes.filter((code) => code.siteId === siteId && code.format === format.id);
  if (facility !== undefined) checkedCode(format, facility, extra ?? {});
  const [code, rival] = own.filter(
    (candidate) =>
      (facility === undefined || candidate.facility === facility) &&
      (!extra || extraText(extra) === extraText(candidate.extra)),
  );
  const choices = listed(own.map((candidate) => `${candidate.facility ?? ''} ${extraText(candidate.extra)}`.trim()));
  if (rival) refuse(`${site.name} has several ${format.id} codes: ${choices}. Say which one.`);
  if (!code && own.length > 0 && !request.newCode)
    refuse(
      `${site.name} does not have that code. Its ${format.id} codes are ${choices}. Use one of those, or add the new code to the site first.`,
    );
  return (
    code ?? {
      id: UNSAVED,
      siteId,
      neighbour: '',
      region: '',
      reserved: [],
      cardCount: 0,
      ...checkedCode(format, facility, extra ?? {}),
    }
  );
}

/** A reader hears one technology or a few, so a site seldom means to change it. */
async function technologyWarnings(db: Db, { siteId, technology }: Request): Promise<string[]> {
  const { name, caveat } = entryOf(technology);
  const [last] = await listBatches(db, { siteId, origin: 'allocated', limit: 1 });
  const change =
    last?.status === 'active' &&
    last.technology !== technology &&
    `This site’s last batch is ${TECHNOLOGY_NAMES[last.technology]}. Check that its readers take ${name} too.`;
  return [change, caveat].filter((warning) => typeof warning === 'string');
}

async function plan(
  db: Db,
  request: Request,
  code: Code,
  directory: Directory,
): Promise<{ plan: Plan; warnings: string[] }> {
  const format = directory.format(code.format);
  if (request.start !== undefined) assertRangeFits(format, { first: request.start, last: request.start });
  // A format that the default cannot carry may still be ordered, on whatever its supplier uses.
  const uncarried = request.technology !== DEFAULT_TECHNOLOGY && carryingProblem(request.technology, format);
  if (uncarried) refuse(`${uncarried} Choose ${TECHNOLOGY_NAMES[DEFAULT_TECHNOLOGY]}, or another format.`);
  if (request.numbering === 'sequence' && request.printedStart === undefined)
    refuse('Give the first printed number, or print the card numbers themselves.');

  const attempt = async (windowFor: (highestUsed: bigint) => Range): Promise<[Plan, NumberSpace]> => {
    const space = await loadNumberSpace(db, code, directory, windowFor);
    return [planAllocation(request, space, randomBelow), space];
  };
  const ahead = (highestUsed: bigint): Range => ({
    first: smaller(request.start ?? highestUsed + 1n, HIGHEST_STORED_NUMBER),
    last: HIGHEST_STORED_NUMBER,
  });
  let [result, space] = await attempt(request.mode === 'forward' ? ahead : () => EVERY_NUMBER);
  // Naming the nearest range that fits takes the whole picture.
  if ('problem' in result && request.mode === 'forward') [result, space] = await attempt(() => EVERY_NUMBER);

  const room = totalSize(space.allowed) - (space.allowed[0]?.first === 0n ? 1n : 0n);
  const zero = request.start === 0n ? ['Some access systems refuse card number 0.'] : [];
  return {
    plan: result,
    warnings: [
      ...codeWarnings(code, directory),
      ...zero,
      ...(await technologyWarnings(db, request)),
      ...fullnessWarning(code, directory, room, request.count),
      ...(await printedOverlapWarnings(db, request, 'runs' in result ? result.runs : [], directory)),
    ],
  };
}

export const allocationHandlers: Handlers<'batches.preview' | 'batches.allocate'> = {
  async 'batches.preview'(request, { db }) {
    const directory = await loadDirectory(db);
    const code = codeFor(request, directory);
    // A draw is possible exactly when filling gaps is, and its numbers are not known until it is made.
    const { plan: result, warnings } = await plan(
      db,
      request.mode === 'random' ? { ...request, mode: 'gaps' } : request,
      code,
      directory,
    );
    const runs = 'runs' in result && request.mode !== 'random' ? result.runs : [];
    const refusal = 'problem' in result ? result : { problem: null, nearest: null };
    return {
      runs: runs.slice(0, 8),
      runCount: runs.length,
      ...refusal,
      warnings,
      needsAcceptance: Boolean(directory.format(code.format).unconfirmed || entryOf(request.technology).unconfirmed),
    };
  },

  'batches.allocate': (request, context) => context.write((change) => allocateBatch(change, request, context)),
};

export async function allocateBatch(
  { db, record }: Change,
  request: Request,
  context: Context,
): Promise<Result<'batches.allocate'>> {
  const directory = await loadDirectory(db);
  let code = codeFor(request, directory);
  const { unconfirmed } = directory.format(code.format);
  if (unconfirmed && !request.acceptUnconfirmed) {
    refuse(
      `The layout of ${code.format} is unconfirmed, so its cards might not open doors. Match ${CARDS_TO_CONFIRM} known-good cards under Formats, or accept the risk (--unconfirmed).`,
    );
  }
  const entry = entryOf(request.technology);
  if (entry.unconfirmed && !request.acceptUnconfirmed) {
    refuse(
      `${entry.name} is unconfirmed, so its cards might not open doors. ${entry.unconfirmed} Accept the risk (--unconfirmed), and try one card at a door before you make the rest.`,
    );
  }
  const { plan: result, warnings } = await plan(db, request, code, directory);
  if ('problem' in result) refuse(result.problem);
  if (code.id === UNSAVED) code = await insertCode(db, code);

  const { count, name, technology, numbering, printedStart = 0n } = request;
  const bounds = result.runs.reduce(
    (all, run) => ({ first: smaller(all.first, run.first), last: larger(all.last, run.last) }),
    present(result.runs[0]),
  );
  const batch = await insertBatch(db, {
    origin: 'allocated',
    site_id: request.siteId,
    code_id: code.id,
    ...bounds,
    count,
    name,
    technology,
    numbering,
    random: flag(request.mode === 'random'),
  });
  const frameOf = frameMaker(code, directory);
  await addCards(db, context, batch, numbersIn(result.runs), (id, number) => {
    const card: NewCard = {
      id,
      batch_id: batch.id,
      code_id: code.id,
      number,
      frame: frameKey(frameOf(number)),
      state: 'allocated',
    };
    if (numbering !== 'matching')
      card.printed = printedColumn(
        numbering === 'none' ? null : String(printedStart + BigInt(id - batch.first_card_id)),
        number,
      );
    return card;
  });
  const doubts = [unconfirmed && 'format', entry.unconfirmed && 'technology'].filter(Boolean);
  const accepted = doubts.length > 0 ? `, accepting an unconfirmed ${doubts.join(' and ')}` : '';
  await record({
    action: 'batch.allocated',
    batchId: batch.id,
    summary: `Allocated batch ${batch.id}: ${counted(count, 'card')} of ${codeLabel(code)}, ${rangeText(bounds)}${accepted}`,
  });
  return { batch: await getBatch(db, batch.id), warnings };
}
