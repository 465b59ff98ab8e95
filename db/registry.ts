import { resolve } from 'node:path';
import { refuse } from '#core/failure';
import { queryBuilder, type Engine } from './engines/engine.ts';
import { isPostgres } from './engines/postgres-address.ts';
import { openSqlite } from './engines/sqlite.ts';
import { migrate, MIGRATIONS, type Migration } from './migrations/migrate.ts';
import { movedTo } from './queries/documents.ts';
import type { Db } from './schema.ts';

export interface OpenOptions {
  /** Runs on the registry as it is, before a migration changes it. */
  beforeUpgrade?(registry: Registry): Promise<unknown>;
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

  static async open(location: string, { beforeUpgrade, migrations = MIGRATIONS }: OpenOptions = {}): Promise<Registry> {
    const engine = isPostgres(location)
      ? (await import('./engines/postgres.ts')).openPostgres(location)
      : await openSqlite(resolve(location), migrations.length);
    const registry = new Registry(engine, migrations);
    try {
      await migrate(engine, migrations, async () => beforeUpgrade?.(registry));
    } catch (error) {
      await engine.close();
      throw error;
    }
    return registry;
  }

  /** All or nothing, and alone: no other write runs on this registry, from any process, until it ends. */
  write<T>(work: (db: Db) => Promise<T>): Promise<T> {
    return this.overrule(async (db) => {
      const target = await movedTo(db);
      if (target)
        refuse(
          `This registry was moved to ${target} and is now read-only, so that the two cannot issue the same numbers. Open that one.`,
        );
      return work(db);
    });
  }

  /** Writes even to a registry that was moved and is read-only. */
  overrule<T>(work: (db: Db) => Promise<T>): Promise<T> {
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
