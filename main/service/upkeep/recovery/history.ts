import type { Contents } from '#db/contents';
import { chained, type EventRow } from '#db/queries/events';

/** How the histories of two registries stand to one another. */
export interface Kinship {
  /** They began as one registry. */
  related: boolean;
  /** And one only carried on from the other, so that a row number means the same in both. */
  oneLine: boolean;
  /** The last event that both have in the same place. */
  lastShared: number;
  liveHasMore: boolean;
  backupHasMore: boolean;
}

export const identityOf = (event: EventRow): string => event.first_hash ?? event.hash;

export const factOf = ({ document }: Contents, name: string): string | undefined =>
  document.find((row) => row.kind === 'registry' && row.name === name)?.body;

export function kinshipOf(live: Contents, backup: Contents): Kinship {
  const hashes = new Map(live.event.map(({ id, hash }) => [id, hash]));
  const inBoth = backup.event.filter(({ id }) => hashes.has(id));
  const lastShared = inBoth.findLast(({ id, hash }) => hashes.get(id) === hash)?.id ?? 0;
  const related = lastShared > 0 || factOf(live, 'id') === factOf(backup, 'id');
  const hasMore = (one: Contents, other: Contents): boolean => {
    const known = new Set(other.event.map(identityOf));
    return one.event.some((event) => !known.has(identityOf(event)));
  };
  return {
    related,
    oneLine: related && lastShared === (inBoth.at(-1)?.id ?? 0),
    lastShared,
    liveHasMore: hasMore(live, backup),
    backupHasMore: hasMore(backup, live),
  };
}

/**
 * One chain with every event of both. Where one had to be linked in elsewhere, it keeps its first hash as its identity.
 * `incoming` already has the result's row numbers. With `trustIncoming`, its copy of an event replaces an edited one.
 */
export function mergeHistories(
  own: readonly EventRow[],
  incoming: readonly EventRow[],
  oneLine: boolean,
  trustIncoming: boolean,
): EventRow[] {
  const events = new Map(own.map((event) => [identityOf(event), event]));
  const taken = new Set(own.map(({ id }) => id));
  let lastId = Math.max(own.at(-1)?.id ?? 0, oneLine ? (incoming.at(-1)?.id ?? 0) : 0);
  for (const event of incoming) {
    const known = events.get(identityOf(event));
    if (!known) events.set(identityOf(event), oneLine && !taken.has(event.id) ? event : { ...event, id: ++lastId });
    else if (trustIncoming && known.hash === event.hash)
      events.set(identityOf(event), { ...event, note: known.note && event.note });
  }
  let previous = '';
  return [...events.values()]
    .sort((left, right) => left.id - right.id)
    .map((event, index) => {
      const placed = event.id === index + 1 ? event : { ...event, id: index + 1 };
      const hash = (previous = chained(previous, placed));
      return hash === event.hash ? placed : { ...placed, hash, first_hash: identityOf(event) };
    });
}
