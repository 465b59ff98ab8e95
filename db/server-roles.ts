import { refuse } from '#core/failure';
import { ROLES, type Role } from '#core/lock/roles';
import { quoted } from '#core/text';
import { TABLES } from './copy.ts';
import type { Query } from './engines/engine.ts';
import type { Tables } from './schema.ts';

export interface ServerLogin {
  name: string;
  role: Role;
  /** The groups are set up, so the log must bear this name. */
  isEnforced: boolean;
}

/** Goes by what the login can do, so that a database with one owner, or with grants of its own, needs no groups. */
export async function serverLoginOf(query: Query): Promise<ServerLogin> {
  const [login] = await query(
    `select session_user as name, relrowsecurity as "isEnforced",
       case when has_table_privilege('site', 'insert') then 'administrator'
            when has_table_privilege('batch', 'insert') then 'issuer' else 'verifier' end as role
     from pg_class where oid = 'event'::regclass`,
    [],
  );
  return login as ServerLogin;
}

const ALL = 'insert, update, delete';

/** Beyond reading. An issuer also has a verifier's, and the administrators own the tables. A new table must be listed. */
const GRANTS: Record<keyof Tables, { verifier?: string; issuer?: string }> = {
  document: { issuer: ALL },
  site: {},
  code: { issuer: 'insert' },
  reservation: {},
  batch: {
    verifier: 'update (needs_check, received)',
    issuer: 'insert, update (name, technology, numbering, supplier, order_number, disclosed)',
  },
  holder: { issuer: 'insert, update' },
  name_page: { issuer: 'insert, update' },
  photo: { issuer: ALL },
  card: {
    verifier: 'update (state, revision)',
    issuer: 'insert, update (printed, holder_id, order_number, destroyed, replaced_by, due_on, reinstated)',
  },
  tally: { verifier: ALL },
  hold: {},
  import_update: { issuer: 'update (holder_id)' },
  write_claim: { verifier: 'delete', issuer: ALL },
  key_set: {},
  binding: { issuer: 'insert' },
  box_check: { verifier: 'insert, update' },
  scan: { verifier: 'insert' },
  conflict: { issuer: ALL },
  conflict_card: { issuer: ALL },
  acknowledgement: {},
  event: { verifier: 'insert' },
  // Any change to a card tidies its to-do items. The policy below leaves a verifier none to delete.
  todo: { verifier: 'delete', issuer: ALL },
  swap: { issuer: ALL },
};

/** Which rows each group may write. The tables' owners are not held to these. */
const policies = ({ verifier, issuer }: Record<Role, string>): Record<string, Record<string, string>> => ({
  event: { own_name: `for insert to ${verifier} with check (operator = session_user)` },
  document: { designs: `to ${issuer} using (kind in ('layout', 'font', 'logo'))` },
  todo: { doors: `to ${issuer} using (true)` },
  card: {
    checking: `for update to ${verifier} using (state in ('allocated', 'unconfirmed')) with check (state = 'ready')`,
    adding: `for insert to ${issuer} with check (true)`,
    changing: `for update to ${issuer} using (true) with check (true)`,
  },
});

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** Refuses a login that the server would not in fact hold to its role. */
async function assertHeldBelow(query: Query, login: string, higherGroup: string): Promise<void> {
  const [found] = await query(
    `select case when rolsuper then 'is a superuser'
                 when pg_has_role(pg_roles.oid, datdba, 'member') then 'owns the database'
                 when rolcreaterole then 'may make roles'
                 when pg_has_role(pg_roles.oid, ?::name, 'member') then 'has a higher role through another group'
            end as why
     from pg_roles, pg_database where rolname = ? and datname = current_database()`,
    [higherGroup, login],
  );
  const { why } = found as { why: string | null };
  if (why)
    refuse(
      `${quoted(login)} ${why}, so the server cannot hold it to that role. Give that person a login of their own.`,
    );
}

