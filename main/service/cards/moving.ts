import { present, unique } from '#core/collections';
import type { MoveOutcome } from '#core/contract/cards';
import type { CheckedInput } from '#core/contract/contract';
import { refuse } from '#core/failure';
import { codeLabel, type Card, type Code, type Site } from '#core/model';
import { labelOf } from '#core/notations/reading';
import { holds, rangeText } from '#core/ranges';
import { updateBatch } from '#db/queries/batches';
import { insertCode } from '#db/queries/sites';
import { listTallies } from '#db/queries/tallies';
import { deleteTodos, saveTodos, todosOfCards } from '#db/queries/todo';
import type { Db } from '#db/schema';
import { listConflicts } from '../conflicts/conflict-list.ts';
import { reviewConflicts } from '../conflicts/review.ts';
import { codeWarnings, findCode, sameNumbers } from '../lookups/codes.ts';
import { getBatch, loadDirectory, type Directory } from '../lookups/directory.ts';
import type { Change, Context, Handlers } from '../runtime/context.ts';
import { applyCardChanges } from './card-states.ts';
import { removals, todoFor } from './door-work.ts';
import { pagesOfIds, selectedIds } from './selection.ts';

type Request = CheckedInput<'cards.move'>;

/** How a move's note begins. An import reads it, to know which site's doors may still have the card. */
export const movedFrom = (site: string): string => `From ${site} to `;

/** Thrown to take a move back, since the surest way to know its conflicts is to make it. */
class NotAccepted extends Error {
  readonly outcome: MoveOutcome;

  constructor(outcome: MoveOutcome) {
    super('the move makes conflicts');
    this.outcome = outcome;
  }
}

/** For each code of these cards, the same code at the site, which gets it if it lacks it. */
async function codesAt(
  { db, record }: Change,
  site: Site,
  cards: readonly Card[],
  directory: Directory,
): Promise<Map<number, Code>> {
  const codes = new Map<number, Code>();
  const known = [...directory.codes];
  for (const id of unique(cards.map((card) => card.codeId))) {
    const { format, facility, extra } = directory.code(id);
    const wanted = { siteId: site.id, format, facility, extra };
    let code = findCode(known, wanted);
    if (!code) {
      known.push((code = await insertCode(db, wanted)));
      await record({ action: 'code.added', summary: `Added ${codeLabel(code)}`, note: site.name });
    }
    codes.set(id, code);
  }
  return codes;
}

/** A batch goes with its cards once the last of them has gone. */
async function followCards(db: Db, batchId: number, site: Site, codes: Map<number, Code>): Promise<void> {
  const { codeId, siteId } = await getBatch(db, batchId);
  if ((await listTallies(db, { batchId, siteId })).length > 0) return;
  const [tally] = await listTallies(db, { batchId, siteId: site.id });
  await updateBatch(db, batchId, {
    site_id: site.id,
    code_id: codeId && (codes.get(codeId)?.id ?? present(tally).code_id),
  });
}

async function moveWithTodos(
  change: Change,
  cards: Card[],
  site: Site,
  codes: Map<number, Code>,
  doorWork: boolean,
): Promise<void> {
  const { db } = change;
  const siteOf = new Map(cards.map((card) => [card.id, card.siteId]));
  const following = (await todosOfCards(db, [...siteOf.keys()])).filter(
    (row) => row.site_id === siteOf.get(row.card_id) && (!doorWork || row.kind === 'collect'),
  );
  await deleteTodos(db, following);
  await applyCardChanges(
    change,
    cards.map((card) => ({
      card,
      patch: { code_id: present(codes.get(card.codeId)).id },
      action: 'moved',
      summary: 'Moved to another site',
      note: movedFrom(card.site) + site.name,
    })),
  );
  const inUse = doorWork ? cards.filter((card) => card.state === 'issued') : [];
  await saveTodos(db, [
    ...following.map((row) => ({ ...row, site_id: site.id })),
    ...(await removals(db, inUse)),
    ...inUse.map((card) => todoFor('enrol', card, { site_id: site.id })),
  ]);
}

function reservationWarnings(cards: readonly Card[], site: Site, directory: Directory): string[] {
  return directory.codes.flatMap((code) =>
    code.reserved.flatMap((range) => {
      const inside =
        code.siteId !== site.id && cards.find((card) => sameNumbers(card, code) && holds(range, card.card));
      return inside
        ? `${labelOf(inside)} lies in ${rangeText(range)}, which stays reserved for ${directory.ownerOf(code)}.`
        : [];
    }),
  );
}

async function move(change: Change, request: Request, context: Context): Promise<MoveOutcome> {
  const { db } = change;
  const directory = await loadDirectory(db);
  const site = directory.site(request.siteId);
  const cards: Card[] = [];
  for await (const page of pagesOfIds(db, await selectedIds(db, request.selection, request.expected)))
    cards.push(...page.filter((card) => card.siteId !== site.id));
  if (cards.length === 0) refuse(`These cards are at ${site.name} already. Choose another site.`);
  const codes = await codesAt(change, site, cards, directory);
  const wasOpen = new Set((await listConflicts(db)).flatMap(({ key, status }) => (status === 'open' ? key : [])));
  const keys: string[][] = [];
  let moved = 0;
  for (const [batchId, own] of Map.groupBy(
    cards.sort((left, right) => left.id - right.id),
    (card) => card.batchId,
  )) {
    await moveWithTodos(change, own, site, codes, request.doorWork);
    await followCards(db, batchId, site, codes);
    const [first, last] = [present(own[0]).id, present(own.at(-1)).id];
    keys.push(await reviewConflicts(db, { id: batchId, firstCardId: first, count: last - first + 1 }));
    await context.progress((moved += own.length), cards.length);
  }
  // Twins were twins wherever they were. Only the new site's panels can make a conflict that is new.
  const fresh = (await listConflicts(db, unique(keys.flat()))).filter(({ status }) => status === 'open');
  const conflicts = fresh.filter(
    ({ kind, parties }) => (kind === 'same-number' || kind === 'truncated') && parties[0]?.site === site.name,
  );
  const warnings = unique([
    ...[...codes.values()].flatMap((code) => codeWarnings(code, directory)),
    ...reservationWarnings(cards, site, directory),
    ...fresh
      .flatMap((conflict) => (conflicts.includes(conflict) || wasOpen.has(conflict.key) ? [] : conflict.explanation))
      .slice(0, 3),
  ]);
  if (conflicts.length > 0 && !request.acceptConflicts) throw new NotAccepted({ moved: 0, conflicts, warnings });
  return { moved, conflicts, warnings };
}

export const movingHandlers: Handlers<'cards.move'> = {
  'cards.move': (request, context) =>
    context
      .write((change) => move(change, request, context))
      .catch((error: unknown) => {
        if (error instanceof NotAccepted) return error.outcome;
        throw error;
      }),
};
