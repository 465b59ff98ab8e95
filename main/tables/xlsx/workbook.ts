import { posix } from 'node:path';
import { refuse } from '#core/failure';
import { LIMITS, type Row } from '#core/lists/mapping';
import { listed, quoted } from '#core/text';
import { assertRowLimit, tooLong, type Chunk } from '../rows.ts';
import { Archive, damaged, unescaped, withoutPrefix, type Attributes } from './archive.ts';
import { cellText, CellValue, readDateStyles, readStrings, type Lookups } from './cells.ts';

export interface Sheet {
  name: string;
  hidden: boolean;
  chunks(): AsyncGenerator<Chunk>;
}

const FOLDER = '/xl';
const MOST_COLUMNS = 16_384;
const MOST_PADDING = 64;

/** From zero: `B7` is in column 1. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) > 64; at++) column = 26 * column + (address.charCodeAt(at) & 31);
  return column - 1;
}

async function* chunksOf(archive: Archive, path: string, lookups: Lookups): AsyncGenerator<Chunk> {
  const value = new CellValue();
  let rows: Row[] = [];
  let cells: string[] = [];
  let cell: Attributes = {};
  let [line, column, hasFormula] = [0, 0, false];

  function open(tag: string, attributes: () => Attributes): void {
    if (tag === 'c') {
      [cell, hasFormula] = [attributes(), false];
      column = cell.r ? columnOf(cell.r) : column + 1;
      if (column < 0 || column >= MOST_COLUMNS) damaged();
    } else if (tag === 'row') {
      [line, column, cells] = [Number(attributes().r) || line + 1, -1, []];
      assertRowLimit(line);
    } else if (tag === 'f') hasFormula = true;
    else value.open(tag);
  }

  function close(tag: string): void {
    if (tag === 'c') {
      // A formula that was never calculated must not pass for an empty cell.
      const text = cellText(value.take(), cell, lookups) || (hasFormula && cell.t !== 'str' ? '#VALUE!' : '');
      if (text.length > LIMITS.cellLength) tooLong(line);
      if (text) padded(cells, column)[column] = text;
    } else if (tag === 'row' && cells.length > 0) rows.push({ line, cells });
    else value.close(tag);
  }

  let width = 0;
  for await (const share of archive.stream(path, { open, close, text: (text) => value.text(text) })) {
    // A sheet leaves out the empty cells at the end of a row, which a text file would have.
    for (const row of rows) width = Math.min(MOST_PADDING, Math.max(width, row.cells.length));
    for (const row of rows) padded(row.cells, width);
    yield { rows, lineCount: Math.round(line / share) };
    rows = [];
  }
}

function padded(cells: string[], width: number): string[] {
  while (cells.length < width) cells.push('');
  return cells;
}

export async function openSheets(bytes: Buffer): Promise<Sheet[]> {
  const archive = await Archive.open(bytes).catch(damaged);
  const links = await archive.elements('xl/_rels/workbook.xml.rels', 'Relationship');
  const pathOf = ({ Target = '' }: Attributes): string => posix.resolve(FOLDER, unescaped(Target)).slice(1);
  const [strings, styles] = ['/sharedStrings', '/styles'].map((kind) => links.find(({ Type }) => Type?.endsWith(kind)));
  const [settings] = await archive.elements('xl/workbook.xml', 'workbookPr');
  const lookups: Lookups = {
    strings: strings ? await readStrings(archive, pathOf(strings)) : [],
    isDateStyle: styles ? await readDateStyles(archive, pathOf(styles)) : [],
    epoch: /^(1|true)$/.test(settings?.date1904 ?? '') ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  return (await archive.elements('xl/workbook.xml', 'sheet')).map((sheet) => {
    const [, linkId] = Object.entries(sheet).find(([name]) => withoutPrefix(name) === 'id') ?? [];
    const path = pathOf(links.find(({ Id }) => Id === linkId) ?? {});
    return {
      name: unescaped(sheet.name ?? ''),
      hidden: /hidden/i.test(sheet.state ?? ''),
      chunks: () => chunksOf(archive, path, lookups),
    };
  });
}

export function sheetNamed(sheets: Sheet[], wanted: string): Sheet {
  return (
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    refuse(`The workbook has no sheet ${quoted(wanted)}. It has ${listed(sheets.map(({ name }) => quoted(name)))}.`)
  );
}
