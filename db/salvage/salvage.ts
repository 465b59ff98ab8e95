import { present, remembered } from '#core/collections';
import { ascending } from '#core/ranges';
import { DERIVED_TABLES, type Contents } from '../contents.ts';
import type { DataKey } from '../engines/cipher.ts';
import type { Query } from '../engines/engine.ts';
import type { Tables } from '../schema.ts';
import { fitsShape, ownerOf, rowOf, shapesOf, typed, type LooseRow, type Shape } from './shapes.ts';
import { PageFile, type Cell, type Page } from './sqlite-pages.ts';

/** What the indexes still say of a row whose own page is lost. */
export interface Fragment<Row> {
  known: Partial<Row>;
  /** The columns that are known to be empty, because a whole index of them leaves the row out. */
  isEmpty(column: keyof Row & string): boolean;
  /** Gives the row with its gaps filled from `earlier` or by default, or null if something that it needs is still missing. */
  complete(earlier?: Partial<Row>): Row | null;
}

export interface Salvage {
  contents: Contents;
  fragments: { [Name in keyof Contents]: Fragment<Tables[Name]>[] };
  /** The tables that had a page that could not be read. */
  holed: Set<keyof Tables>;
  /** The tables with a row that an index contradicts, where nothing tells which of the two is the later. */
  disputed: Set<keyof Tables>;
}

interface Tree {
  cells: Cell[];
  whole: boolean;
}

function walk(file: PageFile, root: number | undefined, kind: Page['kind'], seen: Set<number>): Tree {
  const tree: Tree = { cells: [], whole: true };
  for (const waiting = [root ?? 0]; waiting.length > 0;) {
    const number = present(waiting.pop());
    const page = seen.has(number) ? null : file.page(number);
    if (page?.kind !== kind) tree.whole = false;
    else {
      seen.add(number);
      tree.whole &&= page.whole;
      tree.cells.push(...page.cells);
      waiting.push(...page.children);
    }
  }
  return tree;
}

type Indexes = (Shape['indexes'][number] & Tree)[];

/**
 * A write that never reached the disk leaves a sound but older page, which an index then contradicts. A row with a
 * lower revision than its index entry is the older, and is dropped from `found`. True if any other is contradicted.
 */
function dropStaleRows(found: Map<bigint, LooseRow>, indexes: Indexes): boolean {
  const contradicted = new Set<bigint>();
  for (const { columns, cells } of indexes)
    for (const { rowId, values } of cells) {
      const row = found.get(rowId);
      for (const [place, column] of columns.entries()) {
        const indexed = typed(column, values[place] ?? null);
        if (!row || indexed === row[column.name]) continue;
        if (column.name === 'revision' && Number(indexed) > Number(row.revision)) found.delete(rowId);
        else contradicted.add(rowId);
      }
    }
  return [...contradicted].some((rowId) => found.has(rowId));
}

function fragmentsOf(shape: Shape, found: Map<bigint, LooseRow>, indexes: Indexes): Fragment<LooseRow>[] {
  const parts = new Map<bigint, LooseRow>();
  // An index that leaves a row out says that the row has nothing in its column.
  const blank: LooseRow = {};
  for (const { columns, cells, whole } of indexes) {
    if (whole) for (const column of columns) blank[column.name] = column.fallback;
    for (const { rowId, values } of cells) {
      if (found.has(rowId) || typeof rowId !== 'bigint' || values.length !== columns.length + 1) continue;
      const known = remembered(parts, rowId, () =>
        Object.fromEntries(shape.columns.flatMap(({ name, isRowId }) => (isRowId ? [[name, Number(rowId)]] : []))),
      );
      columns.forEach((column, place) => (known[column.name] = typed(column, values[place] ?? null)));
    }
  }
  return [...parts.values()].map((known) => ({
    known,
    isEmpty: (column) => column in blank && !(column in known),
    complete(earlier = {}) {
      const valueOf = ({ name, fallback, required }: Shape['columns'][number]): unknown =>
        name in known
          ? known[name]
          : name in blank && !(required && fallback === null)
            ? blank[name]
            : (earlier[name] ?? fallback);
      const lacksSomething = shape.columns.some((column) => column.required && valueOf(column) === null);
      return lacksSomething ? null : Object.fromEntries(shape.columns.map((column) => [column.name, valueOf(column)]));
    },
  }));
}

/** A bad sector can blank the end of a photo or a document and spare the rest of its page. */
function isBlanked({ table }: Shape, { values }: Cell): boolean {
  const body = values.at(-1);
  if (table === 'document') return String(body).includes('\0');
  return table === 'photo' && body instanceof Uint8Array && body.at(-1) === 0;
}

function readAll(file: PageFile, shapes: readonly Shape[]): Salvage {
  const seen = new Set<number>();
  const schema = walk(file, 1, 'table', seen);
  const roots = new Map(schema.cells.map(({ values: [, name, , root] }) => [name, Number(root)]));
  const rows = new Map(shapes.map((shape) => [shape, new Map<bigint, LooseRow>()]));
  const holed: Shape[] = [];
  for (const [shape, found] of rows) {
    const { cells, whole } = walk(file, roots.get(shape.table), 'table', seen);
    if (!DERIVED_TABLES.includes(shape.table))
      for (const cell of cells)
        if (fitsShape(shape, cell) && !isBlanked(shape, cell)) found.set(cell.rowId, rowOf(shape, cell));
    if (!whole || (found.size < cells.length && !DERIVED_TABLES.includes(shape.table))) holed.push(shape);
  }

  // A lost page that only pointed to others has left them behind, whole. Their rows show which table they are of.
  const free = file.freePages();
  for (let number = 2; holed.length > 0 && number <= file.count; number++) {
    const page = seen.has(number) || free.has(number) ? null : file.page(number);
    if (page?.kind !== 'table') continue;
    const shape = ownerOf(page.cells, holed);
    if (shape)
      for (const cell of page.cells) remembered(present(rows.get(shape)), cell.rowId, () => rowOf(shape, cell));
  }

  const lasting = [...rows].filter(([{ table }]) => !DERIVED_TABLES.includes(table));
  const disputed = new Set<keyof Tables>();
  // A table that reads whole can still lack rows, so its indexes are always asked.
  const fragments = lasting.map(([shape, found]) => {
    const indexes = shape.indexes.map((index) => ({ ...index, ...walk(file, roots.get(index.name), 'index', seen) }));
    const isDisputed = dropStaleRows(found, indexes);
    if (isDisputed) disputed.add(shape.table);
    const pieces = fragmentsOf(shape, found, indexes);
    if (pieces.length > 0) holed.push(shape);
    return [shape.table, pieces];
  });
  const inOrder = (found: Map<bigint, LooseRow>): LooseRow[] =>
    [...found.keys()].sort(ascending).map((id) => present(found.get(id)));
  return {
    contents: Object.fromEntries(lasting.map(([{ table }, found]) => [table, inOrder(found)])) as Contents,
    fragments: Object.fromEntries(fragments) as Salvage['fragments'],
    disputed,
    holed: new Set(holed.map(({ table }) => table)),
  };
}

/** Everything that can still be read from a damaged file. `sound` is any registry of this version, to learn the tables from. */
export async function salvage(path: string, key: DataKey | null, sound: Query): Promise<Salvage> {
  const shapes = await shapesOf(sound);
  const file = new PageFile(path, key);
  try {
    return readAll(file, shapes);
  } finally {
    file.close();
  }
}
