import { isDeepStrictEqual } from 'node:util';
import type { ExplainedNumber } from '#core/contract/formats';
import { refuse } from '#core/failure';
import { BUILT_IN_FORMATS, findFormat } from '#core/formats/catalogue';
import { customFormat, definitionOf } from '#core/formats/custom';
import type { Format } from '#core/formats/format';
import { CARDS_TO_CONFIRM, identify } from '#core/formats/identify';
import { explain } from '#core/notations/explain';
import { digitsFromLayout } from '#core/notations/keyboard';
import { counted } from '#core/text';
import { deleteDocument, saveDocument } from '#db/queries/documents';
import type { Db } from '#db/schema';
import type { Handlers, Topic } from '../runtime/context.ts';
import { loadDirectory, loadFormats, type Directory } from '../lookups/directory.ts';
import { matchReadings } from '../lookups/matching.ts';

/** Readings that name a card in the registry come first. */
export async function explainWithCards(db: Db, text: string, directory: Directory): Promise<ExplainedNumber[]> {
  const readings = explain(digitsFromLayout(text), directory.formats);
  const matches = await matchReadings(db, readings, directory);
  return readings
    .map((reading, index) => ({
      ...reading,
      cards: (matches[index] ?? []).filter((card) => card.format === reading.format),
    }))
    .sort((left, right) => Number(right.cards.length > 0) - Number(left.cards.length > 0));
}

export const sameLayout = (left: Format, right: Format): boolean =>
  isDeepStrictEqual({ ...definitionOf(left), name: '' }, { ...definitionOf(right), name: '' });

function assertUnused(id: string, directory: Directory): void {
  if (directory.codes.some((code) => code.format === id))
    refuse(`A site uses ${id}, so it cannot change under that site’s cards. Save your changes under a new id.`);
}

export const formatHandlers: Handlers<Topic<'formats'>> = {
  'formats.list': (_input, { db }) => loadFormats(db),

  'formats.explain': async ({ text }, { db }) => explainWithCards(db, text, await loadDirectory(db)),

  'formats.save': (input, context) =>
    context.write(async ({ db, record }) => {
      if (findFormat(BUILT_IN_FORMATS, input.format.id))
        refuse(`${input.format.id} is a built-in format. Give yours another id.`);
      const directory = await loadDirectory(db);
      const existing = findFormat(directory.formats, input.format.id);
      const format = customFormat({ ...input.format, id: existing?.id ?? input.format.id });
      if (existing && !sameLayout(existing, format)) assertUnused(existing.id, directory);
      await saveDocument(db, 'format', format.id, JSON.stringify(definitionOf(format)));
      await record({ action: 'format.saved', summary: `Saved the format ${format.id}` });
      return format;
    }),

  'formats.remove': ({ id }, context) =>
    context.write(async ({ db, record }) => {
      const directory = await loadDirectory(db);
      const format = directory.format(id);
      if (!format.custom) refuse(`${format.id} is built in and cannot be removed.`);
      assertUnused(format.id, directory);
      await deleteDocument(db, 'format', format.id);
      await record({ action: 'format.removed', summary: `Removed the format ${format.id}` });
    }),

  'formats.confirm': ({ id, samples }, context) =>
    context.write(async ({ db, record }) => {
      const format = (await loadDirectory(db)).format(id);
      const [fit] = identify(samples, [format]).fits;
      if (fit?.strength !== 'strong')
        refuse(
          `These cards do not prove ${format.id}. At least ${CARDS_TO_CONFIRM} different cards must match, with their printed numbers if the format has no parity.`,
        );
      await saveDocument(db, 'format-proof', format.id, fit.evidence);
      await record({
        action: 'format.confirmed',
        summary: `Confirmed ${format.id} with ${counted(fit.cards.length, 'known-good card')}`,
      });
    }),
};
