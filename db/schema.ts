import type { Kysely } from 'kysely';
import type { Technology } from '#core/technologies/signal';
import type { CardConflictKind } from '#core/conflicts/conflicts';
import type { Batch, Numbering } from '#core/model';
import type { CardState } from '#core/cards/states';
import type { StoredTodoKind } from '#core/cards/todo';
import type { Verdict } from '#core/desk/verdict';

/** SQLite has no boolean, so both engines store one as an integer. */
export type Flag = 0 | 1;
export const flag = (value: boolean): Flag => (value ? 1 : 0);

export interface Tables {
  /** JSON that is read and written whole: custom formats, layouts, import mappings and facts about the registry. */
  document: { kind: string; name: string; body: string };
  /** A `uid` names a row in every copy of the registry, and an `id` only in this one. */
  site: {
    id: number;
    uid: string;
    name: string;
    region: string;
    ignores_facility: Flag;
    keeps_bits: number | null;
    /** Fewer ready cards than this is a thing to do. */
    least_stock: number | null;
    /** Kept out of sight, because its released batches still refer to it. */
    removed: 1 | null;
  };
  code: {
    id: number;
    uid: string;
    site_id: number | null;
    neighbour: string;
    region: string;
    format: string;
    facility: string | null;
    extra: string;
  };
  reservation: { code_id: number; first: bigint; last: bigint };
  /** A batch's cards have the `count` consecutive ids from `first_card_id`. */
  batch: {
    id: number;
    uid: string;
    origin: Batch['origin'];
    name: string;
    site_id: number;
    code_id: number | null;
    first: bigint;
    last: bigint;
    count: number;
    first_card_id: number;
    technology: Technology;
    numbering: Numbering;
    random: Flag;
    supplier: string;
    order_number: string;
    created_at: string;
    disclosed: Flag;
    status: Batch['status'];
    needs_check: Flag;
    received: Batch['received'];
    fingerprint: string | null;
    /** How many of its cards a recovery from damage could not bring back. */
    lost_cards: number;
  };
  /** A person. One whose name was erased keeps the row, with nothing in it but its ids. */
  holder: {
    id: number;
    uid: string;
    name: string;
    employee_id: string;
    /** The name and employee id, folded. */
    search: string;
    department: string;
    title: string;
    email: string;
    leaves_on: string;
    merged_into: number | null;
  };
  photo: { holder_id: number; jpeg: Uint8Array };
  card: {
    id: number;
    batch_id: number;
    code_id: number;
    number: bigint;
    frame: string;
    /** Null when it matches the number, and empty when nothing is printed. */
    printed: string | null;
    state: CardState;
    holder_id: number | null;
    order_number: string | null;
    destroyed: Flag | null;
    replaced_by: number | null;
    /** How often the card has changed since it was added. Null for never. */
    revision: number | null;
    /** The last day of a loan. */
    due_on: string | null;
    /** How often it came back into use after it had ended. Null for never. */
    reinstated: number | null;
  };
  /** For searching: see `name-pages.ts`. */
  name_page: { id: number; names: string };
  /** Card counts, kept beside the cards so that no screen has to count a million rows. */
  tally: { batch_id: number; code_id: number; state: CardState; count: number };
  /** The numbers of a cancelled batch or undone import. */
  hold: { batch_id: number; code_id: number; first: bigint; last: bigint };
  /** What an import found on a card before it updated it. */
  import_update: {
    batch_id: number;
    card_id: number;
    state: CardState;
    holder_id: number | null;
    printed: string | null;
    order_number: string | null;
    revision_before: number | null;
    revision: number;
  };
  /** Which desk is writing an unconfirmed number. */
  write_claim: { card_id: number; workstation: string; process_id: number };
  /** What is still to be done about a card at a site. Overdue loans and low stock are worked out, not stored. */
  todo: {
    kind: StoredTodoKind;
    site_id: number;
    card_id: number;
    holder_id: number | null;
    /** For a card to enrol: somebody else, for whom the doors may still have it. */
    former_id: number | null;
    since: string;
  };
  /** A card that gives up its number to settle a conflict, and the card set aside for its holder. */
  swap: { card_id: number; new_card_id: number | null; planned_at: string };
  /** What may be known of a site's card keys. The keys themselves are never in a registry. */
  key_set: {
    uid: string;
    site_uid: string;
    version: number;
    layout: string;
    checks: string;
    created_at: string;
    backed_up_at: string | null;
  };
  /** The one physical card that a number may be on. With no key set, the card was enrolled by its serial number. */
  binding: { card_id: number; serial: string; key_set: string | null };
  box_check: { id: number; batch_id: number; started_at: string; finished_at: string | null };
  scan: {
    id: number;
    check_id: number;
    card_id: number | null;
    at: string;
    operator: string;
    input: string;
    verdict: Verdict;
    partial: Flag;
    /** Somebody gave the number, and no reader did. */
    typed: Flag;
  };
  conflict: {
    id: number;
    key: string;
    kind: CardConflictKind;
    sides: string;
    count: number;
    unsettled: number;
    /** Shared by the conflicts of one kind between the same batches, which are split into runs together. */
    story: string;
  };
  conflict_card: { conflict_id: number; group_no: number; card_id: number };
  acknowledgement: { key: string; reason: string };
  event: {
    id: number;
    at: string;
    operator: string;
    workstation: string;
    action: string;
    summary: string;
    batch_id: number | null;
    card_id: number | null;
    holder_id: number | null;
    note: string;
    hash: string;
    /** Its hash where it was first written, if a restore has linked it into another chain. */
    first_hash: string | null;
  };
}

/** Each table with its primary key, parents before children. */
export const TABLE_KEYS: { [Name in keyof Tables]: (keyof Tables[Name] & string)[] } = {
  document: ['kind', 'name'],
  site: ['id'],
  code: ['id'],
  reservation: ['code_id', 'first'],
  batch: ['id'],
  holder: ['id'],
  name_page: ['id'],
  photo: ['holder_id'],
  card: ['id'],
  tally: ['batch_id', 'code_id', 'state'],
  hold: ['batch_id', 'code_id', 'first'],
  import_update: ['batch_id', 'card_id'],
  write_claim: ['card_id'],
  todo: ['kind', 'site_id', 'card_id'],
  swap: ['card_id'],
  key_set: ['uid'],
  binding: ['card_id', 'serial'],
  box_check: ['id'],
  scan: ['id'],
  conflict: ['id'],
  conflict_card: ['conflict_id', 'group_no', 'card_id'],
  acknowledgement: ['key'],
  event: ['id'],
};

export type Db = Kysely<Tables>;
