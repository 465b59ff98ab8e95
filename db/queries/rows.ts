import { CompiledQuery, sql, type Expression, type SqlBool } from 'kysely';
import { chunked } from '#core/collections';
import type { Db, Tables } from '../schema.ts';

/** Keeps a statement well inside both engines' limits on parameters. */
export const ROWS_PER_STATEMENT = 500;

/** Builds its SQL directly: the query builder would cost more than the insert. */
export async function insertRows<Name extends keyof Tables>(
  db: Db,
  table: Name,
  rows: readonly Partial<Tables[Name]>[],
): Promise<void> {
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    const chunk = rows.slice(start, start + ROWS_PER_STATEMENT) as Record<string, unknown>[];
    const columns = Object.keys(chunk[0] ?? {});
    const parameters: unknown[] = [];
    for (const row of chunk) for (const column of columns) parameters.push(row[column]);
    const placeholders = `(${columns.map(() => '?').join()})`;
    const text = `insert into "${table}" ("${columns.join('","')}") values ${`${placeholders},`.repeat(chunk.length - 1)}${placeholders}`;
    await db.executeQuery(CompiledQuery.raw(text, parameters));
  }
}

/** Runs a query with an `in (…)` list of any length. */
export async function inChunks<Key, Row>(keys: Iterable<Key>, query: (chunk: Key[]) => Promise<Row[]>): Promise<Row[]> {
  const rows: Row[][] = [];
  for (const chunk of chunked(keys, ROWS_PER_STATEMENT)) rows.push(await query(chunk));
  return rows.flat();
}

/** Safe only under the write lock. */
export async function nextId(
  db: Db,
  table: 'site' | 'code' | 'batch' | 'holder' | 'box_check' | 'scan',
): Promise<number> {
  const { rows } = await sql<{ id: number }>`select id from ${sql.table(table)} order by id desc limit 1`.execute(db);
  return (rows[0]?.id ?? 0) + 1;
}

/** The user's text is matched as it stands: `%` and `_` in it are not wildcards. */
const patternFor = (text: string): string => `%${text.replace(/[!%_]/g, '!$&')}%`;

export function containing(column: string, text: string): Expression<SqlBool> {
  return sql<SqlBool>`${sql.ref(column)} like ${patternFor(text)} escape '!'`;
}

/** In any letter case. */
export function anyContaining(columns: readonly string[], text: string): Expression<SqlBool> {
  const tests = columns.map((column) => sql`lower(${sql.ref(column)}) like lower(${patternFor(text)}) escape '!'`);
  return sql<SqlBool>`(${sql.join(tests, sql` or `)})`;
}
