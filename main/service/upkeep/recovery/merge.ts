import { isDead, type CardState } from '#core/cards/states';
import { present, unique } from '#core/collections';
import { refuse } from '#core/failure';
import { customFormat, customFormatSchema } from '#core/formats/custom';
import type { Format } from '#core/formats/format';
import { merged, without } from '#core/ranges';
import type { Contents } from '#db/contents';
import type { CardRow } from '#db/queries/card-changes';
import { ERASED_DETAILS } from '#db/queries/holders';
import { TABLE_KEYS, type Tables } from '#db/schema';
import { sameLayout } from '../../formats/formats.ts';
import { doorWorkAfter, withMergersFollowed, withUsedSitesShown } from './custody.ts';
import { batchOfCard, byId, changed } from './renumber.ts';

type BatchRow = Tables['batch'];

/** Two registries with the same row numbers, and which of them decides what need not last. */
export interface Sides {
  preferred: Contents;
  other: Contents;
  /** The preferred one carried on from the other, so what it lacks was taken away on purpose, unless its table has holes. */
  supersedes: boolean;
  holed: ReadonlySet<keyof Tables>;
}

/** Every row of either side. Where both have it, `combine` decides, and by default takes the preferred. */
function union<Name extends keyof Contents>(
  table: Name,
  { preferred, other }: Pick<Sides, 'preferred' | 'other'>,
  combine: (preferred: Tables[Name], other: Tables[Name]) => Tables[Name] = (row) => row,
): Tables[Name][] {
  const keys = TABLE_KEYS[table];
  const keyOf = (row: Tables[Name]): unknown =>
    keys.length === 1 ? row[present(keys[0])] : keys.map((key) => row[key]).join();
  const rows = new Map((preferred[table] as Tables[Name][]).map((row) => [keyOf(row), row]));
  for (const row of other[table] as Tables[Name][]) {
    const own = rows.get(keyOf(row));
    rows.set(keyOf(row), own ? combine(own, row) : row);
  }
  return [...rows.values()];
}

const PROGRESS: CardState[] = ['allocated', 'unconfirmed'];
const progressOf = ({ state }: CardRow): number =>
  PROGRESS.includes(state) ? PROGRESS.indexOf(state) : PROGRESS.length;
/** How final a card's end is: 0 for none, then lost or spoiled, revoked, and destroyed. */
const endOf = ({ state, destroyed }: CardRow): number =>
  destroyed ? 3 : state === 'revoked' ? 2 : Number(isDead(state));

/** The preferred side says who holds a card. It never makes a written card blank or an ended one live. */
function combineCards(preferred: CardRow, other: CardRow, lasts: boolean): CardRow {
  const [ours, theirs] = [preferred.reinstated ?? 0, other.reinstated ?? 0];
  const endedThere = endOf(other) > endOf(preferred) && (theirs >= ours || other.destroyed === 1);
  const gotFurther = endOf(preferred) + endOf(other) === 0 && (lasts || progressOf(other) > progressOf(preferred));
  const chosen = endedThere || gotFurther ? other : preferred;
  // What is printed on a card does not go back.
  const [newer, older] = (other.revision ?? 0) > (preferred.revision ?? 0) ? [other, preferred] : [preferred, other];
  return changed(chosen, {
    number: preferred.number,
    frame: preferred.frame,
    printed: newer.printed ?? older.printed,
    order_number: newer.order_number ?? older.order_number,
    replaced_by: isDead(chosen.state) ? (newer.replaced_by ?? older.replaced_by) : chosen.replaced_by,
    reinstated: Math.max(ours, theirs) || null,
  });
}

/** Cards that the other side issued in place of one that has ended, or updated in an import that the preferred never had. */
function lastingChanges({ preferred, other }: Sides): Set<number | null> {
  const known = new Set(preferred.batch.map(({ id }) => id));
  const replaced = new Set(preferred.card.map((card) => card.replaced_by));
  return new Set([
    ...other.import_update.filter((update) => !known.has(update.batch_id)).map((update) => update.card_id),
    ...unique(other.card.map((card) => card.replaced_by)).filter((id) => !replaced.has(id)),
  ]);
}

