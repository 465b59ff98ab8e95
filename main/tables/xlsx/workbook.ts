import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import { LIMITS, type Row } from '#core/lists/mapping';
import { assertRowLimit, mergedRemark, tooLong, type Chunk, type Sheet } from '../rows.ts';
import { damaged, unescaped, withoutPrefix, type Archive, type Attributes } from './archive.ts';
import { cellText, CellValue, readStrings, readStyles, type Lookups } from './cells.ts';

const USUAL_WORKBOOK = 'xl/workbook.xml';
const MOST_COLUMNS = 16_384;
const MOST_PADDING = 64;

/** From zero: `B7` is in column 1. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) > 64; at++) column = 26 * column + (address.charCodeAt(at) & 31);
  return column - 1;
}

async function* chunksOf(
  archive: Archive,
  path: string,
  lookups: Lookups,
  remarks: Set<string>,
): AsyncGenerator<Chunk> {
  const value = new CellValue();
  const hasStyleRemarks = lookups.styles.some(({ remark }) => remark);
  let merged: string | undefined;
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
    else if (tag === 'mergeCell') {
      const { ref = '' } = attributes();
      const [top = '1', bottom = top] = ref.match(/\d+/g) ?? [];
      if (top !== '1' && top !== bottom) remarks.add((merged ??= mergedRemark(ref)));
    } else value.open(tag);
  }

  function close(tag: string): void {
    if (tag === 'c') {
      // A formula that was never calculated must not pass for an empty cell.
      const text =
        cellText(value.take(cell.t ?? 'n'), cell, lookups) || (hasFormula && cell.t !== 'str' ? '#VALUE!' : '');
      if (text.length > LIMITS.cellLength) tooLong(line);
      if (text) padded(cells, column)[column] = text;
      const remark = hasStyleRemarks && text && lookups.styles[Number(cell.s ?? 0)]?.remark;
      if (remark) remarks.add(remark);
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

/** What a part links to. Only these links say where anything is: the usual names are a habit, not a rule. */
async function linksOf(archive: Archive, part: string): Promise<{ id: string; type: string; path: string }[]> {
  const { dir, base } = posix.parse(`/${part}`);
  const links = await archive.elements(posix.join(dir, '_rels', `${base}.rels`).slice(1), 'Relationship');
  return links.map(({ Id = '', Type = '', Target = '' }) => {
    const path = posix.resolve(dir, unescaped(Target).replaceAll('\\', '/')).slice(1);
    return { id: Id, type: posix.basename(Type), path: archive.has(path) ? path : unescape(path) };
  });
}

/** The document that an Office file holds. Undefined for any other ZIP. */
export async function mainPart(archive: Archive): Promise<string | undefined> {
  const links = archive.has('_rels/.rels') ? await linksOf(archive, '') : [];
  return (
    links.find(({ type }) => type === 'officeDocument')?.path ?? [USUAL_WORKBOOK].find((path) => archive.has(path))
  );
}

export async function openSheets(archive: Archive, workbook: string): Promise<Sheet[]> {
  const links = await linksOf(archive, workbook);
  const [strings, styles] = ['sharedStrings', 'styles'].map((kind) => links.find(({ type }) => type === kind)?.path);
  const [settings] = await archive.elements(workbook, 'workbookPr');
  const lookups: Lookups = {
    // A writer may link to strings that it never needed, and so never wrote.
    strings: strings && archive.has(strings) ? await readStrings(archive, strings) : [],
    styles: styles ? await readStyles(archive, styles) : [],
    epoch: /^(1|true)$/.test(settings?.date1904 ?? '') ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  return (await archive.elements(workbook, 'sheet')).map((sheet) => {
    const [, linkId] = Object.entries(sheet).find(([name]) => withoutPrefix(name) === 'id') ?? [];
    const [path, remarks] = [links.find(({ id }) => id === linkId)?.path ?? '', new Set<string>()];
    return {
      name: unescaped(sheet.name ?? ''),
      hidden: /hidden/i.test(sheet.state ?? ''),
      remarks,
      chunks: () => chunksOf(archive, path, lookups, remarks),
    };
  });
}
