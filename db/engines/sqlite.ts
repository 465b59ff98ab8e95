import type Database from 'better-sqlite3';
import { Failure, refuse } from '#core/failure';
import { takingTurns } from '#core/turns';
import { refuseNewer } from '../migrations/migrate.ts';
import type { DataKey } from './cipher.ts';
import type { Engine, Query } from './engine.ts';
import { connect, setUpForWriting, whenUnlocked, type Connection } from './sqlite-connection.ts';
import { createPrivateFile, storageFailure } from './sqlite-file.ts';

/** "SiCo", in the file's header. */
const APPLICATION_ID = 0x5369436f;

/** Only reads, so that somebody else's file or a newer registry is never altered. */
function inspect(database: Database.Database, path: string, newestVersion: number): void {
  const found = database
    .prepare<[], { id: bigint; version: bigint; tables: bigint }>(
      'select application_id as id, user_version as version, (select count(*) from sqlite_schema) as tables from pragma_application_id, pragma_user_version',
    )
    .get();
  if (found?.tables && found.id !== BigInt(APPLICATION_ID))
    refuse(`${path} is a database, but not a Sitecode registry, and was left untouched. Choose another file.`);
  refuseNewer(path, Number(found?.version), newestVersion);
}

async function inTransaction<T>({ database, query }: Connection, work: (query: Query) => Promise<T>): Promise<T> {
  try {
    const result = await work(query);
    await query('commit', []);
    return result;
  } finally {
    if (database.inTransaction) database.exec('rollback');
  }
}

export async function openSqlite(path: string, newestVersion: number, key: DataKey | null): Promise<Engine> {
  // An older Node crashes inside the native module rather than failing to load it.
  if (Number(process.versions.napi) < 10)
    throw new Failure(
      'storage',
      'The registry needs Node 22.14 or later. Start Sitecode with “npm start” or “sitecode”.',
    );
  const opened: Connection[] = [];
  const open = (busyTimeout: number): Connection => {
    const connection = connect(path, key, busyTimeout);
    opened.push(connection);
    return connection;
  };
  const closeAll = (): void => opened.forEach(({ database }) => database.close());

  let reader: Connection, writer: Connection;
  try {
    createPrivateFile(path);
    // Reads have a connection of their own, so they never see half of a write that is awaiting its next step.
    [reader, writer] = [open(5000), open(0)];
    await whenUnlocked(path, () => {
      inspect(reader.database, path, newestVersion);
      setUpForWriting(writer);
      // A page that has to be decrypted is worth keeping.
      if (key) reader.database.pragma('cache_size = -65536');
    });
  } catch (error) {
    closeAll();
    throw storageFailure(error, path);
  }

  const inTurn = takingTurns();

  return {
    kind: 'sqlite',
    location: path,
    query: reader.query,
    async transaction(mode, work) {
      if (mode === 'large write')
        return inTurn(async () => (await import('./sqlite-large-write.ts')).largeWrite({ path, key }, work));
      if (mode === 'write') {
        return inTurn(async () => {
          await whenUnlocked(path, () => writer.database.exec('begin immediate'));
          return inTransaction(writer, work);
        });
      }
      const snapshot = connect(path, key, 5000);
      try {
        await snapshot.query('begin', []);
        return await inTransaction(snapshot, work);
      } finally {
        snapshot.database.close();
      }
    },
    async version(query) {
      const [row] = (await query('pragma user_version', [])) as { user_version: bigint }[];
      return Number(row?.user_version);
    },
    async setVersion(query, version) {
      await query(`pragma application_id = ${APPLICATION_ID}`, []);
      await query(`pragma user_version = ${version}`, []);
    },
    identity: () => Promise.resolve(null),
    async damage() {
      const pages = (await reader.query('pragma integrity_check(20)', [])) as { integrity_check: string }[];
      // integrity_check does not look at foreign keys.
      const orphans = (await reader.query(
        'select "table", parent, count(*) as orphans from pragma_foreign_key_check group by 1, 2',
        [],
      )) as { table: string; parent: string; orphans: bigint }[];
      return [
        ...pages
          .filter((row) => row.integrity_check !== 'ok')
          .map((row) => `The file is damaged: ${row.integrity_check}.`),
        ...orphans.map(
          (row) => `Broken references: ${row.orphans} in ${row.table} point to a ${row.parent} that does not exist.`,
        ),
      ];
    },
    compact: () =>
      inTurn(async () => {
        await whenUnlocked(path, () => writer.database.exec('vacuum'));
        await writer.query('pragma wal_checkpoint(truncate)', []);
      }),
    close: () => inTurn(async () => closeAll()),
  };
}
