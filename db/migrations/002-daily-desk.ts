import type { Query } from '../engines/engine.ts';
import { runScript } from './script.ts';

/** The indexes are partial, so that a list of cards with bare names pays nothing for them. */
const SCRIPT = `
alter table site add column least_stock integer;
alter table site add column removed integer;
create index site_stock_spare on site (least_stock, removed);
create table todo (
  kind text not null, site_id integer not null references site, card_id integer not null,
  holder_id integer, former_id integer, since text not null, primary key (kind, site_id, card_id)
);
create index todo_by_card on todo (card_id);
create table swap (card_id integer primary key, new_card_id integer, planned_at text not null);
create index swap_by_new_card on swap (new_card_id) where new_card_id is not null;
create index holder_by_department on holder (department) where department <> '';
create index holder_by_leaving on holder (leaves_on) where leaves_on <> '';
create index holder_by_merger on holder (merged_into) where merged_into is not null;
create index event_by_holder on event (holder_id) where holder_id is not null`;

/** Part of format version 2. What happened before it leaves nothing to do. */
export const addDailyDesk = (query: Query): Promise<void> => runScript(query, SCRIPT);
