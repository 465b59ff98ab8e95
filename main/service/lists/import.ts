import { createHash } from 'node:crypto';
import { sum } from '#core/collections';
import type { CheckedInput } from '#core/contract/contract';
import type { FileReading, ImportOutcome } from '#core/contract/lists';
import { codeLabel, type Code } from '#core/model';
import { FACILITY_ZERO_WARNING } from '#core/sites/suggestion';
import { counted, quantity } from '#core/text';
import { insertBatch, listBatches, updateBatch } from '#db/queries/batches';
import { saveDocument } from '#db/queries/documents';
import { listCodes } from '#db/queries/sites';
import { revealConflictsOf } from '../conflicts/conflict-list.ts';
import { HolderBook } from '../people/holders.ts';
import type { Change, Handlers } from '../runtime/context.ts';
import { lastingChoices, openCardFile, type CardFile } from './card-file.ts';
import { CardWriter } from './card-writer.ts';

type Request = CheckedInput<'files.import'>;

const SHOWN_CONFLICTS = 20;

/** Thrown to undo a transaction whose outcome is still wanted. A preview is a real import that is rolled back. */
class RolledBack extends Error {}

/** The same bytes, read the same way, into the same site. */
function fingerprintOf(
  { siteId, file }: Request,
  { structure, format, notation, sheet, choices }: FileReading,
): string {
  const how = JSON.stringify([
    siteId,
    sheet,
    structure.headerLine,
    structure.columns,
    format,
    notation,
    String(choices.facility),
    choices.commas,
    choices.exactDigits,
  ]);
  return createHash('sha256').update(how).update(file.bytes).digest('hex');
}

function facilityWarnings(shelves: { code: Code; rows: number }[]): string[] {
  const total = sum(shelves.map(({ rows }) => rows));
  const usual = shelves.find(({ rows }) => rows >= 10 && rows >= total * 0.75)?.code;
  const strays = shelves
    .filter(({ code, rows }) => rows === 1 && code.cardCount === 0 && code.format === usual?.format)
    .slice(0, 5);
  return [
    ...(shelves.some(({ code }) => code.facility === 0n) ? [FACILITY_ZERO_WARNING] : []),
    ...strays.map(
      ({ code }) =>
        `Only one card has ${codeLabel(code)}, where most have ${usual?.facility}. Check that it is not a slip.`,
    ),
  ];
}

async function importCards(
  { db, record }: Change,
  request: Request,
  { reading, cards, mappingName }: CardFile,
  outcome: ImportOutcome,
): Promise<void> {
  const fingerprint = fingerprintOf(request, reading);
  const [earlier] = await listBatches(db, { fingerprint });
  if (earlier) {
    for await (const rows of cards()) outcome.unchanged += rows.length;
    reading.warnings.push(`This file was already imported here, as batch ${earlier.id}, so it changes nothing.`);
    throw new RolledBack();
  }

  const batch = await insertBatch(db, {
    origin: 'imported',
    site_id: request.siteId,
    name: request.file.name,
    fingerprint,
  });
  const writer = new CardWriter(
    db,
    batch,
    await listCodes(db),
    new HolderBook(db),
    reading.choices.repeats === 'another',
  );
  for await (const rows of cards()) await writer.write(rows);
  Object.assign(outcome, writer.counts);
  reading.warnings.push(...facilityWarnings([...writer.shelves.values()]));
  if (writer.takenAsMade > 0)
    reading.warnings.push(
      `The file lists ${counted(writer.takenAsMade, 'number')} that you allocated here and have not yet programmed or received. If those cards were made elsewhere, they are another box, not the same cards.`,
    );
  const { imported, updated } = writer.counts;
  if (imported + updated === 0) throw new RolledBack();

  await updateBatch(db, batch.id, { count: imported });
  const conflicts = await revealConflictsOf(db, batch.id);
  Object.assign(outcome, { conflicts: conflicts.slice(0, SHOWN_CONFLICTS), conflictCount: conflicts.length });
  if (request.dryRun || (reading.rejectedCount > 0 && !request.skipRejected)) throw new RolledBack();

  await saveDocument(db, 'mapping', mappingName, lastingChoices(reading.choices));
  const summary = `Imported batch ${batch.id}: ${counted(imported, 'new card')}, ${quantity(updated)} updated, ${counted(reading.rejectedCount, 'row')} rejected`;
  await record({ action: 'cards.imported', batchId: batch.id, summary, note: request.file.name });
  outcome.batchId = batch.id;
}

export const importHandlers: Handlers<'files.import' | 'files.rows'> = {
  async 'files.import'(request, context) {
    const file = await openCardFile(request, context);
    const outcome: ImportOutcome = Object.assign(file.reading, {
      batchId: null,
      imported: 0,
      updated: 0,
      unchanged: 0,
      untold: 0,
      conflicts: [],
      conflictCount: 0,
    });
    if (outcome.question) return outcome;
    try {
      await context.write((change) => importCards(change, request, file, outcome));
    } catch (error) {
      if (!(error instanceof RolledBack)) throw error;
    }
    return outcome;
  },

  async 'files.rows'({ file }) {
    const { readAllRows } = await import('#main/tables/table');
    return readAllRows(file.bytes);
  },
};
