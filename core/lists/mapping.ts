import { z } from 'zod';
import { NOTATION_IDS } from '../notations/notation.ts';
import { folded } from '../text.ts';
import { rankOf, readHeading } from './heading.ts';

export const LIMITS = {
  fileBytes: 200 * 2 ** 20,
  unzippedBytes: 400 * 2 ** 20,
  rows: 2_000_000,
  cellLength: 10_000,
  rangeCards: 65_536,
  /** For the types of file that are held whole in memory while they are read. */
  wholeFileBytes: 20 * 2 ** 20,
  wholeFileCells: 5_000_000,
  columns: 1000,
};

/** What a column can mean. */
export const ROLES = {
  card: 'Card number',
  facility: 'Facility code',
  format: 'Format',
  printed: 'Printed number',
  formerCard: 'Earlier card',
  lastCard: 'Last card of a range',
  cardCount: 'Number of cards in a range',
  kind: 'Type of credential',
  holder: 'Holder',
  firstName: 'First name',
  lastName: 'Last name',
  employeeId: 'Employee id',
  systemId: 'Id in that system',
  department: 'Department',
  title: 'Job title',
  email: 'E-mail',
  leavesOn: 'Leaving date',
  state: 'State',
  enabled: 'Enabled',
  disabled: 'Switched off',
  lost: 'Lost or stolen',
  revoked: 'Revoked',
  expires: 'Expiry date',
  notes: 'Notes',
  order: 'Order number',
  batch: 'Batch',
  cardData: 'Facility and card together',
  serialCard: 'Serial number, as a card',
  serial: 'Serial number (skipped)',
  issue: 'Issue level',
  oem: 'OEM code',
  manufacturer: 'Manufacturer code',
  tech: 'Technology code',
  site: 'Site number (Wiegand37a)',
} as const;
export type Role = keyof typeof ROLES;
export const ROLE_IDS = Object.keys(ROLES) as [Role, ...Role[]];

export const PRESET_IDS = [
  'verkada',
  'genetec',
  'ict',
  'uhppote',
  'unifi',
  'rhombus',
  'pdk',
  'kantech',
  'axis',
  'net2',
  'ivms',
  'zkaccess',
  'biostar',
  '2n',
  'millennium',
  'keri',
  'niagara',
] as const;
export type PresetId = (typeof PRESET_IDS)[number];

/** What a status can be said to mean. */
export const STATUS_MEANINGS = { live: 'In use', off: 'Switched off', lost: 'Lost', revoked: 'Revoked' } as const;
export type StatusMeaning = keyof typeof STATUS_MEANINGS;
export const STATUS_MEANING_IDS = Object.keys(STATUS_MEANINGS) as [StatusMeaning, ...StatusMeaning[]];

/** A heading, or a position counted from 1. */
const column = z.union([z.int().min(1).max(LIMITS.columns), z.string().max(200)]);

const holderAnswer = z.enum(['handed-on', 'second-card']);

/** Whatever is left out is worked out from the file, or asked. */
export const importChoicesSchema = z.object({
  sheet: z.string().max(100).optional(),
  encoding: z.string().max(40).optional(),
  /** The line that holds the headings, or 0 for none. */
  headerLine: z.int().min(0).optional(),
  preset: z.enum([...PRESET_IDS, 'none']).optional(),
  /** The column that has a role. Null leaves the role out. */
  columns: z.partialRecord(z.enum(ROLE_IDS), column.nullable()).optional(),
  /** The role that a column has, which other columns may have too. Of two about one column, the later holds. */
  meanings: z
    .array(z.object({ column, role: z.enum([...ROLE_IDS, 'ignore']) }))
    .max(LIMITS.columns)
    .optional(),
  statuses: z
    .array(z.object({ status: z.string().max(400), means: z.enum(STATUS_MEANING_IDS) }))
    .max(1000)
    .optional(),
  /** The file's own names for formats. */
  formatNames: z
    .array(z.object({ name: z.string().max(200), format: z.string().max(40) }))
    .max(100)
    .optional(),
  format: z.string().max(40).optional(),
  facility: z.bigint().min(0n).optional(),
  notation: z.enum(NOTATION_IDS).optional(),
  /** What `31,001` means in the card column. */
  commas: z.enum(['thousands', 'pair', 'list']).optional(),
  /** What `3001-5001` means: a range, a facility code and card, or the printed and the encoded number. */
  dashes: z.enum(['range', 'pair', 'printed']).optional(),
  /** Whether `42.2` is card 20000 that has lost its zeros, or card 2. */
  decimals: z.enum(['padded', 'exact']).optional(),
  /** What a panel has added to card numbers. Each number loses the largest offset that it reaches. */
  offsets: z.array(z.bigint().min(1n)).max(100).optional(),
  /** Long numbers that end in zeros are exact, not rounded. */
  exactDigits: z.boolean().optional(),
  /** Whether a row that nothing tells apart from a card of this site is that card, or its twin. */
  repeats: z.enum(['same', 'another']).optional(),
  /** Whether a card of this site that the file shows with somebody else was handed on, or has a twin. */
  newHolders: holderAnswer.optional(),
  /** The same, for single cards. */
  holderAnswers: z
    .array(z.object({ line: z.int(), card: z.string().max(100), answer: holderAnswer }))
    .max(1000)
    .optional(),
});
export type ImportChoices = z.infer<typeof importChoicesSchema>;

/** Positions counted from 0. */
export type Columns = Partial<Record<Role, number>>;

export interface Row {
  line: number;
  cells: string[];
}

export interface LineNote {
  line: number;
  /** The card cell alone. The rest of the row may hold a PIN. */
  value: string;
  reason: string;
}

export const headingKey = (heading: string): string =>
  folded(heading)
    .replace(/\(.*\)/, '')
    .replace(/[^\p{L}\p{N}]/gu, '');

/** The likeliest column for each role, by headings that are understood in full. */
export function columnsByHeading(headings: readonly string[]): Columns {
  const columns: Columns = {};
  const ranked = headings
    .slice(0, LIMITS.columns)
    .map((text, position) => ({ heading: readHeading(text), position }))
    .filter(({ heading }) => heading.sure)
    .sort((left, right) => rankOf(right.heading) - rankOf(left.heading));
  for (const { heading, position } of ranked)
    if (heading.role && heading.role !== 'other' && heading.role !== 'secret') columns[heading.role] ??= position;
  const bareNumber = headings.findIndex((text) => headingKey(text) === 'number');
  if (bareNumber >= 0) columns.card ??= bareNumber;
  return columns;
}
