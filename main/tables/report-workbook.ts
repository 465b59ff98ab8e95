import writeXlsxFile from 'write-excel-file/node';
import type { Report, Sink } from '#core/report';
import { textSheet } from './write-table.ts';

/** The facts on one sheet, and each table on a sheet of its own. */
export async function writeReportWorkbook({ title, subtitle, facts, tables }: Report, sink: Sink): Promise<void> {
  const sheets = [
    textSheet('Summary', [title, ''], [['About', subtitle], ...facts]),
    ...tables.map(({ heading, columns, rows }) =>
      textSheet(
        heading,
        columns.map(([name]) => name),
        rows,
      ),
    ),
  ];
  sink(await writeXlsxFile(sheets).toBuffer());
}
