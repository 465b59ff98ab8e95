/** Ids are assigned under the write lock, not by sequences, so a row keeps its id on either engine. */
export const createRegistry = `
create table document (kind text not null, name text not null, body text not null, primary key (kind, name));

create table site (
  id integer primary key, name text not null unique, region text not null,
  ignores_facility integer not null, keeps_bits integer
);
create table code (
  id integer primary key, site_id integer references site, neighbour text not null, region text not null,
  format text not null, facility text, extra text not null
);
create table reservation (
  code_id integer not null references code, "first" bigint not null, "last" bigint not null,
  primary key (code_id, "first")
);

create table batch (
  id integer primary key, uid text not null unique, origin text not null, name text not null,
  site_id integer not null references site, code_id integer references code,
  "first" bigint not null, "last" bigint not null, "count" integer not null, first_card_id integer not null,
  technology text not null, numbering text not null, random integer not null,
  supplier text not null, order_number text not null, created_at text not null,
  disclosed integer not null, status text not null, needs_check integer not null, received text, fingerprint text
);

create table holder (id integer primary key, name text not null, employee_id text not null);
create table holder_page (id integer primary key, names text not null);

create table card (
  id integer primary key, batch_id integer not null references batch, code_id integer not null references code,
  number bigint not null, frame text not null, printed text, state text not null, holder_id integer references holder,
  order_number text, destroyed integer, replaced_by integer, revision integer
);
create index card_by_frame on card (frame);
create index card_by_number on card (code_id, number, id);
create index card_by_holder on card (holder_id) where holder_id is not null;
create index card_by_printed on card (printed) where printed > '';
create index card_by_order on card (order_number) where order_number is not null;
create index card_by_rare_state on card (state, code_id, number, id)
  where state <> 'allocated' and state <> 'ready' and state <> 'issued';

create table tally (
  batch_id integer not null references batch, code_id integer not null references code, state text not null,
  "count" integer not null, primary key (batch_id, code_id, state)
);
create table hold (
  batch_id integer not null references batch, code_id integer not null references code,
  "first" bigint not null, "last" bigint not null, primary key (batch_id, code_id, "first")
);
create table import_update (
  batch_id integer not null references batch, card_id integer not null, state text not null, holder_id integer,
  printed text, order_number text, revision_before integer, revision integer not null,
  primary key (batch_id, card_id)
);
create table write_claim (card_id integer primary key references card, workstation text not null, process_id integer not null);

create table box_check (id integer primary key, batch_id integer not null references batch, started_at text not null, finished_at text);
create table scan (
  id integer primary key, check_id integer not null references box_check, card_id integer,
  "at" text not null, operator text not null, input text not null, verdict text not null, partial integer not null
);
create index scan_by_check on scan (check_id, verdict, card_id);

create table conflict (
  id integer primary key, "key" text not null unique, kind text not null, sides text not null,
  "count" integer not null, unsettled integer not null
);
create table conflict_card (
  conflict_id integer not null, group_no integer not null, card_id integer not null,
  primary key (conflict_id, group_no, card_id)
);
create index conflict_by_card on conflict_card (card_id);
create table acknowledgement ("key" text primary key, reason text not null);

create table event (
  id integer primary key, "at" text not null, operator text not null, workstation text not null,
  action text not null, summary text not null, batch_id integer, card_id integer, holder_id integer,
  note text not null, hash text not null
);
create index event_by_card on event (card_id) where card_id is not null;
create index event_by_batch on event (batch_id) where batch_id is not null
`;
