import type { CheckedInput } from '#core/contract/contract';
import type { StaffImport } from '#core/contract/people';
import { daysIn, isEmptyDate } from '#core/lists/dates';
import { nameKey } from '#core/lists/matching';
import { holderReader } from '#core/lists/row-holder';
import { cellText } from '#core/lists/spreadsheet-text';
import { isStatusRole } from '#core/lists/status';
import { findStructure } from '#core/lists/structure';
import type { Holder } from '#core/model';
import { idKey } from '#core/people/employee-id';
import { STAFF_ROLES } from '#core/people/staff-list';
import { counted, listed, quoted } from '#core/text';
import type { Context } from '../runtime/context.ts';

export interface StaffRow {
  line: number;
  holder: Holder;
}

type Reading = Pick<
  StaffImport,
  'headings' | 'columns' | 'sheets' | 'sheet' | 'unread' | 'warnings' | 'problem' | 'rejected'
>;

const [LONGEST_NAME, LONGEST_ID] = [200, 60];
const ROUNDED = /^\d[.,]\d+e\+\d+$/i;

function whyRejected({ name, employeeId }: Holder, earlier: StaffRow | undefined): string | null {
  if (name.length > LONGEST_NAME || employeeId.length > LONGEST_ID)
    return 'The name or employee id is too long. Check that the row is not run together.';
  if (ROUNDED.test(employeeId))
    return `The employee id ${employeeId} was rounded by a spreadsheet. Export that column again as text.`;
  if (earlier && nameKey(earlier.holder.name) !== nameKey(name))
    return `Line ${earlier.line} gives the employee id ${quoted(employeeId)} to somebody else.`;
  return null;
}

/** Somebody with two posts has two rows, and has not left until both have ended. */
function keepLaterEnd(kept: Holder, { leavesOn }: Holder): void {
  if (!leavesOn) delete kept.leavesOn;
  else if (kept.leavesOn && leavesOn > kept.leavesOn) kept.leavesOn = leavesOn;
}

export async function readStaffFile(
  { file, columns: chosen, ...choices }: CheckedInput<'people.import'>,
  context: Context,
): Promise<Reading & { rows: StaffRow[] }> {
  const { readTable } = await import('#main/tables/table');
  const table = await readTable(file.bytes, choices);
  const structure = findStructure(table.sample, { preset: 'none', columns: chosen });
  const { columns, uses, headings, headerLine, surnames, pinColumns } = structure;
  const warnings: string[] = [];
  if (columns.employeeId === undefined && chosen.employeeId === undefined && columns.systemId !== undefined) {
    columns.employeeId = columns.systemId;
    warnings.push(`The column ${quoted(uses[columns.systemId]?.name ?? '')} is taken for the employee id.`);
  }
  const used = new Set([...STAFF_ROLES.map((role) => columns[role]), ...surnames, ...pinColumns]);
  const unread = uses.filter(({ hasData }, position) => hasData && !used.has(position));
  for (const { name, role, mayHold } of unread)
    if ((role && role !== 'notes' && isStatusRole(role)) || mayHold.includes('state'))
      warnings.push(
        `Everybody in the file counts as staff, whatever ${quoted(name)} says. Take the leavers out, or give their leaving dates.`,
      );
  if (table.sheets.length > 1) warnings.push(`Only the sheet ${quoted(table.sheet ?? '')} is read.`);

  const readHolder = holderReader(
    structure,
    table.sample.map(({ cells }) => cells),
  );
  const [rows, rejected, unclearDates]: [StaffRow[], Reading['rejected'], number[]] = [[], [], []];
  const byId = new Map<string, StaffRow>();
  for await (const chunk of table.chunks()) {
    for (const { line, cells } of chunk.rows) {
      const holder = line > headerLine && cells.join() !== headings.join() ? readHolder(cells) : null;
      // A rule or a fence across the file is nobody.
      if (!holder || !/[\p{L}\p{N}]/u.test(holder.name)) continue;
      const earlier = holder.employeeId ? byId.get(idKey(holder.employeeId)) : undefined;
      const reason =
        headings.length > 0 && cells.slice(headings.length).some(Boolean)
          ? 'The row has more cells than the header. Put a value that holds the separator in quotes.'
          : whyRejected(holder, earlier);
      const date = cellText(cells, columns.leavesOn);
      if (/\w/.test(date) && !holder.leavesOn && !daysIn(date).some(isEmptyDate)) unclearDates.push(line);
      if (reason) rejected.push({ line, reason });
      else if (earlier) keepLaterEnd(earlier.holder, holder);
      else {
        rows.push({ line, holder });
        byId.set(idKey(holder.employeeId), { line, holder });
      }
    }
    await context.progress(chunk.rows.at(-1)?.line ?? 0, chunk.lineCount);
  }
  if (unclearDates.length > 0)
    warnings.push(
      `${counted(unclearDates.length, 'leaving date')} could not be read for sure, and went unused, as in line ${listed(unclearDates.slice(0, 3).map(String))}. Write them as YYYY-MM-DD.`,
    );
  const hasNames = [columns.holder, columns.firstName, columns.lastName].some((position) => position !== undefined);
  return {
    rows,
    rejected,
    warnings: [...warnings, ...table.remarks],
    problem: !hasNames
      ? 'No column seems to hold names. Say which one does.'
      : rows.length === 0
        ? 'The file lists nobody. Choose one with a row for each person.'
        : null,
    headings: uses.map(({ name }) => name),
    columns: Object.fromEntries(
      STAFF_ROLES.flatMap((role) => (columns[role] === undefined ? [] : [[role, columns[role] + 1]])),
    ),
    sheets: table.sheets,
    sheet: table.sheet,
    unread: unread.map(({ name }) => name),
  };
}
