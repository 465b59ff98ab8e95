import { z } from 'zod';
import type { Card, HistoryEntry, Holder, Person } from '../model.ts';
import { STAFF_ROLES, type StaffRole } from '../people/staff-list.ts';
import { call, day, file, id, job, offset, words } from './call.ts';

export const PEOPLE_ORDERS = ['name', 'employeeId', 'department', 'leavesOn'] as const;
export type PeopleOrder = (typeof PEOPLE_ORDERS)[number];

/** A search is sorted in memory, so it stops at this many matches. */
export const MOST_PEOPLE_FOUND = 1000;

export interface ListedPerson extends Person {
  /** How many cards they hold now, and the first of them. */
  cardCount: number;
  card: Card | null;
}

export interface PersonDetail {
  /** Asking for somebody who was merged gives the person they became. An erased person has an empty name. */
  person: Person;
  /** Those in use first. */
  cards: Card[];
  moreCards: boolean;
  history: HistoryEntry[];
  /** Others with the same name or employee id. */
  lookalikes: Person[];
}

/** A row that may be somebody who is already here. */
export interface WhoQuestion {
  line: number;
  row: Holder;
  by: 'name' | 'employee id';
  candidates: Person[];
  /** Null for somebody new, and undefined until it is answered. */
  answer: number | null | undefined;
}

export interface StaffImport {
  /** False for a preview, and while a question is open or a row is rejected. */
  saved: boolean;
  headings: string[];
  /** Positions counted from 1. */
  columns: Partial<Record<StaffRole, number>>;
  sheets: string[];
  sheet: string | null;
  unread: string[];
  warnings: string[];
  /** Why no row could be read. */
  problem: string | null;
  added: number;
  updated: number;
  unchanged: number;
  /** Each list has only the first of its kind. */
  renamed: { from: string; to: string }[];
  questions: WhoQuestion[];
  openQuestions: number;
  rejected: { line: number; reason: string }[];
  rejectedCount: number;
  /** They hold a card, and the list lacks them or says that they have left. */
  gone: ListedPerson[];
  goneCount: number;
}

const details = {
  name: words(200).min(1),
  employeeId: words(60).optional(),
  department: words(200).optional(),
  title: words(200).optional(),
  email: words(200)
    .regex(/^([^\s@]+@[^\s@]+)?$/, 'must be an address such as ada@example.com')
    .optional(),
  leavesOn: z.union([day, z.literal('')], 'must be a date written as YYYY-MM-DD').optional(),
};
export const newPerson = z.object(details);

export const peopleCalls = {
  'holders.search': call('verifier', { text: words(200) }).returns<Person[]>(),
  'holders.erase': job('administrator', { id }).returns<void>(),
  'people.list': call('verifier', {
    text: words(200).default(''),
    department: words(200).optional(),
    sort: z.enum(PEOPLE_ORDERS).default('name'),
    descending: z.boolean().default(false),
    from: offset,
    limit: z.int().min(1).max(500).default(50),
  }).returns<{ people: ListedPerson[]; more: boolean; cutShort: boolean }>(),
  /** Everybody, in the order in which they were added. */
  'people.page': call('verifier', { after: id.optional() }).returns<Person[]>(),
  'people.departments': call('verifier', {}).returns<string[]>(),
  'people.get': call('verifier', { id }).returns<PersonDetail>(),
  /** Always a new person: a name is not an identity. */
  'people.add': call('issuer', details).returns<{ person: Person; warnings: string[] }>(),
  /** Changes only the details that are given. */
  'people.edit': call('issuer', { id, ...details, name: details.name.optional() }).returns<{
    person: Person;
    warnings: string[];
  }>(),
  'people.merge': job('issuer', { keepId: id, otherId: id }).returns<{ person: Person; warnings: string[] }>(),
  'people.import': job('administrator', {
    file,
    sheet: words(100).optional(),
    encoding: words(40).optional(),
    /** A heading, or a position counted from 1. Null leaves the role out. */
    columns: z.partialRecord(z.enum(STAFF_ROLES), z.union([id, words(200)]).nullable()).default({}),
    answers: z
      .array(z.object({ line: id, personId: id.nullable() }))
      .max(10_000)
      .default([]),
    /** For the other rows where only a name matches. `same` settles those that fit just one person. */
    namesakes: z.enum(['same', 'another']).optional(),
    dryRun: z.boolean().default(false),
    skipRejected: z.boolean().default(false),
  }).returns<StaffImport>(),
  /** Cards that did not come back are revoked, and wait to be collected. */
  'people.leave': job('issuer', {
    id,
    returned: z.array(id).max(5000).default([]),
    destroyReturned: z.boolean().default(false),
  }).returns<{ returned: number; revoked: number }>(),
};
