import { hash } from 'node:crypto';
import { sql } from 'kysely';
import { Failure } from '#core/failure';
import { insertRows } from './queries/rows.ts';
import { TABLE_KEYS, type Db, type Tables } from './schema.ts';

export const TABLES = Object.keys(TABLE_KEYS) as (keyof Tables)[];

export async function* pagesOf<Name extends keyof Tables>(
  db: Db,
  table: Name,
  keys: readonly string[] = TABLE_KEYS[table],
): AsyncGenerator<Tables[Name][]> {
  const columns = sql.join(keys.map((key) => sql.ref(key)));
  for (let last: Tables[Name] | undefined; ;) {
    const previous = last;
    const after = previous
      ? sql`where (${columns}) > (${sql.join(keys.map((key) => previous[key as keyof Tables[Name]]))})`
      : sql``;
    const { rows } = await sql<
      Tables[Name]
    >`select * from ${sql.table(table)} ${after} order by ${columns} limit 5000`.execute(db);
    if (!(last = rows.at(-1))) return;
    yield rows;
  }
}

export async function missingTables(db: Db): Promise<string[]> {
  const missing: string[] = [];
  for (const table of TABLES) {
    await sql`select 1 from ${sql.table(table)} limit 1`.execute(db).catch((error: unknown) => {
      if (error instanceof Failure) throw error;
      missing.push(table);
    });
  }
  return missing;
}

/** Replaces everything in `target`, which must be a write transaction on a registry of the same version. */
export async function copyTables(
  source: Db,
  target: Db,
  onPage?: () => Promise<void>,
  keys: TableKeys = TABLE_KEYS,
): Promise<void> {
  const tables = Object.keys(keys) as (keyof Tables)[];
  for (const table of tables.toReversed()) await target.deleteFrom(table).execute();
  for (const table of tables) {
    for await (const rows of pagesOf(source, table, keys[table])) {
      await insertRows(target, table, rows);
      await onPage?.();
    }
  }
}

type TableKeys = Record<string, string[]>;

/** A SQLite registry's own tables and keys, parents first, whatever its version. */
export async function tableKeysOf(db: Db): Promise<TableKeys> {
  const { rows } = await sql<{ table: string; key: string }>`
    select entry.name as "table", info.name as "key" from sqlite_schema entry, pragma_table_info(entry.name) info
    where entry.type = 'table' and info.pk > 0 order by entry.rowid, info.pk`.execute(db);
  return Object.fromEntries(
    [...Map.groupBy(rows, (row) => row.table)].map(([table, parts]) => [table, parts.map(({ key }) => key)]),
  );
}

/** Equal for two registries with the same rows, on either engine and however each sorts text. */
export async function contentDigest(db: Db): Promise<string> {
  let digest = 0n;
  for (const table of TABLES) {
    for await (const rows of pagesOf(db, table)) {
      for (const row of rows) {
        const text = JSON.stringify([
          table,
          ...Object.values(row).map((value) =>
            value instanceof Uint8Array ? hash('sha256', value) : value === null ? null : String(value),
          ),
        ]);
        digest += BigInt(`0x${hash('sha256', text)}`);
      }
    }
  }
  return digest.toString(16);
}
