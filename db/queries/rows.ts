import { CompiledQuery, sql, type Expression, type SqlBool } from 'kysely';
import { chunked, unique } from '#core/collections';
import { capitalised } from '#core/text';
import type { Db, Tables } from '../schema.ts';

/** Keeps a statement well inside both engines' limits on parameters. */
export const ROWS_PER_STATEMENT = 500;
const ROWS_PER_INSERT = 256;

export const COUNT = sql<bigint>`count(*)`.as('count');

/** SQL for a value that is safe to write out: null, an integer or a plain lower-case word. */
function literalOf(value: unknown): string | undefined {
  if (value === null || Number.isSafeInteger(value)) return String(value);
  return typeof value === 'string' && /^[a-z]*$/.test(value) ? `'${value}'` : undefined;
}

/**
 * Builds its SQL directly, because the query builder would cost more than the insert. Binding a value is costly too,
 * so a column that is the same in every row is written into the statement.
 */
export async function insertRows<Name extends keyof Tables>(
  db: Db,
  table: Name,
  rows: readonly Partial<Tables[Name]>[],
): Promise<void> {
  for (let start = 0; start < rows.length;) {
    // Sizes are rounded down, so that few statements need preparing.
    const left = rows.length - start;
    const size = left >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 2 ** Math.floor(Math.log2(left));
    const chunk = rows.slice(start, (start += size)) as Record<string, unknown>[];
    const [first = {}] = chunk;
    const columns = Object.keys(first);
    const cells = columns.map(
      (column) => (size > 8 && chunk.every((row) => row[column] === first[column]) && literalOf(first[column])) || '?',
    );
    const bound = columns.filter((_, index) => cells[index] === '?');
    const parameters: unknown[] = [];
    for (const row of chunk) for (const column of bound) parameters.push(row[column]);
    const values = `(${cells.join()})`;
    await db.executeQuery(
      CompiledQuery.raw(
        `insert into "${table}" ("${columns.join('","')}") values ${`${values},`.repeat(size - 1)}${values}`,
        parameters,
      ),
    );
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
  table: 'site' | 'code' | 'holder' | 'box_check' | 'scan' | 'conflict',
): Promise<number> {
  const { rows } = await sql<{ id: number }>`select id from ${sql.table(table)} order by id desc limit 1`.execute(db);
  return (rows[0]?.id ?? 0) + 1;
}

/** The user's text is matched as it stands: `%` and `_` in it are not wildcards. */
const patternFor = (text: string): string => `%${text.replace(/[!%_]/g, '!$&')}%`;

export function containing(column: string, text: string): Expression<SqlBool> {
  // SQLite evaluates the escape clause for every row, so it is left out where nothing needs it.
  const escape = /[!%_\\]/.test(text) ? sql`escape '!'` : sql``;
  return sql<SqlBool>`${sql.ref(column)} like ${patternFor(text)} ${escape}`;
}

/** In any letter case. SQLite folds only A to Z, so other letters are tried in their usual spellings. */
export function anyContaining(columns: readonly string[], text: string): Expression<SqlBool> {
  const small = text.toLowerCase();
  const spellings = /^[ -~]*$/.test(text)
    ? [text]
    : unique([text, small, text.toUpperCase(), capitalised(small), small.replace(/\p{L}+/gu, capitalised)]);
  const tests = columns.flatMap((column) =>
    spellings.map((spelling) => sql`lower(${sql.ref(column)}) like lower(${patternFor(spelling)}) escape '!'`),
  );
  return sql<SqlBool>`(${sql.join(tests, sql` or `)})`;
}
