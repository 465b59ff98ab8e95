import Papa from 'papaparse';
import type { SheetData, SheetOptions } from 'write-excel-file/node';
import { refuse } from '#core/failure';
import { asSpreadsheetNumber, asSpreadsheetText } from '#core/lists/spreadsheet-text';
import type { Sink } from '#core/report';
import { quantity } from '#core/text';

export interface TableFile {
  type: 'csv' | 'xlsx';
  headings?: string[];
  pages: AsyncIterable<string[][]> | string[][][];
  /** For another program rather than a spreadsheet: no byte-order mark, and numbers written bare. */
  forProgram?: boolean;
  delimiter?: string;
}

/** A workbook is built in memory, at about 3 kB a row. */
const MOST_SHEET_ROWS = 250_000;

export function assertFitsSheet(rows: number): void {
  if (rows > MOST_SHEET_ROWS)
    refuse(
      `An XLSX export holds ${quantity(MOST_SHEET_ROWS)} rows, and this is more. Export it as CSV, or a site at a time.`,
    );
}

/** write-excel-file looks texts up in a plain object, so one such as `constructor` would break the workbook. */
const storable = (text: string): string => (text in {} ? `${text} ` : text.replace(/_(?=x[\dA-Fa-f]{4}_)/g, '_x005F_'));

async function writeXlsx({ headings, pages }: TableFile): Promise<Uint8Array> {
  const { default: writeXlsxFile } = await import('write-excel-file/node');
  const rows: string[][] = [];
  for await (const page of pages) {
    for (const row of page) rows.push(row);
    assertFitsSheet(rows.length);
  }
  return writeXlsxFile([textSheet('Sitecode', headings, rows)]).toBuffer();
}

type Sheet = Pick<SheetOptions<never>, 'sheet' | 'columns' | 'stickyRowsCount'> & { data: SheetData };

export function textSheet(name: string, headings: string[] | undefined, rows: string[][]): Sheet {
  const header = headings ? [headings.map((value) => ({ value, fontWeight: 'bold' as const }))] : [];
  const widest = (column: number): number =>
    Math.max(headings?.[column]?.length ?? 0, ...rows.slice(0, 200).map((row) => row[column]?.length ?? 0));
  const columns = (headings ?? rows[0] ?? []).map((_, column) => ({ width: Math.min(70, widest(column) + 3) }));
  // Every cell is text, so nothing is rounded and nothing is run.
  const body = rows.map((row) =>
    row.map((value) => (value === '' ? null : { value: storable(value), type: String, format: '@' })),
  );
  return { data: [...header, ...body], sheet: name, columns, stickyRowsCount: header.length };
}

export async function writeTable(file: TableFile, sink: Sink): Promise<void> {
  if (file.type === 'xlsx') return sink(await writeXlsx(file));
  const guard = file.forProgram ? asSpreadsheetText : asSpreadsheetNumber;
  const write = (rows: string[][]): void => {
    if (rows.length > 0)
      sink(
        Buffer.from(
          `${Papa.unparse(
            rows.map((row) => row.map(guard)),
            { delimiter: file.delimiter ?? ',' },
          )}\r\n`,
        ),
      );
  };
  // Without the mark, Excel reads UTF-8 as its local code page.
  if (!file.forProgram) sink(Buffer.from('\ufeff'));
  write(file.headings ? [file.headings] : []);
  for await (const page of file.pages) write(page);
}
