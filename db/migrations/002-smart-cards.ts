import type { Engine, Query } from '../engines/engine.ts';
import { runScript } from './script.ts';

/** The index holds every column, so it is also the second copy from which a lost page is rebuilt. */
const TABLES = `
create table key_set (
  uid text primary key, site_uid text not null, version integer not null, layout text not null, checks text not null,
  created_at text not null, backed_up_at text
);
create table binding (card_id integer not null, serial text not null, key_set text, primary key (card_id, serial));
create index binding_by_serial on binding (serial, card_id, key_set)`;

const SPARE_COPIES = `create index key_set_spare on key_set (site_uid, version, layout, checks, created_at, backed_up_at, uid)`;

/** Part of format version 2. */
export async function addSmartCards(query: Query, engine: Engine['kind']): Promise<void> {
  await runScript(query, TABLES);
  if (engine === 'sqlite') await runScript(query, SPARE_COPIES);
}
