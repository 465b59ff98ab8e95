import type { CheckedInput } from '#core/contract/contract';
import type { FileReading } from '#core/contract/lists';
import { refuse } from '#core/failure';
import { LIMITS, type ImportChoices, type Row } from '#core/lists/mapping';
import { planImport, type Situation } from '#core/lists/plan';
import { summaryOf } from '#core/lists/row-questions';
import { cardCountOf, cardsOfRange, rowReader, type ImportedCard, type RowResult } from '#core/lists/rows';
import { findStructure, type Structure } from '#core/lists/structure';
import { captionsOf, tellingRows } from '#core/lists/survey';
import { listed, quantity, quoted } from '#core/text';
import type { Table } from '#main/tables/table';
import { loadDirectory } from '../lookups/directory.ts';
import type { Context } from '../runtime/context.ts';
import { mappingName, savedMapping, statusAnswers } from './remembered.ts';
import { RowNotes } from './row-notes.ts';

const SHOWN_ROWS = 8;
const CARDS_AT_ONCE = 20_000;
const MOST_TELLING_ROWS = 1000;

export interface CardFile {
  /** Its counts, notes and questions about rows fill in as `cards` is read. */
  reading: FileReading;
  mappingName: string;
  off: RowNotes['off'];
  /** Other sheets of the workbook may hold cards too. */
  hasMoreSheets: boolean;
  cards(): AsyncGenerator<ImportedCard[]>;
}

export function assertCardLimit(count: number): void {
  if (count > LIMITS.rows)
    refuse(`The file names more than ${quantity(LIMITS.rows)} cards. Split it into smaller files.`);
}

async function* rowsAfter(table: Table, line: number, context: Context): AsyncGenerator<Row[]> {
  let lastLine = 0;
  for await (const { rows, lineCount } of table.chunks()) {
    yield lastLine >= line ? rows : rows.filter((row) => row.line > line);
    await context.progress((lastLine = rows.at(-1)?.line ?? lastLine), lineCount);
  }
}

/** The first rows, and any later ones that could change what a column is taken for. */
async function judge(table: Table, choices: ImportChoices, context: Context): Promise<[Structure, Row[]]> {
  const sample = [...table.sample];
  let structure = findStructure(sample, choices);
  const tells = table.isAllInSample ? null : tellingRows(structure);
  if (tells) {
    for await (const rows of rowsAfter(table, sample.at(-1)?.line ?? 0, context))
      for (const row of rows)
        if (sample.length < MOST_TELLING_ROWS + 8 * structure.uses.length && tells(row)) sample.push(row);
    structure = findStructure(sample, choices);
  }
  return [structure, sample.filter((row) => row.line > structure.headerLine)];
}

async function countCards(body: AsyncIterable<Row[]>, readRow: (row: Row) => RowResult): Promise<void> {
  let count = 0;
  for await (const rows of body) {
    for (const result of rows.map(readRow))
      if (Array.isArray(result)) for (const card of result) count += cardCountOf(card);
    assertCardLimit(count);
  }
}

function sheetWarnings({ sheet, unreadCardSheets = [] }: Table): string[] {
  if (unreadCardSheets.length === 0) return [];
  return [
    `Only the sheet ${quoted(sheet ?? '')} is read. There may be cards on ${listed(unreadCardSheets.slice(0, 8).map(quoted))} too: choose each in turn.`,
  ];
}

export async function openCardFile(
  { siteId, file, choices: given }: Pick<CheckedInput<'files.import'>, 'siteId' | 'file' | 'choices'>,
  context: Context,
): Promise<CardFile> {
  const directory = await loadDirectory(context.db);
  const { codes, formats } = directory;
  const site = directory.site(siteId);
  const { readTable } = await import('#main/tables/table');
  const table = await readTable(file.bytes, given);
  const name = mappingName(table, siteId);
  const saved = given ? undefined : await savedMapping(context.db, name);
  const choices = given ?? saved ?? {};

  const [structure, body] = await judge(table, choices, context);
  const above = table.sample.filter(({ line }) => line < structure.headerLine);
  const situation: Situation = {
    structure,
    body,
    titles: captionsOf(table.sheet, above, structure),
    captions: captionsOf(table.sheet, [...above, ...body], structure),
    formats,
    siteCodes: codes.filter((code) => code.siteId === site.id),
    isText: table.encoding !== null,
    answerFor: await statusAnswers(context.db, choices.statuses),
  };
  const { rules, question, assumed } = planImport(situation, choices);
  const readRow = rowReader(rules, formats, body);
  const unread = structure.uses.filter(({ role, hasData }) => hasData && (!role || role === 'serial'));
  const reading: FileReading = {
    choices,
    remembered: saved !== undefined,
    encoding: table.encoding,
    sheets: table.sheets,
    sheet: table.sheet,
    structure,
    format: rules.format?.id ?? null,
    notation: rules.notation ?? null,
    sample: body.slice(0, SHOWN_ROWS).map((row) => ({
      line: row.line,
      cells: row.cells.map((cell, index) => (structure.pinColumns.includes(index) ? '••••' : cell)),
      cards: question ? '' : summaryOf(readRow(row)),
    })),
    question,
    rowQuestions: [],
    statuses: [],
    unread: unread.map((use) => use.name),
    doubtful: unread.filter(({ mayHold }) => mayHold.length > 0).map((use) => use.name),
    whyNoCards: null,
    doubts: [],
    skipped: [],
    rejected: [],
    skippedCount: 0,
    rejectedCount: 0,
    warnings: [...assumed, ...sheetWarnings(table)],
  };
  const notes = new RowNotes(reading, situation);

  async function* cards(): AsyncGenerator<ImportedCard[]> {
    let isCounted = false;
    for await (const rows of rowsAfter(table, structure.headerLine, context)) {
      let found: ImportedCard[] = [];
      for (const row of rows) {
        const result = readRow(row);
        if (!Array.isArray(result)) notes.unread(row, result);
        else
          for (const card of result) {
            notes.card(card);
            if (card.last === undefined) found.push(card);
            else {
              // A few short rows can name millions of cards, so all are counted before the first range is expanded.
              if (!isCounted)
                await countCards(rowsAfter(table, structure.headerLine, context), rowReader(rules, formats, body));
              isCounted = true;
              for (const one of cardsOfRange(card)) found.push(one);
            }
            if (found.length < CARDS_AT_ONCE) continue;
            yield found;
            found = [];
          }
      }
      yield found;
    }
    reading.warnings.push(...table.remarks);
    notes.finish(choices);
  }
  return { reading, mappingName: name, off: notes.off, hasMoreSheets: !!table.unreadCardSheets?.length, cards };
}
