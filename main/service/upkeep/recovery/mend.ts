import { randomUUID } from 'node:crypto';
import type { CardState } from '#core/cards/states';
import { present, sum, unique } from '#core/collections';
import { span } from '#core/formats/format';
import { frameKey } from '#core/formats/frame';
import { sizeOf } from '#core/ranges';
import { capitalised, folded, today } from '#core/text';
import { setFrame, type Contents } from '#db/contents';
import { insertHolds, releaseHolds, updateBatch } from '#db/queries/batches';
import { insertCards, type CardRow } from '#db/queries/card-changes';
import { pagesOfCardRows } from '#db/queries/cards';
import { ERASED_DETAILS } from '#db/queries/holders';
import { listTallies } from '#db/queries/tallies';
import type { Fragment, Salvage } from '#db/salvage/salvage';
import type { Db, Tables } from '#db/schema';
import { loadDirectory } from '../../lookups/directory.ts';
import { frameMaker } from '../../lookups/frames.ts';
import { factOf } from './history.ts';
import { batchOfCard, byId } from './renumber.ts';

type BatchRow = Tables['batch'];

/** What a recovery had to piece together, or could not. */
export interface Losses {
  /** By batch: cards that were put together again from the file's indexes, or from their place in the batch. */
  rebuilt: Map<number, number>;
  /** People whose name came back only as it is searched for. */
  respelt: number;
  /** Cards were found whose batch or code was not. */
  orphans: number;
  /** The tables of which two parts of the file said different things. */
  disputed: ReadonlySet<keyof Tables>;
}

export const noLosses = (): Losses => ({ rebuilt: new Map(), respelt: 0, orphans: 0, disputed: new Set() });

const NAME_LOST = '(name lost)';

const tallyInto = (counts: Map<number, number>, id: number): void => void counts.set(id, (counts.get(id) ?? 0) + 1);

/** The indexes tell every state but these apart. A number that may have been written must never look unused. */
function stateOf(card: Fragment<CardRow>, batch: BatchRow, earlier: CardRow | undefined): CardState {
  if (card.known.holder_id) return 'issued';
  if (batch.origin !== 'allocated') return 'ready';
  if (card.isEmpty('revision')) return 'allocated';
  return earlier?.state === 'ready' || earlier?.state === 'issued' ? 'ready' : 'unconfirmed';
}

/** An older page may still have a name. Version 1's entries are left out, since it could renumber people. */
function withLoggedErasures(holders: Contents['holder'], contents: Contents): Contents['holder'] {
  const upgradedAfter = Number(factOf(contents, 'upgraded-after') ?? Infinity);
  const erasures = contents.event.filter(({ id, action }) => action === 'holder.erased' && id > upgradedAfter);
  const erased = new Set(erasures.map((event) => event.holder_id));
  return holders.map((row) => (erased.has(row.merged_into ?? row.id) ? { ...row, ...ERASED_DETAILS } : row));
}

