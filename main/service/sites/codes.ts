import { refuse } from '#core/failure';
import { codeLabel, type Code } from '#core/model';
import { overlaps, rangeText, type Range } from '#core/ranges';
import { suggestFacility } from '#core/sites/suggestion';
import { codeIsUsed, deleteCode, insertCode, setReservations } from '#db/queries/sites';
import { assertRangeFits, checkedCode, codeWarnings, findCode, sameNumbers } from '../lookups/codes.ts';
import { loadDirectory, type Directory } from '../lookups/directory.ts';
import type { Handlers, Topic } from '../runtime/context.ts';

function assertUnreserved(code: Code, range: Range, directory: Directory): void {
  for (const other of directory.codes.filter((candidate) => sameNumbers(candidate, code))) {
    const taken = other.reserved.find((reserved) => overlaps(reserved, range));
    if (taken)
      refuse(
        `${rangeText(range)} overlaps ${rangeText(taken)}, which is reserved for ${directory.ownerOf(other)}. Choose a range outside it.`,
      );
  }
}

export const codeHandlers: Handlers<Topic<'codes'>> = {
  'codes.add': ({ owner, facility, extra, range, ...input }, context) =>
    context.write(async ({ db, record }) => {
      const directory = await loadDirectory(db);
      const format = directory.format(input.format);
      const ownerName = 'siteId' in owner ? directory.site(owner.siteId).name : owner.neighbour;
      const wanted = { siteId: null, ...owner, ...checkedCode(format, facility, extra) };
      const existing = findCode(directory.codes, wanted);
      if (existing && !range) refuse(`${ownerName} already has ${codeLabel(existing)}. There is nothing to add.`);
      const code = existing ?? (await insertCode(db, wanted));
      if (!existing) await record({ action: 'code.added', summary: `Added ${codeLabel(code)}`, note: ownerName });
      if (range) {
        assertRangeFits(format, range);
        assertUnreserved(code, range, directory);
        await setReservations(db, code.id, (code.reserved = [...code.reserved, range]));
        await record({
          action: 'range.reserved',
          summary: `Reserved ${rangeText(range)} of ${codeLabel(code)}`,
          note: ownerName,
        });
      }
      return { code, warnings: codeWarnings(code, directory) };
    }),

  'codes.unreserve': ({ id, first }, context) =>
    context.write(async ({ db, record }) => {
      const code = (await loadDirectory(db)).code(id);
      const range =
        code.reserved.find((reserved) => reserved.first === first) ?? refuse('That range is no longer reserved.');
      await setReservations(
        db,
        id,
        code.reserved.filter((reserved) => reserved !== range),
      );
      await record({
        action: 'range.freed',
        summary: `Gave up the reservation ${rangeText(range)} of ${codeLabel(code)}`,
      });
    }),

  'codes.remove': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      const code = (await loadDirectory(db)).code(id);
      if (await codeIsUsed(db, id))
        refuse(
          `${codeLabel(code)} has had cards, and their numbers must stay on record. It can be removed once its cards have moved and its cancelled batches are released.`,
        );
      await deleteCode(db, id);
      await record({ action: 'code.removed', summary: `Removed ${codeLabel(code)}` });
    }),

  async 'codes.suggest'({ siteId, format }, { db }) {
    const directory = await loadDirectory(db);
    return suggestFacility(directory.format(format), directory.site(siteId), directory.codes, directory.sites);
  },
};
