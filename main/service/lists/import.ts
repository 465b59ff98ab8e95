import { createHash } from 'node:crypto';
import type { CheckedInput } from '#core/contract/contract';
import type { FileReading, ImportOutcome } from '#core/contract/lists';
import { counted, listed, quantity, quoted } from '#core/text';
import { insertBatch, listBatches, updateBatch } from '#db/queries/batches';
import { revealConflictsOf } from '../conflicts/conflict-list.ts';
import { loadDirectory } from '../lookups/directory.ts';
import { HolderBook } from '../people/holders.ts';
import type { Change, Handlers } from '../runtime/context.ts';
import { openCardFile, type CardFile } from './card-file.ts';
import { CardWriter } from './card-writer.ts';
import { FormerHolders } from './former-holders.ts';
import { renamingOfMerged } from './former-names.ts';
import { MovedCards } from './moved-cards.ts';
import { saveMapping, saveStatusAnswers } from './remembered.ts';
import { Shelves } from './shelves.ts';

type Request = CheckedInput<'files.import'>;

const SHOWN_CONFLICTS = 20;
const SHOWN_NEW_HOLDERS = 100;
const LARGE_FILE_BYTES = 2 ** 20;

/** Thrown to undo a transaction whose outcome is still wanted. A preview is a real import that is rolled back. */
class RolledBack extends Error {}

/** The same bytes, read the same way, into the same site. */
function fingerprintOf(
  { siteId, file }: Request,
  { structure, format, notation, sheet, choices }: FileReading,
): string {
  const { facility, commas, exactDigits, dashes, decimals, offsets, formatNames, statuses } = choices;
  const how = JSON.stringify([
    [siteId, sheet, structure.headerLine, structure.uses.map(({ role }) => role), format, notation],
    [String(facility), commas, exactDigits, dashes, decimals, String(offsets), formatNames, statuses],
  ]);
  return createHash('sha256').update(how).update(file.bytes).digest('hex');
}

const firstFive = (cards: readonly string[]): string =>
  `${cards.slice(0, 5).join(', ')}${cards.length > 5 ? ' and more' : ''}`;

function warningsOf(
  { takenAsMade, lagging }: CardWriter,
  { listed: moved, saidToBeLost }: MovedCards,
  { count, because }: CardFile['off'],
): string[] {
  return [
    takenAsMade > 0 &&
      `The file lists ${counted(takenAsMade, 'number')} that you allocated here and have not yet programmed or received. If those cards were made elsewhere, they are another box, not the same cards.`,
    lagging.length > 0 &&
      `The file shows ${counted(lagging.length, 'card')} with somebody who has given it back (${firstFive(lagging)}). That was not taken over: change it at the doors, as the to-do list says.`,
    moved.length > 0 &&
      `The file lists ${counted(moved.length, 'card that was', 'cards that were')} moved to another site (${firstFive(moved)}). Nothing in those rows was taken over.`,
    saidToBeLost.length > 0 &&
      `It calls ${quantity(saidToBeLost.length)} of those cards lost (${firstFive(saidToBeLost)}). If that is so, mark them lost under Cards.`,
    count > 0 &&
      `${counted(count, 'card is', 'cards are')} expired or switched off at the doors (${listed([...because].map(quoted))}). That can be undone there, so here they count as in use. Revoke any that are gone for good.`,
  ].filter((warning) => warning !== false);
}

async function importCards(
  { db, record }: Change,
  request: Request,
  { reading, cards, mappingName, off }: CardFile,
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
  const [directory, formerHolders] = [await loadDirectory(db), await FormerHolders.at(db, request.siteId)];
  const shelves = new Shelves(db, request.siteId, directory.codes);
  const moved = new MovedCards(db, directory.site(request.siteId), directory.codes, formerHolders, reading.choices);
  const underPresentNames = await renamingOfMerged(db);
  const holders = new HolderBook(db);
  const writer = new CardWriter(db, batch, shelves, holders, formerHolders, reading.choices);
  for await (const rows of cards()) await writer.write(await moved.leaveOut(await underPresentNames(rows)));
  await writer.finish(record);
  Object.assign(outcome, writer.counts, {
    unchanged: writer.counts.unchanged + moved.listed.length,
    untold: writer.counts.untold + moved.untold,
    newHolders: writer.newHolders.slice(0, SHOWN_NEW_HOLDERS),
    newHolderCount: writer.newHolders.length,
    openNewHolders: writer.newHolders.filter(({ answer }) => !answer).length,
    isLaterExport: writer.confirmsACard,
  });
  reading.warnings.push(...shelves.warnings(), ...warningsOf(writer, moved, off), ...holders.warnings());
  const { imported, updated } = writer.counts;
  if (imported + updated === 0) throw new RolledBack();

  // Once a status has been explained, the same file has more to say.
  const isFullyRead = reading.statuses.every(({ means }) => means);
  await updateBatch(db, batch.id, { count: imported, fingerprint: isFullyRead ? fingerprint : null });
  const conflicts = await revealConflictsOf(db, batch.id);
  Object.assign(outcome, { conflicts: conflicts.slice(0, SHOWN_CONFLICTS), conflictCount: conflicts.length });
  if (request.dryRun || (reading.rejectedCount > 0 && !request.skipRejected)) throw new RolledBack();
  if (request.stopAtNewHolders && outcome.isLaterExport && outcome.openNewHolders > 0) throw new RolledBack();

  await saveMapping(db, mappingName, reading.choices);
  const summary = `Imported batch ${batch.id}: ${counted(imported, 'new card')}, ${quantity(updated)} updated, ${counted(reading.rejectedCount, 'row')} rejected`;
  await record({ action: 'cards.imported', batchId: batch.id, summary, note: request.file.name });
  outcome.batchId = batch.id;
}

export const importHandlers: Handlers<'files.import' | 'files.rememberStatuses' | 'files.rows'> = {
  async 'files.import'(request, context) {
    const file = await openCardFile(request, context);
    const outcome: ImportOutcome = Object.assign(file.reading, {
      batchId: null,
      imported: 0,
      updated: 0,
      unchanged: 0,
      untold: 0,
      newHolders: [],
      newHolderCount: 0,
      openNewHolders: 0,
      isLaterExport: false,
      conflicts: [],
      conflictCount: 0,
    });
    if (outcome.question) return outcome;
    const mode = request.file.bytes.length > LARGE_FILE_BYTES ? 'large write' : 'write';
    try {
      await context.write((change) => importCards(change, request, file, outcome), mode);
    } catch (error) {
      if (!(error instanceof RolledBack)) throw error;
    }
    return outcome;
  },

  'files.rememberStatuses': ({ statuses }, context) => context.write(({ db }) => saveStatusAnswers(db, statuses)),

  async 'files.rows'({ file }) {
    const { readAllRows } = await import('#main/tables/table');
    return readAllRows(file.bytes);
  },
};
