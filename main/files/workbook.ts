import { unzipSync } from 'fflate';
import readXlsxFile from 'read-excel-file/universal';
import { chunked } from '#core/collections';
import { Failure, refuse } from '#core/failure';
import { LIMITS, type Row } from '#core/import/mapping';
import { listed, quoted } from '#core/text';
import { assertRowLimit, tooLong } from './delimited.ts';

export interface Workbook {
  sheets: string[];
  sheet: string;
  lineCount: number;
  chunks(): Generator<Row[]>;
}

/** A number cell keeps 15 digits. One that needs more is passed on in scientific notation, which is what it is. */
function numberText(digits: string): string {
  if (/^\d{1,15}$/.test(digits)) return digits;
  return Math.abs(Number(digits)) < 1e15 ? String(Number(digits)) : Number(digits).toExponential().toUpperCase();
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return `date ${cell.toISOString().slice(0, 10)}`;
  return typeof cell === 'string' ? cell : typeof cell === 'boolean' ? String(cell) : '';
}

export async function readWorkbook(
  bytes: Uint8Array,
  wanted: string | undefined,
  hasCards: (rows: Row[]) => boolean,
): Promise<Workbook> {
  let sheets: { sheet: string; data: unknown[][] }[];
  try {
    let unzipped = 0;
    // Unpacking stops at the size that the archive declares, so checking that size is enough.
    unzipSync(bytes, { filter: (entry) => (unzipped += entry.originalSize) < 0 });
    if (unzipped > LIMITS.unzippedBytes)
      refuse(`The workbook unpacks to more than ${LIMITS.unzippedBytes / 2 ** 20} MB. Save it as CSV, or split it.`);
    sheets = await readXlsxFile(new Blob([bytes as Uint8Array<ArrayBuffer>]), { parseNumber: numberText });
  } catch (error) {
    if (error instanceof Failure) throw error;
    refuse(
      'The workbook is damaged or is not an XLSX file. Open it in a spreadsheet and save it again as XLSX or CSV.',
    );
  }

  function* rowsOf(data: unknown[][]): Generator<Row> {
    for (const [index, values] of data.entries()) {
      const cells = values.map(cellText);
      if (cells.some((cell) => cell.length > LIMITS.cellLength)) tooLong(index + 1);
      if (cells.some(Boolean)) yield { line: index + 1, cells };
    }
  }

  const names = sheets.map(({ sheet }) => sheet);
  const chosen =
    wanted === undefined
      ? (sheets.find(({ data }) => hasCards([...rowsOf(data.slice(0, 40))])) ??
        sheets.find(({ data }) => data.length > 0) ??
        sheets[0])
      : sheets.find(({ sheet }) => sheet.toLowerCase() === wanted.toLowerCase());
  if (!chosen) refuse(`The workbook has no sheet ${quoted(wanted ?? '')}. It has ${listed(names.map(quoted))}.`);
  assertRowLimit(chosen.data.length);
  return {
    sheets: names,
    sheet: chosen.sheet,
    lineCount: chosen.data.length,
    chunks: () => chunked(rowsOf(chosen.data), 4000),
  };
}
