import pg from 'pg';
import { Failure, messageOf, refuse, systemCode } from '#core/failure';
import { takingTurns } from '#core/turns';
import type { Engine, Query } from './engine.ts';
import { withoutPassword } from './postgres-address.ts';
import { statisticsKeeper } from './postgres-statistics.ts';

/** "SiCo": the advisory lock that every desk's writes queue on. */
const WRITE_LOCK = 0x5369436f;

function numberedPlaceholders(sql: string): string {
  let count = 0;
  return sql.replace(/\?/g, () => `$${++count}`);
}

function serverFailure(error: unknown, location: string): unknown {
  const code = systemCode(error);
  const failure = (message: string): Failure => new Failure('storage', message);
  if (code.startsWith('28') || /SASL/.test(messageOf(error)))
    return failure(`${location} did not accept the user name or password. Check both.`);
  if (code === '3D000') return failure(`The database in ${location} does not exist. Create it, or correct its name.`);
  if (code === '42501')
    return new Failure(
      'refused',
      `The server does not let this login do that in ${location}. Ask an administrator for the role, or to run “sitecode server-roles” again. A new database needs its owner’s login.`,
    );
  if (code === '53100')
    return failure(`The disk of ${location} is full, so nothing was changed. Free some space there.`);
  if (code === 'ERR_INVALID_URL')
    return failure(
      'The address is not valid. Write it as postgres://user@host/database, and percent-encode special characters.',
    );
  if (/CERT|^UNABLE_TO_VERIFY/.test(code))
    return failure(
      `The certificate of ${location} is not trusted (${code}). It must be in date and name that server. If it is your own, add &sslrootcert= and the path of a copy of it to the address.`,
    );
  if (code === 'ENOENT' && /[?&]ssl(rootcert|cert|key)=/.test(location))
    return failure(`A certificate file that ${location} names is missing. Correct its path.`);
  if (error instanceof pg.DatabaseError && !/^(08|53|55|57)/.test(code)) return error;
  return failure(
    `The connection to the registry at ${location} is down. Check the server and the network, then try again: Sitecode reconnects by itself.`,
  );
}

export function openPostgres(address: string): Engine {
  const location = withoutPassword(address);
  const types = new pg.TypeOverrides();
  types.setTypeParser(pg.types.builtins.INT8, BigInt);
  const pool = new pg.Pool({
    connectionString: address,
    types,
    max: 5,
    connectionTimeoutMillis: 8000,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
  });
  // A dropped connection also fails the query that next uses it, which is where the user hears of it.
  const ignore = (): void => undefined;
  pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));

  const translated = async <T>(work: () => Promise<T>): Promise<T> => {
    try {
      return await work();
    } catch (error) {
      throw serverFailure(error, location);
    }
  };
  const queryOn =
    (client: pg.Pool | pg.PoolClient, afterwards?: ReturnType<typeof statisticsKeeper>): Query =>
    (sql, parameters) =>
      translated(async () => {
        const { rows, rowCount } = await client.query<object>(numberedPlaceholders(sql), [...parameters]);
        await afterwards?.(sql, rowCount ?? 0);
        return rows;
      });
  const poolQuery = queryOn(pool);
  const transaction: Engine['transaction'] = async (mode, work) => {
    const client = await translated(() => pool.connect());
    const query = queryOn(client, statisticsKeeper(client));
    let broken = false;
    try {
      await query(
        mode === 'write' ? 'begin isolation level read committed' : 'begin isolation level repeatable read read only',
        [],
      );
      if (mode === 'write') await query(`select pg_advisory_xact_lock(${WRITE_LOCK})`, []);
      const result = await work(query);
      await query('commit', []);
      return result;
    } catch (error) {
      await client.query('rollback').catch(() => (broken = true));
      throw error;
    } finally {
      client.release(broken);
    }
  };
  // Writes that wait on another desk must not use up the connections that scans need.
  const inTurn = takingTurns();

  return {
    kind: 'postgres',
    location,
    query: poolQuery,
    transaction: (mode, work) =>
      mode === 'snapshot' ? transaction(mode, work) : inTurn(() => transaction('write', work)),
    async version(query) {
      const tables = (await query('select tablename from pg_tables where schemaname = current_schema()', [])) as {
        tablename: string;
      }[];
      if (tables.length === 0) return 0;
      if (!tables.some((table) => table.tablename === 'sitecode_version'))
        refuse(`${location} holds another program’s tables and was left untouched. Give Sitecode an empty database.`);
      const [row] = (await query('select version from sitecode_version', [])) as { version: number }[];
      return row?.version ?? 0;
    },
    async setVersion(query, version) {
      await query('create table if not exists sitecode_version (version integer not null)', []);
      await query('delete from sitecode_version', []);
      await query('insert into sitecode_version values (?)', [version]);
    },
    async identity() {
      const rows = await poolQuery(
        `select system_identifier || ' ' || oid || ' ' || current_setting('port') as identity
         from pg_control_system(), pg_database where datname = current_database()`,
        [],
      ).catch(() => []);
      return (rows as { identity: string }[])[0]?.identity ?? null;
    },
    // The server enforces references, and its storage is beyond a client's sight.
    damage: () => Promise.resolve([]),
    compact: async () => void (await poolQuery('vacuum holder, photo, event', [])),
    close: () => pool.end(),
  };
}
