import { today } from '#core/text';
import type { Contents } from '#db/contents';
import type { CardRow } from '#db/queries/card-changes';
import { ERASED_DETAILS } from '#db/queries/holders';
import { REMOVED_SITE } from '#db/queries/sites';
import type { TodoRow } from '#db/queries/todo';
import { changed } from './renumber.ts';

type Merged = Omit<Contents, 'event'>;

/** One side may have merged a person whom the other gave a card, or erased the person whom they became. */
export function withMergersFollowed(contents: Merged): Merged {
  const keepers = new Map(contents.holder.flatMap(({ id, merged_into }) => (merged_into ? [[id, merged_into]] : [])));
  if (keepers.size === 0) return contents;
  const erased = new Set<number | null>(contents.holder.filter(({ name }) => name === '').map(({ id }) => id));
  function kept(id: number | null): number | null {
    for (let hops = 0; id !== null && keepers.has(id) && hops < keepers.size; hops++) id = keepers.get(id) ?? id;
    return id;
  }
  return {
    ...contents,
    holder: contents.holder.map((row) =>
      row.merged_into ? { ...row, merged_into: kept(row.id), ...(erased.has(kept(row.id)) && ERASED_DETAILS) } : row,
    ),
    photo: contents.photo.filter((row) => !keepers.has(row.holder_id)),
    card: contents.card.map((row) => changed(row, { holder_id: kept(row.holder_id) })),
    import_update: contents.import_update.map((row) => changed(row, { holder_id: kept(row.holder_id) })),
    todo: contents.todo.map((row) => changed(row, { holder_id: kept(row.holder_id), former_id: kept(row.former_id) })),
  };
}

/** A site that one side removed comes back into sight if the other still has numbers there. */
export function withUsedSitesShown(
  sites: Contents['site'],
  { code, batch }: Pick<Contents, 'code' | 'batch'>,
): Contents['site'] {
  const used = new Set([...code, ...batch.filter(({ status }) => status !== 'released')].map((row) => row.site_id));
  return sites.map((site) =>
    site.removed && used.has(site.id) ? { ...site, removed: null, name: site.name.replace(REMOVED_SITE, '') } : site,
  );
}

/**
 * The doors do not go back with the registry. So all that was still to do stays, and a card that goes back to an
 * earlier holder, site or state is listed too. `overruled` are the cards of the side that did not decide.
 */
export function doorWorkAfter(
  listed: readonly TodoRow[],
  { card, code, site }: Pick<Contents, 'card' | 'code' | 'site'>,
  overruled: Pick<Contents, 'card' | 'code'>,
): TodoRow[] {
  const siteOf = new Map([...overruled.code, ...code].map(({ id, site_id }) => [id, site_id ?? 0]));
  const shown = new Set(site.filter(({ removed }) => !removed).map(({ id }) => id));
  const later = overruled.card.filter(({ revision }) => revision);
  const wanted = new Set([...listed.map((row) => row.card_id), ...later.map(({ id }) => id)]);
  const cards = new Map(card.filter(({ id }) => wanted.has(id)).map((row) => [row.id, row]));
  const item = (
    kind: TodoRow['kind'],
    { id, code_id, holder_id }: CardRow,
    former_id: number | null = null,
  ): TodoRow => ({
    kind,
    site_id: siteOf.get(code_id) ?? 0,
    card_id: id,
    holder_id,
    former_id,
    since: today(),
  });
  const undone = later.flatMap((was) => {
    const now = cards.get(was.id);
    if (!now || (now.revision ?? 0) >= (was.revision ?? 0)) return [];
    if (now.state === was.state && now.holder_id === was.holder_id && now.code_id === was.code_id) return [];
    const wasInUse = was.state === 'issued';
    const former = wasInUse && was.holder_id !== now.holder_id ? was.holder_id : null;
    return [...(wasInUse ? [item('remove', was)] : []), item('enrol', now, former)];
  });
  const rows = new Map<string, TodoRow>();
  for (const row of [...listed, ...undone]) {
    const now = cards.get(row.card_id);
    if (!now || !shown.has(row.site_id)) continue;
    const isThere = siteOf.get(now.code_id) === row.site_id;
    const isDue = {
      enrol: isThere && now.state === 'issued',
      remove: !isThere || now.state !== 'issued',
      collect: isThere && now.state === 'revoked' && !now.destroyed,
    }[row.kind];
    if (isDue)
      rows.set(
        `${row.kind} ${row.site_id} ${row.card_id}`,
        row.kind === 'remove' ? row : { ...row, holder_id: now.holder_id },
      );
  }
  return [...rows.values()];
}