function mergeBatches(sides: Sides): BatchRow[] {
  const { preferred, other, supersedes } = sides;
  const changedThere = new Set(other.card.filter((card) => card.revision).map((card) => card.batch_id));
  const framesThere = new Set(
    other.batch.some(({ status }) => status === 'released') ? other.card.map((card) => card.frame) : [],
  );
  const takenAgain = new Set(preferred.card.filter((card) => framesThere.has(card.frame)).map((card) => card.batch_id));

  function statusOf(ours: BatchRow, theirs: BatchRow): BatchRow['status'] {
    const mayBeOnCards = (batch: BatchRow): boolean => batch.origin === 'allocated' && batch.disclosed === 1;
    if (theirs.status === 'active' && (changedThere.has(theirs.id) || mayBeOnCards(theirs))) return 'active';
    // Numbers that were never on a card, and have been given out again, stay with their new batch.
    if (theirs.status === 'released' && ours.origin === 'allocated' && !ours.disclosed && takenAgain.has(ours.id))
      return 'released';
    return ours.status === 'released' && theirs.status !== 'released' ? 'cancelled' : ours.status;
  }

  return union('batch', sides, (ours, theirs) =>
    supersedes
      ? ours
      : {
          ...ours,
          status: statusOf(ours, theirs),
          code_id: ours.code_id ?? (statusOf(ours, theirs) === 'released' ? null : theirs.code_id),
          disclosed: ours.disclosed || theirs.disclosed,
          supplier: ours.supplier || theirs.supplier,
          order_number: ours.order_number || theirs.order_number,
          received: theirs.received === 'all' ? 'all' : (ours.received ?? theirs.received),
          numbering: theirs.numbering === 'sequence' ? 'sequence' : ours.numbering,
          needs_check: ours.needs_check || theirs.needs_check,
          fingerprint: ours.fingerprint && theirs.fingerprint,
        },
  );
}

/** A cancelled batch holds whatever either side has for it, as holds or as cards. */
function holdsOf(batches: readonly BatchRow[], cards: readonly CardRow[], sides: Sides): Contents['hold'] {
  const holding = new Set(
    batches
      .filter(({ status, lost_cards }) => status === 'cancelled' || (status === 'active' && lost_cards > 0))
      .map(({ id }) => id),
  );
  const cancelled = new Set(batches.filter(({ status }) => status === 'cancelled').map(({ id }) => id));
  const held = [
    ...[...sides.preferred.hold, ...sides.other.hold].filter((hold) => holding.has(hold.batch_id)),
    ...cards
      .filter((card) => cancelled.has(card.batch_id))
      .map(({ batch_id, code_id, number }) => ({ batch_id, code_id, first: number, last: number })),
  ];
  return [...Map.groupBy(held, (hold) => `${hold.batch_id} ${hold.code_id}`).values()].flatMap((ranges) =>
    merged(ranges).map((range) => ({ ...present(ranges[0]), ...range })),
  );
}

/** A range that was freed and then reserved for another site must not be reserved twice. */
function mergeReservations({ preferred, other }: Sides, codes: Contents['code']): Contents['reservation'] {
  const numbersOf = new Map(codes.map(({ id, format, facility }) => [id, `${format} ${facility}`]));
  const ours = Map.groupBy(preferred.reservation, (range) => numbersOf.get(range.code_id));
  const free = other.reservation.flatMap((range) =>
    without([range], ours.get(numbersOf.get(range.code_id)) ?? []).map((part) => ({ ...range, ...part })),
  );
  return [...preferred.reservation, ...free];
}

function mergeDocuments(sides: Sides): Contents['document'] {
  const uses = ({ code }: Contents, name: string): boolean => code.some(({ format }) => format === name);
  const formatIn = ({ body }: Tables['document']): Format => customFormat(customFormatSchema.parse(JSON.parse(body)));
  return union('document', sides, (ours, theirs) => {
    if (ours.kind !== 'format' || !uses(sides.other, ours.name)) return ours;
    if (uses(sides.preferred, ours.name) && !sameLayout(formatIn(ours), formatIn(theirs)))
      refuse(
        `The backup and this registry each have their own format called ${ours.name}, so they cannot be merged. Restore it into a new registry.`,
      );
    return uses(sides.preferred, ours.name) ? ours : theirs;
  }).filter(({ kind }) => kind !== 'registry');
}

/** A merger that is undone may have handed one person's face to another, who must not keep it. */
function mergePhotos({ preferred, other }: Sides): Contents['photo'] {
  const apart = new Set(preferred.holder.filter(({ merged_into }) => !merged_into).map(({ id }) => id));
  const doubtful = new Set(other.holder.filter(({ id }) => apart.has(id)).map(({ merged_into }) => merged_into));
  const photo = other.photo.filter(({ holder_id }) => !doubtful.has(holder_id));
  return union('photo', { preferred, other: { ...other, photo } });
}

/** A number that is bound to a smart card may be on it, even if its own row is lost or is from before that. */
function withBoundAsBegun(cards: CardRow[], bindings: Contents['binding']): CardRow[] {
  const bound = new Set(bindings.map((row) => row.card_id));
  return cards.map((row) => (row.state === 'allocated' && bound.has(row.id) ? { ...row, state: 'unconfirmed' } : row));
}

