import { hash, randomUUID } from 'node:crypto';
import { present } from '#core/collections';
import { folded } from '#core/text';
import type { Engine, Query } from '../engines/engine.ts';
import { withoutPassword } from '../engines/postgres-address.ts';
import type { Tables } from '../schema.ts';
import { runScript } from './script.ts';

const COLUMNS = `
alter table site add column uid text not null default '';
alter table code add column uid text not null default '';
alter table batch add column lost_cards integer not null default 0;
alter table holder add column uid text not null default '';
alter table holder add column search text not null default '';
alter table holder add column department text not null default '';
alter table holder add column title text not null default '';
alter table holder add column email text not null default '';
alter table holder add column leaves_on text not null default '';
alter table holder add column merged_into integer;
alter table card add column due_on text;
alter table card add column reinstated integer;
alter table scan add column typed integer not null default 0;
alter table event add column first_hash text;
alter table conflict add column story text not null default '';
create table photo (holder_id integer primary key references holder, jpeg bytea not null);
create table name_page (id integer primary key, names text not null);
drop table holder_page`;

const INDEXES = `
create unique index site_by_uid on site (uid);
create unique index code_by_uid on code (uid);
create unique index holder_by_uid on holder (uid);
create index holder_by_search on holder (search);
create index holder_by_employee_id on holder (employee_id) where employee_id <> '';
create index card_by_due_date on card (due_on) where due_on is not null;
create index conflict_by_story on conflict (story);
create index event_by_export on event (id) where action = 'cards.exported'`;

/** No query needs these. Each puts a second copy of rows that every card depends on onto other pages of the file. */
const SPARE_COPIES = `
create index site_spare on site (name, region, ignores_facility, keeps_bits);
create index code_spare on code (site_id, neighbour, region, format, facility, extra);
create index reservation_spare on reservation ("last");
create index hold_spare on hold ("last");
create index batch_spare on batch (
  created_at, origin, name, site_id, code_id, "first", "last", "count", first_card_id, technology, numbering, random,
  supplier, order_number, disclosed, status, needs_check, received, lost_cards
);
create index document_spare on document (body) where kind = 'format' or kind = 'registry';
create index card_replaced_spare on card (replaced_by) where replaced_by is not null;
create index card_revision_spare on card (revision) where revision is not null;
create index card_destroyed_spare on card (destroyed) where destroyed is not null;
create index card_reinstated_spare on card (reinstated) where reinstated is not null`;

/** Without these, PostgreSQL reads every card for each batch that a restore replaces. */
const REFERENCE_INDEXES = `
create index card_by_batch on card (batch_id);
create index box_check_by_batch on box_check (batch_id)`;

const digest = (...parts: unknown[]): string => hash('sha256', JSON.stringify(parts)).slice(0, 24);

type Rows = Pick<Tables, 'site' | 'code' | 'event'>;

/** Ids for rows of version 1, from what every copy of a row has in common. Stored ids depend on these: never change them. */
export const DERIVED_IDS = {
  registry: (firstEvent: Pick<Rows['event'], 'hash'>): string => digest('registry', firstEvent.hash),
  /** A removed site's row number is used again, so the event that added it is what names it. */
  site(registryId: string, id: number, additions: readonly Rows['event'][]): string {
    return digest(
      'site',
      additions.findLast(({ summary }) => summary.startsWith(`Added site ${id}.`))?.hash ?? registryId,
      id,
    );
  },
  /** `given` collects the ids so far, since a neighbour's code could be recorded twice. */
  code(ownerId: string, { id, neighbour, format, facility, extra }: Rows['code'], given: Set<string>): string {
    const uid = digest('code', ownerId, neighbour, format, facility, extra);
    const isRepeat = given.has(uid);
    given.add(uid);
    return isRepeat ? `${uid}-${id}` : uid;
  },
  /** The row number follows. A name would not do, since one copy may have erased it. */
  holderPrefix: (registryId: string): string => `v1-${registryId.slice(0, 12)}-`,
};

