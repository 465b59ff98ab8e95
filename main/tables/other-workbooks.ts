import { read, set_cptable, utils, type CellObject, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { refuse } from '#core/failure';
import { LIMITS, type Row } from '#core/lists/mapping';
import { assertCellLimit, assertFitsInMemory, mergedRemark, sheetOf, STRUCK_REMARK, type Sheet } from './rows.ts';
import { inspectXls } from './xls-records.ts';
import { numberText } from './xlsx/cells.ts';

// Workbooks from before Excel 97 hold their text in a Windows code page.
set_cptable(codePages);

/** Spelled as the XLSX reader spells it. */
function textOf({ t: type, v: value, w: shown, f: formula }: CellObject): string {
  if (type === 'e') return shown ?? '#VALUE!';
  if (value === undefined) return formula ? '#VALUE!' : '';
  if (value instanceof Date) return `date ${(value.toJSON() as string | null)?.slice(0, 10) ?? ''}`;
  return typeof value === 'number' ? numberText(String(value)) : String(value);
}

function rowsOf(sheet: WorkSheet): Row[] {
  // The arrays have holes, and one far cell makes them very long.
  return Object.entries((sheet['!data'] ?? []) as CellObject[][]).map(([row, objects]) => {
    const cells: string[] = [];
    for (const [column, cell] of Object.entries(objects)) {
      const text = textOf(cell);
      if (text) assertCellLimit(Number(column));
      if (text) cells[Number(column)] = text;
    }
    return { line: Number(row) + 1, cells };
  });
}

/** OpenDocument writes equal rows and cells once, with a count, so a small file can stand for billions of cells. */
function assertFewRepeats(xml: string): void {
  let [rows, cells] = [1, 0];
  for (const [tag, kind] of xml.matchAll(/<[\w:]*table-(row|cell)\b[^<>]*>/g)) {
    const times = Number(/number-(?:rows|columns)-repeated\s*=\s*["'](\d+)/.exec(tag)?.[1] ?? 1);
    if (kind === 'row') rows = times;
    else if (!tag.endsWith('/>') || /value/.test(tag)) assertCellLimit((cells += rows * times));
  }
}

/** In OpenDocument, and in Excel's XML of 2003. */
const STRUCK_IN_XML = /text-line-through-style\s*=\s*["'](?!none)|StrikeThrough\s*=\s*["']1|<(\w+:)?S[\s>]/;

/** The library keeps these only for XLSB. */
type WithFonts = WorkBook & { Styles?: { Fonts?: { strike?: number }[] } };

function parse(source: Buffer | string, kind: string): { book: WorkBook; hasStruckFont: boolean } {
  const type = typeof source === 'string' ? 'string' : 'buffer';
  try {
    const xls = typeof source !== 'string' && source.toString('latin1', 0, 2) !== 'PK' ? inspectXls(source) : null;
    if (xls?.isWhole === false) throw new Error('part of it is missing');
    const book: WithFonts = read(source, {
      type,
      dense: true,
      cellDates: true,
      UTC: true,
      cellHTML: false,
      sheetRows: LIMITS.rows + 1,
    });
    return { book, hasStruckFont: xls?.hasStruckFont ?? book.Styles?.Fonts?.some(({ strike }) => strike) ?? false };
  } catch (error) {
    return refuse(
      /password|encrypt/i.test(String(error))
        ? 'This workbook has a password. Save it without one.'
        : `This seems to be ${kind} that is damaged, or another kind of office document. Save it again as XLSX or CSV.`,
    );
  }
}

/** XLS, XLSB, ODS and Excel's XML of 2003. `xml` is the content and styles of those that are XML. */
export function openWorkbook(source: Buffer | string, kind: string, xml = ''): Sheet[] {
  assertFitsInMemory(source.length, kind);
  assertFewRepeats(xml);
  const { book, hasStruckFont } = parse(source, kind);
  const { SheetNames, Sheets, Workbook } = book;
  const isStruck = hasStruckFont || STRUCK_IN_XML.test(xml);
  return SheetNames.map((name, index) => {
    const sheet = Sheets[name] ?? {};
    const merged = sheet['!merges']?.find(({ s: start, e: end }) => start.r > 0 && end.r > start.r);
    const remarks = [
      ...(merged ? [mergedRemark(utils.encode_range(merged))] : []),
      ...(isStruck ? [STRUCK_REMARK] : []),
    ];
    return sheetOf(name, rowsOf(sheet), remarks, Boolean(Workbook?.Sheets?.[index]?.Hidden));
  });
}
