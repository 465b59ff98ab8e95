import { resolve } from 'node:path';
import type { DataKey } from './engines/cipher.ts';
import { queryBuilder, type Engine, type WriteMode } from './engines/engine.ts';
import { assertKnownScheme, isPostgres } from './engines/postgres-address.ts';
import { isGone } from './engines/sqlite-file.ts';
import { openSqlite } from './engines/sqlite.ts';
import { migrate, MIGRATIONS, type Migration } from './migrations/migrate.ts';
import type { Db } from './schema.ts';

export interface OpenOptions {
  /** Runs on the registry as it is, before a migration changes it. */
  beforeUpgrade?(registry: Registry): Promise<unknown>;
  /** Runs if there is no registry there yet, and may throw to keep it so. */
  beforeCreate?(): void;
  migrations?: readonly Migration[];
  /** Leaves an older registry at its version. */
  asItIs?: boolean;
  /** For a locked file. A server takes none. */
  key?: DataKey | null;
}

export class Registry {
  readonly engine: Engine;
  /** For single reads. They see only what has been committed. */
  readonly read: Db;
  readonly migrations: readonly Migration[];
  /** What its file is encrypted under. */
  readonly key: DataKey | null;

  private constructor(engine: Engine, migrations: readonly Migration[], key: DataKey | null) {
    this.key = key;
    this.migrations = migrations;
    this.engine = engine;
    this.read = queryBuilder(engine.query);
  }

  static async open(
    location: string,
    { beforeUpgrade, beforeCreate, migrations = MIGRATIONS, asItIs, key = null }: OpenOptions = {},
  ): Promise<Registry> {
    assertKnownScheme(location);
    if (!isPostgres(location) && isGone(location)) beforeCreate?.();
    const engine = isPostgres(location)
      ? (await import('./engines/postgres.ts')).openPostgres(location)
      : await openSqlite(resolve(location), migrations.length, key);
    const registry = new Registry(engine, migrations, engine.kind === 'sqlite' ? key : null);
    try {
      if ((await engine.version(engine.query)) === 0) beforeCreate?.();
      if (!asItIs) await migrate(engine, migrations, async () => beforeUpgrade?.(registry));
    } catch (error) {
      await engine.close();
      throw error;
    }
    return registry;
  }

  static async using<T>(location: string, options: OpenOptions, work: (registry: Registry) => Promise<T>): Promise<T> {
    const registry = await Registry.open(location, options);
    try {
      return await work(registry);
    } finally {
      await registry.close();
    }
  }

  /** All or nothing, and alone: no other write runs on this registry, from any process, until it ends. */
  write<T>(work: (db: Db) => Promise<T>, mode: WriteMode = 'write'): Promise<T> {
    return this.engine.transaction(mode, (query) => work(queryBuilder(query)));
  }

  /** For several reads that must agree with one another. */
  snapshot<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.engine.transaction('snapshot', (query) => work(queryBuilder(query)));
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}
