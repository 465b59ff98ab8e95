import { sum, unique } from '#core/collections';
import { sharedCodes } from '#core/conflicts/conflicts';
import type { FacilityUse } from '#core/contract/overview';
import { DEFAULT_FORMAT } from '#core/formats/catalogue';
import { highestAllocatable } from '#core/formats/codec';
import { merged, totalSize } from '#core/ranges';
import { listBatches, listHolds } from '#db/queries/batches';
import { listAcknowledgements, listStoredConflicts } from '#db/queries/conflicts';
import { usedRuns } from '#db/queries/numbers';
import { listTallies } from '#db/queries/tallies';
import { fullnessWarning } from '../lookups/codes.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { countByState, withProgress } from '../lookups/progress.ts';
import type { Handlers, Topic } from '../runtime/context.ts';

export const overviewHandlers: Handlers<Topic<'overview'>> = {
  async 'overview.get'(_input, { db }) {
    const [directory, acknowledged] = [await loadDirectory(db), await listAcknowledgements(db)];
    const open = (await listStoredConflicts(db)).filter(
      (conflict) => conflict.unsettled > 0 && !acknowledged.has(conflict.key),
    );
    const collidingCodes = new Set(open.flatMap((conflict) => conflict.sides.map((side) => side.codeId)));
    const standard = Map.groupBy(
      directory.codes.filter((code) => code.format === DEFAULT_FORMAT),
      (code) => Number(code.facility),
    );
    const facilities = [...standard].map(([facility, codes]): FacilityUse => ({
      facility,
      siteIds: unique(codes.flatMap((code) => code.siteId ?? [])),
      neighbours: codes.flatMap((code) => code.neighbour || []),
      cards: sum(codes.map((code) => code.cardCount)),
      conflict: codes.some((code) => collidingCodes.has(code.id)),
    }));
    return {
      facilities,
      states: countByState(await listTallies(db)),
      openConflicts: open.length,
      collidingNumbers: sum(open.map((conflict) => conflict.unsettled)),
      warnings: sharedCodes(directory.codes, directory.sites).filter((warning) => !acknowledged.has(warning.key))
        .length,
      unfinished: await withProgress(db, await listBatches(db, { unfinished: true, limit: 6 })),
      nearlyFull: directory.codes
        .filter((code) => code.cardCount > 0)
        .flatMap((code) =>
          fullnessWarning(
            code,
            directory,
            totalSize(code.reserved) || highestAllocatable(directory.format(code.format)),
          ),
        ),
    };
  },

  async 'overview.code'({ facility }, { db }) {
    const codes = (await loadDirectory(db)).codes.filter(
      (code) => code.format === DEFAULT_FORMAT && code.facility === facility,
    );
    const ids = codes.map((code) => code.id);
    const sides = (await listStoredConflicts(db)).flatMap((conflict) => (conflict.unsettled > 0 ? conflict.sides : []));
    return {
      users: await Promise.all(codes.map(async (code) => ({ code, used: await usedRuns(db, code.id) }))),
      held: merged(await listHolds(db, ids)),
      colliding: merged(sides.filter((side) => ids.includes(side.codeId))),
    };
  },
};