/** Safe to run again, as it must be after an upgrade that adds a table. `query` is a write transaction's. */
export async function setUpServerRoles(query: Query, members: Record<Role, string[]>): Promise<Record<Role, string>> {
  const run = (statement: string): Promise<unknown[]> => query(statement, []);
  const [facts] = await run(
    `select current_database() as database, current_schema() as schema, rolcreaterole or rolsuper as "mayCreate",
       array(select rolname::text from pg_roles) as roles from pg_roles where rolname = current_user`,
  );
  const { database, schema, mayCreate, roles } = facts as Record<'database' | 'schema', string> & {
    mayCreate: boolean;
    roles: string[];
  };
  if (!mayCreate)
    refuse('This login may not make roles on the server. Connect as a superuser, or as the owner with CREATEROLE.');
  const logins = ROLES.flatMap((role) => [...new Set(members[role])]);
  const twice = logins.find((login, place) => logins.indexOf(login) !== place);
  if (twice) refuse(`${quoted(twice)} is named for two roles. Choose one: each includes those below it.`);
  const unknown = logins.find((login) => !roles.includes(login));
  if (unknown) refuse(`The server has no login ${quoted(unknown)}. Make it first, with CREATE USER.`);

  // Roles belong to the whole server, and a name is cut at 63 bytes.
  const prefix = database.replace(/\W/g, '_').slice(0, 49);
  const byRole = (text: (role: Role) => string): Record<Role, string> =>
    Object.fromEntries(ROLES.map((role) => [role, text(role)])) as Record<Role, string>;
  const names = byRole((role) => `${prefix}_${role}`);
  const groups = byRole((role) => identifier(names[role]));
  const { verifier, issuer, administrator } = groups;
  const group = logins.find((login) => Object.values(names).includes(login));
  if (group) refuse(`${quoted(group)} is one of Sitecode’s own groups. Name people’s logins.`);

  for (const role of ROLES) if (!roles.includes(names[role])) await run(`create role ${groups[role]} nologin`);
  await run(`grant ${verifier} to ${issuer}`);
  await run(`grant ${issuer} to ${administrator}`);
  await run(`grant ${administrator} to current_user`);
  await run(`grant connect on database ${identifier(database)} to ${verifier}`);
  await run(`grant usage on schema ${identifier(schema)} to ${verifier}`);
  await run(`grant create on schema ${identifier(schema)} to ${administrator}`);
  for (const table of [...TABLES, 'sitecode_version']) {
    // Whoever made the registry may not be who runs this, and must not be shut out.
    const [owner] = await query('select tableowner as name from pg_tables where schemaname = ? and tablename = ?', [
      schema,
      table,
    ]);
    const { name } = owner as { name: string };
    if (name !== names.administrator) await run(`grant ${administrator} to ${identifier(name)}`);
    await run(`alter table ${table} owner to ${administrator}`);
    await run(`revoke all on ${table} from public, ${verifier}, ${issuer}`);
    await run(`grant select on ${table} to ${verifier}`);
  }
  for (const [table, grants] of Object.entries(GRANTS))
    for (const [role, rights] of Object.entries(grants))
      await run(`grant ${rights} on ${table} to ${groups[role as Role]}`);
  for (const [table, rules] of Object.entries(policies(groups))) {
    await run(`alter table ${table} enable row level security`);
    for (const [name, rule] of Object.entries({ reading: 'for select using (true)', ...rules })) {
      await run(`drop policy if exists ${name} on ${table}`);
      await run(`create policy ${name} on ${table} ${rule}`);
    }
  }
  for (const role of ROLES)
    for (const login of members[role]) {
      await run(`revoke ${Object.values(groups).join()} from ${identifier(login)}`);
      await run(`grant ${groups[role]} to ${identifier(login)}`);
    }
  for (const login of members.verifier) await assertHeldBelow(query, login, names.issuer);
  for (const login of members.issuer) await assertHeldBelow(query, login, names.administrator);
  return names;
}
