import { present, unique } from '#core/collections';
import { TABLES } from '../copy.ts';
import type { Query } from '../engines/engine.ts';
import { TABLE_KEYS, type Tables } from '../schema.ts';
import type { Cell, Value } from './sqlite-pages.ts';

interface Column {
  name: string;
  type: string;
  required: boolean;
  /** What a row that was written before the column existed has there. */
  fallback: string | number | null;
  isRowId: boolean;
}

/** A table as a sound registry has it. Migrations only add columns at the end, so older rows fit too. */
export interface Shape {
  table: keyof Tables;
  columns: Column[];
  indexes: { name: string; columns: Column[] }[];
}

export type LooseRow = Record<string, unknown>;

export async function shapesOf(query: Query): Promise<Shape[]> {
  const shapes: Shape[] = [];
  for (const table of TABLES) {
    const described = (await query('select * from pragma_table_info(?)', [table])) as {
      name: string;
      type: string;
      notnull: bigint;
      dflt_value: string | null;
      pk: bigint;
    }[];
    const columns = described.map(({ name, type, notnull, dflt_value: given, pk }) => ({
      name,
      type: type.toLowerCase(),
      required: notnull > 0 || pk > 0,
      fallback: given === null ? null : given.startsWith("'") ? given.slice(1, -1) : Number(given),
      isRowId: pk > 0 && TABLE_KEYS[table].length === 1 && type.toLowerCase() === 'integer',
    }));
    const indexed = (await query(
      'select list.name, info.cid from pragma_index_list(?) list, pragma_index_info(list.name) info order by list.name, info.seqno',
      [table],
    )) as { name: string; cid: bigint }[];
    const indexes = [...Map.groupBy(indexed, ({ name }) => name)].map(([name, parts]) => ({
      name,
      columns: parts.map(({ cid }) => present(columns[Number(cid)])),
    }));
    shapes.push({ table, columns, indexes });
  }
  return shapes;
}

function fits({ type, required, fallback, isRowId }: Column, value: Value | undefined): boolean {
  if (isRowId) return value === null;
  if (value === undefined) return !required || fallback !== null;
  if (value === null) return !required;
  return typeof value === (type === 'text' ? 'string' : type === 'bytea' ? 'object' : 'bigint');
}

export const typed = ({ type }: Column, value: Value): unknown =>
  type === 'integer' && value !== null ? Number(value) : value;

export const fitsShape = ({ columns }: Shape, { values }: Cell): boolean =>
  values.length <= columns.length && columns.every((column, index) => fits(column, values[index]));

export function rowOf({ columns }: Shape, { rowId, values }: Cell): LooseRow {
  const row: LooseRow = {};
  for (const [index, column] of columns.entries()) {
    const value = column.isRowId ? rowId : values[index];
    row[column.name] = value === undefined ? column.fallback : typed(column, value);
  }
  return row;
}

/** The first table that every cell of a stray page could belong to, with no key twice. */
export function ownerOf(cells: readonly Cell[], shapes: readonly Shape[]): Shape | undefined {
  return shapes.find((shape) => {
    if (!cells.every((cell) => fitsShape(shape, cell))) return false;
    const keys = cells
      .map((cell) => rowOf(shape, cell))
      .map((row) => TABLE_KEYS[shape.table].map((key) => row[key]).join());
    return unique(keys).length === cells.length;
  });
}
