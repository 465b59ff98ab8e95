import { MAX_BATCH_SIZE } from '#core/batches/allocation';
import { refuse } from '#core/failure';
import { frameKey } from '#core/formats/frame';
import { codeLabel } from '#core/model';
import { numbersIn, rangeText, sizeOf } from '#core/ranges';
import { quantity } from '#core/text';
import { insertBatch } from '#db/queries/batches';
import { insertCode } from '#db/queries/sites';
import { revealConflictsOf } from '../conflicts/conflict-list.ts';
import { assertRangeFits, checkedCode, findCode } from '../lookups/codes.ts';
import { getBatch, loadDirectory } from '../lookups/directory.ts';
import { frameMaker } from '../lookups/frames.ts';
import { holderIdFor } from '../people/holders.ts';
import type { Handlers } from '../runtime/context.ts';
import { addCards } from './add-cards.ts';

/** For cards that already exist, so it records their conflicts where allocation would refuse them. */
export const registrationHandlers: Handlers<'batches.register'> = {
  'batches.register': ({ siteId, facility, extra = {}, range, holder, ...input }, context) =>
    context.write(async ({ db, record }) => {
      const directory = await loadDirectory(db);
      const format = directory.format(input.format);
      const wanted = { siteId: directory.site(siteId).id, ...checkedCode(format, facility, extra) };
      assertRangeFits({ ...format, highestIssued: undefined }, range);
      if (sizeOf(range) > MAX_BATCH_SIZE)
        refuse(`That is more than ${quantity(MAX_BATCH_SIZE)} cards. Register it in smaller ranges.`);
      const code = findCode(directory.codes, wanted) ?? (await insertCode(db, wanted));
      const batch = await insertBatch(db, {
        origin: 'registered',
        site_id: siteId,
        code_id: code.id,
        ...range,
        count: Number(sizeOf(range)),
      });
      const holderId = holder ? await holderIdFor(db, holder) : null;
      const frameOf = frameMaker(code, directory);
      await addCards(db, context, batch, numbersIn([range]), (id, number) => ({
        id,
        batch_id: batch.id,
        code_id: code.id,
        number,
        frame: frameKey(frameOf(number)),
        state: holder ? 'issued' : 'ready',
        holder_id: holderId,
      }));
      await record({
        action: 'cards.registered',
        batchId: batch.id,
        holderId,
        summary: `Registered ${rangeText(range)} of ${codeLabel(code)} as batch ${batch.id}`,
      });
      return { batch: await getBatch(db, batch.id), conflicts: await revealConflictsOf(db, batch.id) };
    }),
};
