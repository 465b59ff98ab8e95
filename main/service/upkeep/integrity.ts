import { sum } from '#core/collections';
import { Failure, messageOf } from '#core/failure';
import { findFormat } from '#core/formats/catalogue';
import { fieldProblem } from '#core/formats/codec';
import { frameKey } from '#core/formats/frame';
import { fieldsOf } from '#core/model';
import { cardLabel } from '#core/notations/reading';
import { counted, listed } from '#core/text';
import { missingTables } from '#db/copy';
import { listBatchRows } from '#db/queries/batches';
import { pagesOfCardRows } from '#db/queries/cards';
import { hasBlankedDocument } from '#db/queries/documents';
import { hasBlankedPhoto } from '#db/queries/photos';
import { chainProblem } from '#db/queries/events';
import { countCardsAfresh, listTallies, type Tally } from '#db/queries/tallies';
import type { Registry } from '#db/registry';
import type { Db } from '#db/schema';
import { conflictsAgreeWithCards } from '../conflicts/collisions.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { frameMaker } from '../lookups/frames.ts';
import type { Context } from '../runtime/context.ts';
import { isDamage } from '../runtime/standing.ts';

type OnProgress = (done: number, total: number) => Promise<void>;

async function frameProblems(db: Db, onProgress: OnProgress): Promise<string[]> {
  const directory = await loadDirectory(db);
  const total = sum(directory.codes.map((code) => code.cardCount));
  const known = new Map(
    directory.codes.flatMap((code) => {
      const format = findFormat(directory.formats, code.format);
      return format && !fieldProblem(format, fieldsOf(code))
        ? [[code.id, { code, format, frameOf: frameMaker(code, directory) }]]
        : [];
    }),
  );
  const wrong: string[] = [];
  let done = 0;
  for await (const rows of pagesOfCardRows(db)) {
    for (const { code_id, number, frame } of rows) {
      const entry = known.get(code_id);
      if (!entry || fieldProblem(entry.format, { card: number }) || frameKey(entry.frameOf(number)) !== frame)
        wrong.push(cardLabel(entry?.code.facility, number));
    }
    await onProgress((done += rows.length), total);
  }
  return wrong.length > 0
    ? [`The stored frame disagrees with the fields of ${counted(wrong.length, 'card')}, starting with ${wrong[0]}.`]
    : [];
}

async function countProblems(db: Db): Promise<string[]> {
  const actual = await countCardsAfresh(db);
  const byBatch = Map.groupBy(actual, (tally) => tally.batch_id);
  const short = (await listBatchRows(db)).flatMap((batch) => {
    const [found, expected] = [
      sum((byBatch.get(batch.id) ?? []).map((tally) => tally.count)),
      batch.status === 'active' ? batch.count - batch.lost_cards : 0,
    ];
    return found === expected ? [] : [`Batch ${batch.id} should have ${counted(expected, 'card')} but has ${found}.`];
  });
  const text = (tallies: Tally[]): string =>
    tallies
      .map(({ batch_id, code_id, state, count }) => [batch_id, code_id, state, count].join())
      .sort()
      .join(' ');
  return short.length > 0 || text(actual) === text(await listTallies(db))
    ? short
    : ['The cards’ states disagree with the counts kept beside them: cards were changed outside Sitecode.'];
}

/** `storage` is damage to the file itself. `content` is data that Sitecode cannot have written. */
export async function findProblems(
  registry: Registry,
  onProgress: OnProgress,
): Promise<{ storage: string[]; content: string[] }> {
  try {
    const storage = await registry.engine.damage();
    if (storage.length > 0) return { storage, content: [] };
    const missing = await missingTables(registry.read);
    if (missing.length > 0) return { storage: [`The registry has lost its ${listed(missing)} table.`], content: [] };
    if (await hasBlankedDocument(registry.read))
      return { storage: ['The file is damaged: part of a layout, font or format is blank.'], content: [] };
    if (await hasBlankedPhoto(registry.read))
      return { storage: ['The file is damaged: part of a photo is blank.'], content: [] };
    const content = await registry.snapshot(async (db) => {
      const cards = [...(await frameProblems(db, onProgress)), ...(await countProblems(db))];
      // Wrong cards make wrong conflicts, which would say nothing more.
      if (cards.length === 0 && !(await conflictsAgreeWithCards(db)))
        cards.push(
          'The conflicts on record are not those that the cards have: one or the other was changed outside Sitecode.',
        );
      return [...cards, (await chainProblem(db)) ?? []].flat();
    });
    return { storage, content };
  } catch (error) {
    if (isDamage(error)) return { storage: ['Part of its file cannot be read.'], content: [] };
    if (error instanceof Failure) throw error;
    return {
      storage: [`The registry holds a value that Sitecode cannot have written (${messageOf(error)}).`],
      content: [],
    };
  }
}

/** Checks the open registry. What it finds stops every write, and finding nothing lets them go on. */
export async function checkRegistry({ workspace, progress }: Context): ReturnType<typeof findProblems> {
  if (isDamage(workspace.failure)) return { storage: [messageOf(workspace.failure)], content: [] };
  const found = await findProblems(workspace.registry, progress);
  workspace.noteDamage([...found.storage, ...found.content][0]);
  return found;
}
