import { randomUUID } from 'node:crypto';
import { folded } from '#core/text';
import type { Contents } from '#db/contents';
import type { Tables } from '#db/schema';
import { factOf, kinshipOf, mergeHistories, type Kinship } from './history.ts';
import { withoutLooseEnds, type Losses } from './mend.ts';
import { mergeContents } from './merge.ts';
import { renumber } from './renumber.ts';
import { withStrangersApart } from './version-1.ts';

/** The registry that a restore replaces, as far as it could be read. */
export interface Replaced {
  contents: Contents;
  /** `altered` reads whole, but holds what Sitecode cannot have written. `outdated` is a copy that was not the live one. */
  condition: 'sound' | 'outdated' | 'altered' | 'damaged';
  /** The tables of which some pages could not be read. */
  holed: ReadonlySet<keyof Tables>;
  losses: Losses;
}

export interface Plan {
  result: Contents;
  kinship: Kinship;
  /** The replaced registry with the result's row numbers, for telling what changes. */
  before: Contents;
  /** People whom one side has erased, and whom the other's notes may still name. */
  erasures: { id: number; name: string; email: string }[];
  /** Things may have happened that neither side knows of. */
  unsure: boolean;
}

/** The batches' numbers are on boxes, so the backup's rows and log take over only if that changes none of them. */
function backupTakesOver(live: Contents, backup: Contents, { backupHasMore }: Kinship): boolean {
  const places = new Set(backup.batch.map(({ uid, id, first_card_id }) => [uid, id, first_card_id].join()));
  return (
    (backupHasMore || live.event.length === 0) &&
    live.batch.every(({ uid, id, first_card_id }) => places.has([uid, id, first_card_id].join()))
  );
}

/** Somebody who types a site in again before they think of the backup must not end up with two of it. */
function withoutTypedInSites(live: Contents, backup: Contents): Contents {
  const names = new Set(backup.site.map(({ name }) => folded(name)));
  const isTypedIn = ({ id, name }: Tables['site']): boolean =>
    names.has(folded(name)) && !live.batch.some((batch) => batch.site_id === id);
  const typedIn = new Set<number | null>(live.site.filter(isTypedIn).map(({ id }) => id));
  const codes = new Set(live.code.filter((code) => typedIn.has(code.site_id)).map(({ id }) => id));
  return { ...live, reservation: live.reservation.filter((range) => !codes.has(range.code_id)) };
}

/**
 * What a restore leaves, worked out without changing either registry. Two choices are made: whose row numbers and log the
 * result has (`own`), and who decides what need not last, such as who holds a card (`preferred`).
 */
export function planRestore({ contents, condition, holed, losses }: Replaced, backup: Contents): Plan {
  const kinship = kinshipOf(contents, backup);
  const { oneLine, liveHasMore, backupHasMore } = kinship;
  const live = oneLine
    ? contents
    : withoutLooseEnds(kinship.related ? contents : withoutTypedInSites(contents, backup), losses);
  const isLater = oneLine && (live.event.at(-1)?.id ?? 0) >= (backup.event.at(-1)?.id ?? 0);
  const prefersLive =
    condition === 'damaged' &&
    live.batch.length + live.site.length > 0 &&
    (liveHasMore || !backupHasMore || holed.has('event'));

  const backupLeads = !prefersLive && backupTakesOver(live, backup, kinship);
  const [own, theirs] = backupLeads ? [backup, live] : [live, backup];
  const incoming = renumber(withStrangersApart(theirs, own, kinship), own, oneLine);
  const [before, saved] = backupLeads ? [incoming, own] : [own, incoming];
  const [preferred, other] = prefersLive ? [before, saved] : [saved, before];
  const supersedes = prefersLive ? isLater : oneLine && backupHasMore && !liveHasMore;
  const merged = mergeContents({ preferred, other, supersedes, holed: prefersLive ? holed : new Set() });

  const known = new Set(merged.batch.map(({ id }) => id));
  losses.orphans += before.card.filter((card) => !known.has(card.batch_id)).length;

  const unsure = condition === 'damaged' || condition === 'outdated' || backupHasMore || live.event.length === 0;
  const batchesBefore = new Map(before.batch.map((batch) => [batch.id, batch]));
  const unfinished = new Set(
    merged.card.filter(({ state }) => state === 'allocated' || state === 'unconfirmed').map((card) => card.batch_id),
  );
  const inBackup = new Set(saved.batch.map(({ id }) => id));
  const batch = merged.batch.map((row) => {
    const mayHaveGoneOn = unsure && (inBackup.has(row.id) || condition !== 'sound');
    if (mayHaveGoneOn && unfinished.has(row.id)) return { ...row, needs_check: 1 as const, disclosed: 1 as const };
    return { ...row, needs_check: batchesBefore.get(row.id)?.needs_check ?? row.needs_check };
  });
  const facts = ['id', 'upgraded-after'].map((name) => ({
    kind: 'registry',
    name,
    body: factOf(own, name) ?? factOf(theirs, name) ?? (name === 'id' ? randomUUID() : '0'),
  }));
  const erased = new Set(merged.holder.filter(({ name }) => name === '').map(({ id }) => id));
  const event = mergeHistories(own.event, incoming.event, oneLine, !backupLeads && condition === 'altered');
  return {
    result: withoutLooseEnds({ ...merged, document: [...merged.document, ...facts], batch, event }, losses),
    kinship,
    before,
    erasures: [...before.holder, ...saved.holder].filter(({ id, name }) => name !== '' && erased.has(id)),
    unsure,
  };
}
