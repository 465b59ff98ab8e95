import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { systemCode } from '#core/failure';
import { openLocked, PAGE_BYTES, type DataKey } from './cipher.ts';
import type { Query } from './engine.ts';
import { storageFailure } from './sqlite-file.ts';

const LOCK_PATIENCE_MS = 120_000;
const MOST_CACHED_STATEMENTS = 400;

export interface Connection {
  query: Query;
  database: Database.Database;
}

export function connect(path: string, key: DataKey | null, timeout: number): Connection {
  const database = key ? openLocked(path, key, { timeout }) : new Database(path, { timeout });
  // Temporary files would be slower, and are never encrypted.
  database.defaultSafeIntegers(true).pragma('temp_store = memory');
  const statements = new Map<string, { statement: Database.Statement; integers: string[] }>();
  const run = (sql: string, parameters: readonly unknown[]): unknown[] => {
    let prepared = statements.get(sql);
    if (!prepared) {
      if (statements.size === MOST_CACHED_STATEMENTS) statements.clear();
      const statement = database.prepare(sql);
      const columns = statement.reader ? statement.columns() : [];
      prepared = {
        statement,
        integers: columns.filter((column) => column.type?.toLowerCase() === 'integer').map((column) => column.name),
      };
      statements.set(sql, prepared);
    }
    const { statement, integers } = prepared;
    if (!statement.reader) {
      // Arguments bind faster than an array of them.
      statement.run(...parameters);
      return [];
    }
    const rows = statement.all(...parameters) as Record<string, unknown>[];
    for (const row of rows) for (const name of integers) if (row[name] !== null) row[name] = Number(row[name]);
    return rows;
  };
  const query: Query = async (sql, parameters) => {
    try {
      return run(sql, parameters);
    } catch (error) {
      throw storageFailure(error, path);
    }
  };
  return { database, query };
}

/** Waits for another process's lock without holding the event loop, as SQLite's own timeout would. */
export async function whenUnlocked(path: string, attempt: () => unknown): Promise<void> {
  const deadline = Date.now() + LOCK_PATIENCE_MS;
  for (;;) {
    try {
      attempt();
      return;
    } catch (error) {
      if (!systemCode(error).startsWith('SQLITE_BUSY') || Date.now() > deadline) throw storageFailure(error, path);
      await sleep(2 + Math.random() * 20);
    }
  }
}

export function setUpForWriting({ database }: Connection): void {
  for (const setting of [
    `page_size = ${PAGE_BYTES}`,
    'journal_mode = wal',
    'synchronous = full',
    'foreign_keys = on',
    // Freed pages are zeroed, so that a recovery never takes an old row for a current one.
    'secure_delete = on',
    'cache_size = -65536',
    'journal_size_limit = 67108864',
  ])
    database.pragma(setting);
}
