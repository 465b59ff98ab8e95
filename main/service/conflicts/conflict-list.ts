import {
  byCodeThenCard,
  CONFLICT_TITLES,
  describeFinding,
  sharedCodes,
  type Conflict,
} from '#core/conflicts/conflicts';
import type { Card } from '#core/model';
import { conflictGroups, listAcknowledgements, listStoredConflicts, type StoredConflict } from '#db/queries/conflicts';
import type { Db } from '#db/schema';
import { cardMap, getBatch, loadDirectory, type Directory } from '../lookups/directory.ts';
import { reviewConflicts } from './review.ts';

export function describeConflict(
  { key, kind, sides, count, unsettled }: StoredConflict,
  directory: Directory,
  reason: string | null = null,
): Conflict {
  const named = sides.map((side) => {
    const code = directory.code(side.codeId);
    return { ...side, code, site: directory.site(code.siteId) };
  });
  const parties = named.map(({ code, site }) => ({ format: code.format, facility: code.facility, site: site.name }));
  const status = unsettled === 0 ? 'settled' : reason === null ? 'open' : 'acknowledged';
  return {
    key,
    kind,
    count,
    unsettled,
    parties,
    reason,
    status,
    warning: false,
    ...describeFinding(kind, named, count),
  };
}

const KINDS = Object.keys(CONFLICT_TITLES);

const urgency = ({ status, warning }: Conflict): number =>
  ['open', 'acknowledged', 'settled'].indexOf(status) * 2 + Number(warning);

/** The most urgent first. With `keys`, only those conflicts between cards. */
export async function listConflicts(db: Db, keys?: readonly string[]): Promise<Conflict[]> {
  const stored = await listStoredConflicts(db, keys);
  const [directory, reasons] = [await loadDirectory(db), await listAcknowledgements(db)];
  const warnings = (keys ? [] : sharedCodes(directory.codes, directory.sites)).map((warning): Conflict => {
    const reason = reasons.get(warning.key) ?? null;
    return { ...warning, reason, status: reason === null ? 'open' : 'acknowledged' };
  });
  const conflicts = stored.map((conflict) => describeConflict(conflict, directory, reasons.get(conflict.key)));
  return [...conflicts, ...warnings].sort(
    (left, right) =>
      urgency(left) - urgency(right) ||
      right.count - left.count ||
      KINDS.indexOf(left.kind) - KINDS.indexOf(right.kind),
  );
}

/** Records the conflicts that a batch of existing cards brings, and gives the ones that were not known before. */
export async function revealConflictsOf(db: Db, batchId: number): Promise<Conflict[]> {
  return listConflicts(db, await reviewConflicts(db, await getBatch(db, batchId)));
}

export const GONE = 'That conflict has changed since it was shown. Look at it again.';

/** Each group lists its cards in the order of the conflict's parties. */
export async function conflictCards(db: Db, key: string, from: number, limit: number): Promise<Card[][]> {
  const groups = await conflictGroups(db, key, from, limit);
  const cards = await cardMap(db, groups.flat());
  return groups.map((ids) => ids.flatMap((id) => cards.get(id) ?? []).sort(byCodeThenCard));
}