/** Puts the rows of lost pages back together from what the file's indexes say of them, and from the backup. */
export function withFragments({ contents, fragments, disputed }: Salvage, backup: Contents, losses: Losses): Contents {
  losses.disputed = disputed;
  const whole = <Row>(
    rows: Row[],
    pieces: Fragment<Row>[],
    earlier: (known: Partial<Row>, piece: Fragment<Row>) => Partial<Row> | undefined = () => ({}),
  ): Row[] => [...rows, ...pieces.flatMap((piece) => piece.complete(earlier(piece.known, piece)) ?? [])];
  const byUid = <Row extends { uid: string }>(rows: Row[]): ((known: Partial<Row>) => Row | undefined) => {
    const found = new Map(rows.map((row) => [row.uid, row]));
    return ({ uid }) => found.get(uid ?? '');
  };
  const batch = byId(whole(contents.batch, fragments.batch, byUid(backup.batch)));
  const [earlierBatch, earlierHolder] = [byUid(backup.batch), byUid(fragments.holder.length > 0 ? backup.holder : [])];
  const earlierCards = new Map((fragments.card.length > 0 ? backup.card : []).map((card) => [card.id, card]));

  const holder = whole(contents.holder, fragments.holder, (known) => {
    const { search, employee_id = '' } = known;
    const earlier = earlierHolder(known);
    if (search === '')
      return known.merged_into ? { ...ERASED_DETAILS, name: earlier?.name ?? NAME_LOST } : ERASED_DETAILS;
    if (search === undefined || earlier?.search === search) return earlier;
    losses.respelt++;
    const name = search
      .slice(0, search.length - folded(employee_id).length)
      .trim()
      .replace(/\p{L}+/gu, capitalised);
    return { ...earlier, name, employee_id };
  });
  const card = whole(contents.card, fragments.card, (known, piece) => {
    const own = batchOfCard(batch, present(known.id));
    if (!own) return undefined;
    const earlier = earlierCards.get(present(known.id) - own.first_card_id + (earlierBatch(own)?.first_card_id ?? NaN));
    const hasNoPrint = earlier ? earlier.printed === '' : own.origin === 'imported' || own.numbering === 'none';
    if (hasNoPrint) known.printed ??= '';
    tallyInto(losses.rebuilt, own.id);
    return { batch_id: own.id, state: stateOf(piece, own, earlier) };
  });
  const holderOf = new Map((fragments.todo.length > 0 ? card : []).map(({ id, holder_id }) => [id, holder_id]));

  return {
    ...contents,
    document: whole(contents.document, fragments.document),
    site: byId(whole(contents.site, fragments.site, byUid(backup.site))),
    code: byId(whole(contents.code, fragments.code, byUid(backup.code))),
    reservation: whole(contents.reservation, fragments.reservation),
    hold: whole(contents.hold, fragments.hold),
    todo: whole(contents.todo, fragments.todo, ({ card_id }) => ({
      holder_id: holderOf.get(card_id ?? 0),
      since: today(),
    })),
    swap: whole(contents.swap, fragments.swap, () => ({ planned_at: new Date().toISOString() })),
    key_set: whole(contents.key_set, fragments.key_set),
    binding: whole(contents.binding, fragments.binding),
    batch,
    holder: byId(disputed.has('holder') ? withLoggedErasures(holder, contents) : holder),
    card: byId(card),
  };
}

/** Leaves nothing pointing at a row that is lost. A card keeps its number at least, for as long as its batch and code are known. */
export function withoutLooseEnds(contents: Contents, losses: Losses): Contents {
  const idsOf = (rows: { id: number }[]): Set<number | null> => new Set([null, ...rows.map(({ id }) => id)]);
  const [siteIds, holderIds] = [idsOf(contents.site), idsOf(contents.holder)];
  const lostSites = unique(
    [...contents.code, ...contents.batch].map((row) => row.site_id).filter((id) => !siteIds.has(id)),
  );
  const lostHolders = unique(
    [...contents.card, ...contents.import_update].map((row) => row.holder_id).filter((id) => !holderIds.has(id)),
  );
  const codeIds = idsOf(contents.code);
  const batch = contents.batch.filter((row) => codeIds.has(row.code_id));
  const batchIds = idsOf(batch);
  const card = contents.card.filter(
    (row) => codeIds.has(row.code_id) && batchOfCard(batch, row.id)?.id === row.batch_id,
  );
  const box_check = contents.box_check.filter((row) => batchIds.has(row.batch_id));
  const pointsAtCards = contents.write_claim.length + contents.todo.length + contents.swap.length > 0;
  const [checkIds, cardIds] = [idsOf(box_check), idsOf(pointsAtCards ? card : [])];
  losses.orphans +=
    contents.card.length -
    card.length +
    sum(contents.batch.filter((row) => !batchIds.has(row.id)).map(({ count }) => count));
  losses.respelt += lostHolders.length;
  return {
    ...contents,
    site: [
      ...contents.site,
      ...lostSites.map((id) => ({
        id: present(id),
        uid: randomUUID(),
        name: `Recovered site ${id}`,
        region: '',
        ignores_facility: 0 as const,
        keeps_bits: null,
        least_stock: null,
        removed: null,
      })),
    ],
    holder: [
      ...contents.holder,
      ...lostHolders.map((id) => ({
        ...ERASED_DETAILS,
        id: present(id),
        uid: randomUUID(),
        name: NAME_LOST,
        search: NAME_LOST,
        merged_into: null,
      })),
    ],
    batch,
    card,
    box_check,
    reservation: contents.reservation.filter((row) => codeIds.has(row.code_id) && row.first <= row.last),
    hold: contents.hold.filter((row) => codeIds.has(row.code_id) && batchIds.has(row.batch_id)),
    photo: contents.photo.filter((row) => holderIds.has(row.holder_id)),
    import_update: contents.import_update.filter((row) => batchIds.has(row.batch_id)),
    write_claim: contents.write_claim.filter((row) => cardIds.has(row.card_id)),
    todo: contents.todo.filter(
      (row) => cardIds.has(row.card_id) && (siteIds.has(row.site_id) || lostSites.includes(row.site_id)),
    ),
    swap: contents.swap
      .filter((row) => cardIds.has(row.card_id))
      .map((row) => (cardIds.has(row.new_card_id) ? row : { ...row, new_card_id: null })),
    scan: contents.scan.filter((row) => checkIds.has(row.check_id)),
  };
}

