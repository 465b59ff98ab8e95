import { z } from 'zod';
import type { Doubt } from '../lists/card-cell.ts';
import {
  importChoicesSchema,
  PRESET_IDS,
  type ImportChoices,
  type LineNote,
  type Row,
  type StatusMeaning,
} from '../lists/mapping.ts';
import type { Question } from '../lists/questions.ts';
import type { Structure } from '../lists/structure.ts';
import { NOTATION_IDS, type NotationId } from '../notations/notation.ts';
import type { Conflict } from '../conflicts/conflicts.ts';
import type { NamedFile } from '../report.ts';
import { call, file, id, job, tableType, words } from './call.ts';
import { selection } from './cards.ts';

/** How a file was read, with all that the user may change. */
export interface FileReading {
  choices: ImportChoices;
  remembered: boolean;
  encoding: string | null;
  sheets: string[];
  sheet: string | null;
  structure: Structure;
  format: string | null;
  notation: NotationId | null;
  /** The first rows with their PINs hidden, and the cards that each gives. */
  sample: (Row & { cards: string })[];
  /** No row is read until this is answered. */
  question: Question | null;
  /** An answer to one of these would let rejected rows be read. */
  rowQuestions: Question[];
  /** Those that Sitecode does not understand by itself. Without an answer, their cards count as in use. */
  statuses: { status: string; line: number; count: number; means: StatusMeaning | null }[];
  /** Every column with data that was not used, and those of them that may hold cards, codes, states or holders. */
  unread: string[];
  doubtful: string[];
  whyNoCards: string | null;
  doubts: Doubt[];
  skipped: LineNote[];
  rejected: LineNote[];
  skippedCount: number;
  rejectedCount: number;
  warnings: string[];
}

/** A card of the site that the file shows with somebody else. */
export interface NewHolder {
  line: number;
  card: string;
  here: string;
  there: string;
  /** Without one, it is taken as a second card. */
  answer: NonNullable<ImportChoices['newHolders']> | null;
}

export interface ImportOutcome extends FileReading {
  /** Null unless the import was made and changed something. */
  batchId: number | null;
  imported: number;
  updated: number;
  unchanged: number;
  /** Rows that nothing tells apart from a card of this site. */
  untold: number;
  /** The first few. */
  newHolders: NewHolder[];
  newHolderCount: number;
  openNewHolders: number;
  /** Whether the file also agrees with cards that the site already has. */
  isLaterExport: boolean;
  /** The first few that this import reveals. */
  conflicts: Conflict[];
  conflictCount: number;
}

export const DISCREPANCIES = {
  dead: 'Live at the doors, but lost or revoked here',
  unknown: 'Live at the doors, but unknown here',
  absent: 'Issued here, but not live at the doors',
  holder: 'A different holder',
} as const;

export interface Discrepancy {
  kind: keyof typeof DISCREPANCIES;
  card: string;
  there: string;
  here: string;
}

export interface Reconciliation extends FileReading {
  agreeing: number;
  discrepancies: Discrepancy[];
  /** Items of the to-do list that the file shows to be done. */
  proved: { enrol: number; remove: number };
}

/** Without `choices`, the mapping last used for a file like this one applies. */
const source = { siteId: id, file, choices: importChoicesSchema.optional() };

export const listCalls = {
  'files.import': job('administrator', {
    ...source,
    dryRun: z.boolean().default(false),
    skipRejected: z.boolean().default(false),
    /** Changes nothing if a later export has new holders and `choices` does not say what they mean. */
    stopAtNewHolders: z.boolean().default(false),
  }).returns<ImportOutcome>(),
  /** Keeps answers for every later file. */
  'files.rememberStatuses': call('administrator', {
    statuses: importChoicesSchema.shape.statuses.unwrap(),
  }).returns<void>(),
  'files.reconcile': job('administrator', { ...source, tickOff: z.boolean().default(false) }).returns<Reconciliation>(),
  'files.export': job('administrator', {
    type: tableType,
    siteId: id.optional(),
    batchId: id.optional(),
    /** Instead of a site or batch. */
    selection: selection.optional(),
    /** Only the cards that the to-do list has to enrol. */
    toEnrol: z.boolean().default(false),
    notation: z.enum(NOTATION_IDS).optional(),
    preset: z.enum(PRESET_IDS).optional(),
    allStates: z.boolean().default(false),
    /** Separates with tabs, unless a preset has its own separator. */
    tabs: z.boolean().default(false),
  }).returns<NamedFile & { count: number; leftOut: number }>(),
  /** Saves rows that a screen is showing. */
  'files.table': job('issuer', {
    name: words(80),
    type: tableType,
    headings: z.array(z.string()),
    rows: z.array(z.array(z.string())),
  }).returns<NamedFile>(),
  'files.rows': job('issuer', { file }).returns<Row[]>(),
};
