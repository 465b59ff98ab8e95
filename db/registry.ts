import { resolve } from 'node:path';
import { queryBuilder, type Engine } from './engines/engine.ts';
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
}

export class Registry {
  readonly engine: Engine;
  /** For single reads. They see only what has been committed. */
  readonly read: Db;
  readonly migrations: readonly Migration[];

  private constructor(engine: Engine, migrations: readonly Migration[]) {
    this.migrations = migrations;
    this.engine = engine;
    this.read = queryBuilder(engine.query);
  }

  static async open(
    location: string,
    { beforeUpgrade, beforeCreate, migrations = MIGRATIONS }: OpenOptions = {},
  ): Promise<Registry> {
    assertKnownScheme(location);
    if (!isPostgres(location) && isGone(location)) beforeCreate?.();
    const engine = isPostgres(location)
      ? (await import('./engines/postgres.ts')).openPostgres(location)
      : await openSqlite(resolve(location), migrations.length);
    const registry = new Registry(engine, migrations);
    try {
      if ((await engine.version(engine.query)) === 0) beforeCreate?.();
      await migrate(engine, migrations, async () => beforeUpgrade?.(registry));
    } catch (error) {
      await engine.close();
      throw error;
    }
    return registry;
  }

  /** All or nothing, and alone: no other write runs on this registry, from any process, until it ends. */
  write<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.engine.transaction('write', (query) => work(queryBuilder(query)));
  }

  /** For several reads that must agree with one another. */
  snapshot<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.engine.transaction('snapshot', (query) => work(queryBuilder(query)));
  }

  close(): Promise<void> {
    return this.engine.close();
  }
}
