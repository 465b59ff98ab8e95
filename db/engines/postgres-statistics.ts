import type pg from 'pg';

const [FIRST_LOOK, GROWTH] = [1000, 4];

/**
 * The server's own statistics cannot see a transaction's rows. Taken during an import, or after its preview, they call
 * a full table empty, and a join then takes minutes. So a write measures a table again each time that it outgrows them.
 */
export function statisticsKeeper(client: pg.PoolClient): (sql: string, rowCount: number) => Promise<void> {
  const tables = new Map<string, { added: number; nextLook: number }>();
  return async (sql, rowCount) => {
    const [, name] = /^insert into ("\w+")/.exec(sql) ?? [];
    if (!name) return;
    const table = tables.get(name) ?? { added: 0, nextLook: FIRST_LOOK };
    tables.set(name, table);
    table.added += rowCount;
    if (table.added < table.nextLook) return;
    table.nextLook = table.added * GROWTH;
    const outgrown = await client.query('select 1 from pg_class where oid = $1::regclass and reltuples < $2', [
      name,
      table.added,
    ]);
    // For a login that does not own the table, this does nothing.
    if (outgrown.rowCount) await client.query(`analyze ${name}`);
  };
}