async function giveIds(query: Query): Promise<void> {
  const rows = async <Row>(text: string): Promise<Row[]> => (await query(text, [])) as Row[];
  const [first] = await rows<Rows['event']>('select hash from event order by id limit 1');
  const [last] = await rows<Rows['event']>('select id from event order by id desc limit 1');
  const registryId = first ? DERIVED_IDS.registry(first) : randomUUID();
  await query(`insert into document values ('registry', 'id', ?), ('registry', 'upgraded-after', ?)`, [
    registryId,
    String(last?.id ?? 0),
  ]);
  const additions = await rows<Rows['event']>(
    `select summary, hash from event where action = 'site.added' order by id`,
  );
  const siteIds = new Map<number | null, string>();
  for (const site of await rows<Rows['site']>('select * from site')) {
    siteIds.set(site.id, DERIVED_IDS.site(registryId, site.id, additions));
    await query('update site set uid = ? where id = ?', [siteIds.get(site.id), site.id]);
  }
  const given = new Set<string>();
  for (const code of await rows<Rows['code']>('select * from code order by id')) {
    const uid = DERIVED_IDS.code(siteIds.get(code.site_id) ?? registryId, code, given);
    await query('update code set uid = ? where id = ?', [uid, code.id]);
  }
  for (let after = 0; ;) {
    const page = await rows<Tables['holder']>(
      `select id, name, employee_id from holder where id > ${after} order by id limit 500`,
    );
    if (page.length === 0) return;
    await query(
      `update holder set uid = ? || cast(id as text), search = given.column2
       from (values ${page.map(({ id }) => `(${id}, ?)`).join()}) as given where id = given.column1`,
      [DERIVED_IDS.holderPrefix(registryId), ...page.map((row) => folded(`${row.name} ${row.employee_id}`))],
    );
    after = present(page.at(-1)).id;
  }
}

async function nameStories(query: Query): Promise<void> {
  const members = (await query(
    `select conflict_id, kind, code_id, batch_id from conflict
     join conflict_card on conflict_id = conflict.id and group_no = 0 join card on card.id = card_id
     order by conflict_id, code_id, number, card.id`,
    [],
  )) as { conflict_id: number; kind: string; code_id: number; batch_id: number }[];
  for (const [id, group] of Map.groupBy(members, (member) => member.conflict_id)) {
    const parties = group.map((member) => `${member.code_id} ${member.batch_id}`).join();
    await query('update conflict set story = ? where id = ?', [
      hash('sha256', `${group[0]?.kind} ${parties}`).slice(0, 24),
      id,
    ]);
  }
}

/** Version 1 could keep the password of a user whose name has an @ in it. */
async function dropPasswords(query: Query): Promise<void> {
  for (const { body } of (await query(`select body from document where name = 'moved-to'`, [])) as Tables['document'][])
    await query(`update document set body = ? where kind = 'registry' and name = 'moved-to'`, [withoutPassword(body)]);
  for (const { id, note } of (await query(
    `select id, note from event where action = 'registry.moved'`,
    [],
  )) as Rows['event'][])
    await query('update event set note = ? where id = ?', [note.replace(/(?<=^from ).*/s, withoutPassword), id]);
}

export async function addLastingIds(query: Query, engine: Engine['kind']): Promise<void> {
  await runScript(query, COLUMNS);
  await giveIds(query);
  await query('insert into name_page select id / 256, string_agg(search, ?) from holder group by id / 256', ['\n']);
  await nameStories(query);
  await dropPasswords(query);
  await runScript(
    query,
    `update batch set lost_cards = coalesce(
       (select cast(body as integer) from document where kind = 'registry' and name = 'lost-cards ' || cast(batch.id as text)), 0);
     update batch set fingerprint = null where lost_cards > 0;
     delete from document where kind = 'registry' and name like 'lost-cards %'`,
  );
  await runScript(query, INDEXES);
  await runScript(query, engine === 'sqlite' ? SPARE_COPIES : REFERENCE_INDEXES);
}