/** Keys are never forgotten. If their layout was changed in between, the side with more cards under them has the right one. */
function mergeKeySets(sides: Sides): Contents['key_set'] {
  const cardsUnder = ({ binding }: Contents, uid: string): number =>
    binding.reduce((count, row) => count + Number(row.key_set === uid), 0);
  return union('key_set', sides, (ours, theirs) => {
    const chosen = cardsUnder(sides.other, ours.uid) > cardsUnder(sides.preferred, ours.uid) ? theirs : ours;
    return ours.layout === theirs.layout ? { ...ours, backed_up_at: ours.backed_up_at ?? theirs.backed_up_at } : chosen;
  });
}

/** Sites of two copies may have the same name without being the same site. */
function withOwnNames(sites: Contents['site']): Contents['site'] {
  const taken = new Set<string>();
  return sites.map((site) => {
    let name = site.name;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${site.name} (${copy})`;
    taken.add(name.toLowerCase());
    return changed(site, { name });
  });
}

/** What must last is gathered from both sides, and everything else comes from the preferred. The log is merged apart. */
export function mergeContents(sides: Sides): Omit<Contents, 'event'> {
  const { preferred, supersedes, holed } = sides;
  // Leaves out the other side's rows of a table, where what the preferred lacks was removed on purpose.
  const optional = (table: keyof Contents): Sides =>
    supersedes && !holed.has(table) ? { ...sides, other: { ...sides.other, [table]: [] } } : sides;

  const batch = byId(mergeBatches(sides));
  const active = new Set(batch.filter(({ status }) => status === 'active').map(({ id }) => id));
  const lasting = lastingChanges(sides);
  const everyCard = union('card', sides, (ours, theirs) =>
    // A log that has lost its end makes its registry look like the earlier one. The cards know better.
    supersedes && (ours.revision ?? 0) >= (theirs.revision ?? 0)
      ? ours
      : combineCards(ours, theirs, lasting.has(ours.id)),
  );
  const inOrder = batch.filter(({ id }) => active.has(id));
  const binding = union('binding', sides).filter((row) => batchOfCard(inOrder, row.card_id));
  const card = byId(
    withBoundAsBegun(
      everyCard.filter((row) => active.has(row.batch_id)),
      binding,
    ),
  );
  const hold = holdsOf(batch, everyCard, sides);
  const holder = byId(
    union('holder', sides, (ours, theirs) => (theirs.name === '' ? { ...ours, ...ERASED_DETAILS } : ours)),
  );
  const erased = new Set(holder.filter(({ name }) => name === '').map(({ id }) => id));
  const unconfirmed = new Set(card.filter(({ state }) => state === 'unconfirmed').map(({ id }) => id));

  // A site or code that only the other side has stays only if it accounts for numbers, or may have been on a lost page.
  const everyCode = union('code', sides);
  const reservation = mergeReservations(optional('reservation'), everyCode);
  const codeIds = new Set<number | null>((holed.has('code') ? everyCode : preferred.code).map(({ id }) => id));
  for (const rows of [card, batch, hold, reservation]) for (const row of rows) codeIds.add(row.code_id);
  const code = everyCode.filter(({ id }) => codeIds.has(id));
  const siteIds = new Set([
    ...(holed.has('site') ? union('site', sides) : preferred.site).map(({ id }) => id),
    ...[...code, ...batch].map((row) => row.site_id),
  ]);

  const everySite = union('site', sides).filter(({ id }) => siteIds.has(id));
  const site = byId(withOwnNames(withUsedSitesShown(everySite, { code, batch })));
  const overruled = supersedes ? { card: [], code: [] } : sides.other;
  // Two plans for one conflict could each give up the card that the other keeps.
  const swap = preferred.swap.length > 0 ? preferred.swap : optional('swap').other.swap;

  return withMergersFollowed({
    document: mergeDocuments(optional('document')),
    site,
    code: byId(code),
    reservation,
    batch,
    holder,
    photo: mergePhotos(optional('photo')).filter((photo) => !erased.has(photo.holder_id)),
    card,
    hold,
    import_update: union('import_update', sides).filter((update) => active.has(update.batch_id)),
    write_claim: union('write_claim', sides).filter((claim) => unconfirmed.has(claim.card_id)),
    key_set: mergeKeySets(sides),
    binding,
    box_check: byId(union('box_check', sides, (ours, theirs) => (ours.finished_at ? ours : theirs))),
    scan: byId(union('scan', sides)),
    acknowledgement: union('acknowledgement', optional('acknowledgement')),
    todo: doorWorkAfter(union('todo', optional('todo')), { card, code, site }, overruled),
    swap,
  });
}