/**
 * Keeps the numbers of cards that neither side has. In an unbroken batch a card's place gives its number, and it comes
 * back unconfirmed, since it may be on a card. Otherwise the batch's whole range is held, or its file can be imported again.
 */
export async function accountForMissingCards(
  db: Db,
  batches: readonly BatchRow[],
  losses: Losses,
): Promise<Map<number, number>> {
  const directory = await loadDirectory(db);
  const found = Map.groupBy(await listTallies(db), (tally) => tally.batch_id);
  const missing = new Map<number, number>();
  for (const batch of batches.filter(({ status }) => status === 'active')) {
    const { id: batch_id, code_id, first_card_id, count } = batch;
    const lost = count - sum((found.get(batch_id) ?? []).map((tally) => tally.count));
    if (lost === batch.lost_cards) continue;
    await releaseHolds(db, batch_id);
    if (lost === 0 || code_id === null || batch.random || sizeOf(batch) !== BigInt(count)) {
      await updateBatch(db, batch_id, { lost_cards: lost, fingerprint: null });
      if (lost > 0) missing.set(batch_id, lost);
      if (lost > 0 && code_id !== null) await insertHolds(db, batch_id, code_id, [batch]);
      continue;
    }
    const frameOf = frameMaker(directory.code(code_id), directory);
    const absent = new Set(span(first_card_id, first_card_id + count - 1));
    for await (const rows of pagesOfCardRows(db, { id: batch_id, firstCardId: first_card_id, count }))
      for (const { id } of rows) absent.delete(id);
    const cards = [...absent].map((id) => ({
      id,
      batch_id,
      code_id,
      number: batch.first + BigInt(id - first_card_id),
    }));
    await insertCards(
      db,
      cards.map((card) => ({ ...card, frame: frameKey(frameOf(card.number)), state: 'unconfirmed' })),
    );
    losses.rebuilt.set(batch_id, (losses.rebuilt.get(batch_id) ?? 0) + lost);
  }
  return missing;
}

/** Where a card's bits and its number disagree, the number counts: it is what was printed and enrolled. */
export async function mendFrames(db: Db): Promise<void> {
  const directory = await loadDirectory(db);
  const makers = new Map(directory.codes.map((code) => [code.id, frameMaker(code, directory)]));
  for await (const rows of pagesOfCardRows(db)) {
    for (const { id, code_id, number, frame } of rows) {
      const right = frameKey(present(makers.get(code_id))(number));
      if (right !== frame) await setFrame(db, id, right);
    }
  }
}
