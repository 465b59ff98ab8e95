import { LIMITS, type Row } from '#core/lists/mapping';
import { assertCellLimit, sheetOf, type Sheet } from './rows.ts';

// The workbook library reads HTML too, but it runs unclosed cells together and drops the rows after a nested table.

interface OpenTable {
  rows: Row[];
  /** By column: a cell that reaches down into later rows. */
  spans: ({ text: string; lastLine: number } | undefined)[];
  cell?: { text: string; shown?: string; columns: number; rows: number };
}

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

function tablesIn(html: string): Row[][] {
  const all: Row[][] = [];
  const open: OpenTable[] = [];
  let cellCount = 0;
  const pieces = /<!--[^]*?(?:-->|$)|<(script|style)\b[^]*?(?:<\/\1>|$)|<(\/?[a-z][\w:]*)[^<>]*>|[^<]+|</gi;
  for (const [piece, , name] of html.matchAll(pieces)) {
    const [tag, table] = [name?.toLowerCase() ?? '', open.at(-1)];
    if (table && /^\/?t[rdh]$|^\/table$/.test(tag)) assertCellLimit((cellCount += endCell(table)));
    if (tag === 'table') {
      const rows: Row[] = [];
      open.push({ rows, spans: [] });
      all.push(rows);
    } else if (tag === '/table') open.pop();
    else if (table && tag === 'tr') table.rows.push({ line: table.rows.length + 1, cells: [] });
    else if (table && (tag === 'td' || tag === 'th')) {
      if (table.rows.length === 0) table.rows.push({ line: 1, cells: [] });
      table.cell = { text: '', columns: spanOf(piece, 'col'), rows: spanOf(piece, 'row') };
    } else if (table?.cell && /^(br|\/p|\/div|\/li)$/.test(tag)) table.cell.text += '\n';
    else if (table?.cell && (tag === 'input' || tag === 'img')) table.cell.shown ||= shownBy(piece);
    else if (table?.cell && !/^<./.test(piece)) table.cell.text += piece.replace(/\s+/g, ' ');
  }
  open.forEach(endCell);
  return all;
}

/** A report that repeats its headings on each page is one list. */
export function openHtml(html: string): Sheet[] {
  const alike = Map.groupBy(tablesIn(html), (rows) => rows[0]?.cells.join('\t'));
  return [...alike.values()].map((pages, index) =>
    sheetOf(
      `Table ${index + 1}`,
      pages
        .flatMap((rows, page) => (page === 0 ? rows : rows.slice(1)))
        .map(({ cells }, row) => ({ line: row + 1, cells })),
    ),
  );
}
