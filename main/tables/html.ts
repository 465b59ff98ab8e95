import { formatsIn } from '#core/lists/format-names';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { columnsByHeading, LIMITS, type Row } from '#core/lists/mapping';
import { statedFacility } from '#core/lists/stated-facility';
import { mentionsAStop } from '#core/lists/status-words';
import { assertCellLimit, sheetOf, STRUCK_REMARK, type Sheet } from './rows.ts';

// The workbook library reads HTML too, but it runs unclosed cells together and drops the rows after a nested table.

interface PageTable {
  rows: Row[];
  /** The text that stands before it, or in its caption. */
  above: string;
}

interface OpenTable extends PageTable {
  /** By column: a cell that reaches down into later rows. */
  spans: ({ text: string; lastLine: number } | undefined)[];
  cell?: { text: string; shown?: string; columns: number; rows: number };
}

const MOST_TITLES = 4;
const LONGEST_TITLE = 200;
const LINE_ENDS = /^(br|\/(p|div|li|h\d|title|caption))$/;
const STRUCK = /<(?:s|del|strike)[\s>]|line-through/i;

const ENTITIES = new Map(
  Object.entries({
    amp: '&',
    lt: '<',
    gt: '>',
    quot: '"',
    apos: "'",
    nbsp: ' ',
    ndash: '–',
    mdash: '—',
    rsquo: '’',
  }).concat(
    Object.entries({ deg: '°', ordm: 'º', szlig: 'ß', oslash: 'ø', Oslash: 'Ø', aelig: 'æ', AElig: 'Æ', oelig: 'œ' }),
  ),
);
const ACCENTS = new Map(
  Object.entries({
    grave: 0x300,
    acute: 0x301,
    circ: 0x302,
    tilde: 0x303,
    uml: 0x308,
    ring: 0x30a,
    caron: 0x30c,
    cedil: 0x327,
  }),
);

function character(entity: string, name: string): string {
  const code = name.startsWith('#') ? Number(name.replace('#', '0')) : NaN;
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const accent = ACCENTS.get(name.slice(1));
  return ENTITIES.get(name) ?? (accent ? (name.charAt(0) + String.fromCodePoint(accent)).normalize() : entity);
}

const spanOf = (tag: string, kind: 'col' | 'row'): number =>
  Math.min(LIMITS.columns, Number(new RegExp(`${kind}span\\s*=\\s*["']?(\\d+)`, 'i').exec(tag)?.[1]) || 1);

const attribute = (tag: string, name: string): string | undefined =>
  new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i').exec(tag)?.slice(1).join('');

/** A grid may show a tick box, a field or a picture where a file would have text. */
function shownBy(tag: string): string {
  const type = attribute(tag, 'type')?.toLowerCase() ?? 'text';
  if (type === 'checkbox') return /\schecked\b/i.test(tag.replace(/"[^"]*"/g, '')) ? 'True' : 'False';
  return (type === 'text' && (attribute(tag, 'value') ?? attribute(tag, 'alt'))) || '';
}

/** Ends the open cell, and steps over the cells that reach down from above. Gives how many it added. */
function endCell(table: OpenTable): number {
  const { cell, spans } = table;
  const { line = 0, cells = [] } = table.rows.at(-1) ?? {};
  const before = cells.length;
  if (cell) {
    const text = (cell.text.replaceAll('&nbsp;', ' ').trim() || (cell.shown ?? ''))
      .replace(/&(#?\w{1,10});/g, character)
      .trim();
    for (let column = 0; column < cell.columns; column++) {
      spans[cells.length] = { text: column === 0 ? text : '', lastLine: line + cell.rows - 1 };
      cells.push(column === 0 ? text : '');
    }
  }
  while ((spans[cells.length]?.lastLine ?? -1) >= line) cells.push(spans[cells.length]?.text ?? '');
  table.cell = undefined;
  return cells.length - before;
}

function tablesIn(html: string): PageTable[] {
  const all: PageTable[] = [];
  const open: OpenTable[] = [];
  let [cellCount, outside] = [0, ''];
  const pieces = /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1>|$)|<(\/?[a-z][\w:]*)[^<>]*>|[^<]+|</gi;
  for (const [piece, , name] of html.matchAll(pieces)) {
    const [tag, table] = [name?.toLowerCase() ?? '', open.at(-1)];
    if (table && /^\/?t[rdh]$|^\/table$/.test(tag)) assertCellLimit((cellCount += endCell(table)));
    if (tag === 'table') {
      const opened: OpenTable = { rows: [], spans: [], above: outside };
      open.push(opened);
      all.push(opened);
      outside = '';
    } else if (tag === '/table') open.pop();
    else if (table && tag === 'tr') table.rows.push({ line: table.rows.length + 1, cells: [] });
    else if (table && (tag === 'td' || tag === 'th')) {
      if (table.rows.length === 0) table.rows.push({ line: 1, cells: [] });
      table.cell = { text: '', columns: spanOf(piece, 'col'), rows: spanOf(piece, 'row') };
    } else if (table?.cell && (tag === 'input' || tag === 'img')) table.cell.shown ||= shownBy(piece);
    else {
      const text = LINE_ENDS.test(tag) ? '\n' : /^<./.test(piece) ? '' : piece.replace(/\s+/g, ' ');
      if (table?.cell) table.cell.text += text;
      else if (table?.rows.length === 0) table.above += text;
      else if (!table) outside += text;
    }
  }
  open.forEach(endCell);
  return all;
}

const titlesOf = ({ above }: PageTable): string[] =>
  above
    .replace(/&(#?\w{1,10});/g, character)
    .split('\n')
    .map((line) => line.trim().slice(0, LONGEST_TITLE))
    .filter(Boolean)
    .slice(-MOST_TITLES);

const bearsOnCards = (title: string): boolean =>
  mentionsAStop(title) || statedFacility(title) !== undefined || formatsIn(title, BUILT_IN_FORMATS, []).length > 0;

/** Titles such as “Lost cards” become rows, as they would be in a spreadsheet, but never in the column of cards. */
function rowsOfPages(pages: PageTable[]): string[][] {
  const keepsTitles = pages.some((page) => titlesOf(page).some(bearsOnCards));
  const indent = columnsByHeading(pages[0]?.rows[0]?.cells ?? []).card === 0 ? [''] : [];
  return pages.flatMap((page, index) => [
    ...(keepsTitles ? titlesOf(page).map((title) => [...indent, title]) : []),
    ...page.rows.slice(index === 0 ? 0 : 1).map(({ cells }) => cells),
  ]);
}

/** A report that repeats its headings on each page is one list. */
export function openHtml(html: string): Sheet[] {
  const alike = Map.groupBy(tablesIn(html), ({ rows }) => rows[0]?.cells.join('\t'));
  const remarks = STRUCK.test(html) ? [STRUCK_REMARK] : [];
  return [...alike.values()].map((pages, index) =>
    sheetOf(
      `Table ${index + 1}`,
      rowsOfPages(pages).map((cells, row) => ({ line: row + 1, cells })),
      remarks,
    ),
  );
}
