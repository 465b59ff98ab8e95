import { randomUUID } from 'node:crypto';
import type { Contents } from '#db/contents';
import { DERIVED_IDS } from '#db/migrations/002-lasting-ids';
import { searchText, type HolderRow } from '#db/queries/holders';
import { factOf, kinshipOf, type Kinship } from './history.ts';

/** A damaged file of version 1 was never upgraded, so its rows get the ids that the upgrade would have given. */
export function withDerivedIds(contents: Contents, backup: Contents): Contents {
  if (![contents.site, contents.code, contents.holder].some((rows) => rows[0]?.uid === '')) return contents;
  // The ids come from the log, whose lost pages a backup of the same registry can supply.
  const isOwnBackup = contents.event.length === 0 || kinshipOf(contents, backup).lastShared > 0;
  const events = [...contents.event, ...(isOwnBackup ? backup.event : [])].sort((left, right) => left.id - right.id);
  const id = events[0]?.id === 1 ? DERIVED_IDS.registry(events[0]) : randomUUID();
  const additions = events.filter(({ action }) => action === 'site.added');
  const ownerOf = (siteId: number | null): string => (siteId === null ? id : DERIVED_IDS.site(id, siteId, additions));
  const given = new Set<string>();
  const facts = { id, 'upgraded-after': String(contents.event.at(-1)?.id ?? 0) };
  return {
    ...contents,
    document: [
      ...contents.document,
      ...Object.entries(facts).map(([name, body]) => ({ kind: 'registry', name, body })),
    ],
    site: contents.site.map((row) => ({ ...row, uid: ownerOf(row.id) })),
    code: contents.code.map((row) => ({ ...row, uid: DERIVED_IDS.code(ownerOf(row.site_id), row, given) })),
    holder: contents.holder.map((row) => ({
      ...row,
      uid: DERIVED_IDS.holderPrefix(id) + row.id,
      search: searchText(row.name, row.employee_id),
    })),
  };
}

/**
 * A person of version 1 is known by a row number. Two copies that parted before they were upgraded may have given one
 * number to two people, so past the last one that both knew, the name has to agree as well.
 */
export function withStrangersApart(incoming: Contents, own: Contents, { lastShared }: Kinship): Contents {
  const partedAt = incoming.event.find(({ id }) => id > lastShared);
  if (!partedAt || [incoming, own].some((side) => Number(factOf(side, 'upgraded-after') ?? 0) <= lastShared))
    return incoming;
  const shared = incoming.event.filter(({ id }) => id <= lastShared);
  const sharedBatches = new Set(shared.map((event) => event.batch_id));
  const untouched = [...incoming.card, ...own.card].filter(
    (card) => !card.revision && sharedBatches.has(card.batch_id),
  );
  const lastKnown = [...shared, ...untouched].reduce((most, row) => Math.max(most, row.holder_id ?? 0), 0);
  const names = new Map(own.holder.map(({ uid, search }) => [uid, search]));
  const isStranger = ({ id, uid, search }: HolderRow): boolean =>
    uid.startsWith('v1-') && id > lastKnown && (names.get(uid) ?? search) !== search;
  return {
    ...incoming,
    holder: incoming.holder.map((row) =>
      isStranger(row) ? { ...row, uid: `${partedAt.hash.slice(0, 12)}-${row.uid}` } : row,
    ),
  };
}
