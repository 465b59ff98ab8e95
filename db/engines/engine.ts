import {
  Kysely,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type DatabaseConnection,
  type QueryResult,
} from 'kysely';
import type { Db, Tables } from '../schema.ts';

/** `integer` columns come back as numbers. `bigint` columns and counts come back as bigints. */
export type Query = (sql: string, parameters: readonly unknown[]) => Promise<unknown[]>;

/** A large write is a write that is worth a thread of its own. Any failed statement then fails all of it. */
export type WriteMode = 'write' | 'large write';

/** All that differs between SQLite and PostgreSQL. */
export interface Engine {
  kind: 'sqlite' | 'postgres';
  /** Safe to show: it never holds a password. */
  location: string;
  query: Query;
  /** Writes take turns across every process. A snapshot reads one unchanging moment. */
  transaction<T>(mode: WriteMode | 'snapshot', work: (query: Query) => Promise<T>): Promise<T>;
  version(query: Query): Promise<number>;
  setVersion(query: Query, version: number): Promise<void>;
  /** Tells one database under two addresses from two databases. Null if the engine cannot say. */
  identity(): Promise<string | null>;
  /** What the engine's own checks find wrong with its storage. */
  damage(): Promise<string[]>;
  /** Rewrites the storage so that erased text is gone from it. */
  compact(): Promise<void>;
  close(): Promise<void>;
}

/** The engines pool their own connections, so Kysely need not queue for one. */
class UnqueuedAdapter extends SqliteAdapter {
  override get supportsMultipleConnections(): boolean {
    return true;
  }
}

/** Kysely only builds the SQL, and builds the same text for both engines. */
export function queryBuilder(query: Query): Db {
  const nothing = (): Promise<void> => Promise.resolve();
  const unsupported = (): never => {
    throw new Error('use Registry.write or Registry.snapshot');
  };
  const connection: DatabaseConnection = {
    executeQuery: async <Row>({
      sql,
      parameters,
    }: {
      sql: string;
      parameters: readonly unknown[];
    }): Promise<QueryResult<Row>> => ({ rows: (await query(sql, parameters)) as Row[] }),
    streamQuery: unsupported,
  };
  return new Kysely<Tables>({
    dialect: {
      createAdapter: () => new UnqueuedAdapter(),
      createQueryCompiler: () => new SqliteQueryCompiler(),
      createIntrospector: (db) => new SqliteIntrospector(db),
      createDriver: () => ({
        init: nothing,
        destroy: nothing,
        acquireConnection: () => Promise.resolve(connection),
        releaseConnection: nothing,
        beginTransaction: unsupported,
        commitTransaction: unsupported,
        rollbackTransaction: unsupported,
      }),
    },
  });
}
