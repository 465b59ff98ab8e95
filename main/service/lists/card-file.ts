import { hash } from 'node:crypto';
import type { CheckedInput } from '#core/contract/contract';
import type { FileReading } from '#core/contract/lists';
import { headingKey, importChoicesSchema, type ImportChoices, type LineNote } from '#core/lists/mapping';
import { planImport } from '#core/lists/plan';
import { rowReader, type ImportedCard, type RowResult } from '#core/lists/rows';
import { findStructure, type Structure } from '#core/lists/structure';
import { labelOf } from '#core/notations/reading';
import { listed, quoted } from '#core/text';
import { readDocument } from '#db/queries/documents';
import type { Table } from '#main/tables/table';
import { loadDirectory } from '../lookups/directory.ts';
import type { Context } from '../runtime/context.ts';

const MOST_NOTES = 100_000;
const MOST_STATUS_WARNINGS = 4;
const SHOWN_ROWS = 8;

export interface CardFile {
  /** Its counts and notes fill in as `cards` is read. */
  reading: FileReading;
  mappingName: string;
  cards(): AsyncGenerator<ImportedCard[]>;
}

/** A file with headings is known by them anywhere. One without is known only by its width, at one site. */
function mappingName(table: Table, { headings }: Structure, siteId: number): string {
  return headings.length > 0
    ? hash('sha256', headings.map(headingKey).join())
    : `site ${siteId}, ${table.sample[0]?.cells.length} columns`;
}

/** The facility code and the answers about one file's rows are left out: they do not hold for the next file. */
export function lastingChoices({ preset, columns, format, notation, commas }: ImportChoices): string {
  return JSON.stringify({ preset, columns, format, notation, commas });
}

function summary(result: RowResult): string {
  if (!Array.isArray(result)) return 'skip' in result ? 'skipped' : 'rejected';
  return (
    result
      .slice(0, 3)
      .map(({ fields }) => labelOf(fields))
      .join(', ') + (result.length > 3 ? ', …' : '')
  );
}

export async function openCardFile(
  { siteId, file, choices: given }: CheckedInput<'files.reconcile'>,
  context: Context,
): Promise<CardFile> {
  const directory = await loadDirectory(context.db);
  const siteCodes = directory.codes.filter((code) => code.siteId === directory.site(siteId).id);
  const { readTable } = await import('#main/tables/table');
  const table = await readTable(file.bytes, given);
  const name = mappingName(table, findStructure(table.sample, {}), siteId);
  const saved = given ? undefined : await readDocument(context.db, 'mapping', name);
  const choices = given ?? importChoicesSchema.parse(JSON.parse(saved ?? '{}'));

  const structure = findStructure(table.sample, choices);
  const body = table.sample.filter((row) => row.line > structure.headerLine);
  const { rules, question, assumed } = planImport(
    structure,
    body,
    choices,
    siteCodes,
    directory.formats,
    table.encoding !== null,
  );
  const readRow = rowReader(rules, directory.formats, body);
  const reading: FileReading = {
    choices,
    remembered: saved !== undefined && saved !== '{}',
    encoding: table.encoding,
    sheets: table.sheets,
    sheet: table.sheet,
    structure,
    format: rules.format?.id ?? null,
    notation: rules.notation ?? null,
    sample: body.slice(0, SHOWN_ROWS).map((row) => ({
      line: row.line,
      cells: row.cells.slice(0, 60).map((cell, index) => (structure.pinColumns.includes(index) ? '••••' : cell)),
      cards: question ? '' : summary(readRow(row)),
    })),
    question,
    doubts: [],
    skipped: [],
    rejected: [],
    skippedCount: 0,
    rejectedCount: 0,
    warnings: assumed,
  };

  if (table.unreadCardSheets?.length)
    reading.warnings.push(
      `Only the sheet ${quoted(table.sheet ?? '')} is read. There are cards on ${listed(table.unreadCardSheets.slice(0, 8).map(quoted))} too: choose each in turn.`,
    );

  const note = (notes: LineNote[], entry: LineNote): number => (notes.length < MOST_NOTES ? notes.push(entry) : 0);
  const statuses = new Set<string>();
  function noteStatus(status: string | undefined): void {
    if (!status || statuses.has(status) || statuses.add(status).size > MOST_STATUS_WARNINGS) return;
    reading.warnings.push(
      `The status ${quoted(status)} does not say lost or revoked, so those cards count as in use. Revoke any that are gone for good.`,
    );
  }

  async function* cards(): AsyncGenerator<ImportedCard[]> {
    let lastLine = 0;
    for await (const { rows, lineCount } of table.chunks()) {
      let found: ImportedCard[] = [];
      for (const row of rows) {
        if (row.line <= structure.headerLine) continue;
        const result = readRow(row);
        if (Array.isArray(result)) {
          for (const card of result) found.push(card);
          noteStatus(result[0]?.unclearStatus);
        } else if ('skip' in result) {
          reading.skippedCount++;
          note(reading.skipped, { line: row.line, value: result.value, reason: result.skip });
        } else {
          reading.rejectedCount++;
          note(reading.rejected, { line: row.line, value: result.value, reason: result.reject });
          if (result.doubt && !reading.doubts.includes(result.doubt)) reading.doubts.push(result.doubt);
        }
        // One row can be a range of thousands.
        if (found.length < 20_000) continue;
        yield found;
        found = [];
      }
      yield found;
      await context.progress((lastLine = rows.at(-1)?.line ?? lastLine), lineCount);
    }
  }
  return { reading, mappingName: name, cards };
}
