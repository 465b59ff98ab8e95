import { z } from 'zod';
import { NOTATION_IDS } from '../notations/notation.ts';
import { folded } from '../text.ts';

export const LIMITS = {
  fileBytes: 200 * 2 ** 20,
  unzippedBytes: 400 * 2 ** 20,
  rows: 2_000_000,
  cellLength: 10_000,
  rangeCards: 65_536,
};

/** What a column can mean, and the headings that usually say so, the surest first. */
export const ROLES = {
  card: {
    label: 'Card number',
    headings:
      'encodednum encodednumber encodedcardnumber encoded internalnumber cardnumber cardnum cardno cardnr card cardid badgeid badgenumber badgeno badgenum badge cards cardnumbers credentialnumber credentialid credential credentials accesscard accesscard1 fobnumber fob tokennumber token tagid cn number',
  },
  facility: {
    label: 'Facility code',
    headings: 'facilitycode facility fc sitecode faccode facilityid facilityno facilitynumber cardbatch sc',
  },
  format: { label: 'Format', headings: 'cardformat format formatname' },
  printed: {
    label: 'Printed number',
    headings: 'printed printednumber printedno printednum hotstamp hotstampnumber externalnumber',
  },
  holder: {
    label: 'Holder',
    headings:
      'holder fullname name cardholder cardholdername cardusername holdername employeename issuedto assignedto person employee user username',
  },
  firstName: { label: 'First name', headings: 'firstname givenname forename first' },
  lastName: { label: 'Last name', headings: 'lastname surname familyname last' },
  employeeId: {
    label: 'Employee id',
    headings: 'employeeid employeeno employeenumber staffid staffno staffnumber externalid personnelno personid',
  },
  state: { label: 'State', headings: 'state cardstate status cardstatus' },
  enabled: { label: 'Enabled', headings: 'enabled active' },
  notes: { label: 'Notes', headings: 'notes note comment comments remarks' },
  order: { label: 'Order number', headings: 'order ordernumber orderno salesorder purchaseorder ponumber po' },
  batch: { label: 'Batch', headings: 'batch' },
  cardData: { label: 'Facility and card together', headings: 'credentialcarddata carddata' },
  serial: { label: 'Serial number (skipped)', headings: 'cardnumberhex csn uid' },
  issue: { label: 'Issue level', headings: 'issuelevel issue' },
  oem: { label: 'OEM code', headings: 'oemcode oem' },
  manufacturer: { label: 'Manufacturer code', headings: 'manufacturercode' },
  tech: { label: 'Technology code', headings: 'technologycode techcode tech' },
  site: { label: 'Site number (Wiegand37a)', headings: 'sitenumberfield' },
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
] as const;
export type PresetId = (typeof PRESET_IDS)[number];

/** Whatever is left out is worked out from the file, or asked. */
export const importChoicesSchema = z.object({
  sheet: z.string().max(100).optional(),
  encoding: z.string().max(40).optional(),
  /** The line that holds the headings, or 0 for none. */
  headerLine: z.int().min(0).optional(),
  preset: z.enum([...PRESET_IDS, 'none']).optional(),
  /** A heading, or a position counted from 1. Null leaves the role out. */
  columns: z
    .partialRecord(z.enum(ROLE_IDS), z.union([z.int().min(1).max(1000), z.string().max(200), z.null()]))
    .optional(),
  format: z.string().max(40).optional(),
  facility: z.bigint().min(0n).optional(),
  notation: z.enum(NOTATION_IDS).optional(),
  /** What `31,001` means in the card column. */
  commas: z.enum(['thousands', 'pair', 'list']).optional(),
  /** Long numbers that end in zeros are exact, not rounded. */
  exactDigits: z.boolean().optional(),
  /** Whether a row that nothing tells apart from a card of this site is that card, or its twin. */
  repeats: z.enum(['same', 'another']).optional(),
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

export const isPinHeading = (heading: string): boolean =>
  /(^|[^a-z])pins?([^a-z]|$)|pin(code|number)|pass(code|word)/.test(
    folded(heading.replace(/([a-z])([A-Z])/g, '$1 $2')),
  );

export function columnsByHeading(headings: readonly string[]): Columns {
  const keys = headings.map((heading) => (isPinHeading(heading) ? '' : headingKey(heading)));
  const columns: Columns = {};
  for (const role of ROLE_IDS) {
    const found = ROLES[role].headings.split(' ').find((heading) => keys.includes(heading));
    if (found) columns[role] = keys.indexOf(found);
  }
  return columns;
}
