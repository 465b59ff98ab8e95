export const FIELD_NAMES = ['facility', 'card', 'issue', 'oem', 'manufacturer', 'tech', 'site'] as const;
export type FieldName = (typeof FIELD_NAMES)[number];
export type Fields = Partial<Record<FieldName, bigint>>;

export const FIELD_LABELS: Record<FieldName, string> = {
  facility: 'facility code',
  card: 'card number',
  issue: 'issue level',
  oem: 'OEM code',
  manufacturer: 'manufacturer code',
  tech: 'technology code',
  site: 'site number',
};

/** `bit` is set so that it and the bits `over` hold an even, or odd, number of ones. */
export interface Check {
  parity: 'even' | 'odd';
  bit: number;
  over: number[];
}

/** Positions count from 1, the first bit sent. A field lists its most significant bit first. */
export interface Layout {
  bits: number;
  fields: Partial<Record<FieldName, number[]>> & { card: number[] };
  zeros?: number[];
  ones?: number[];
  /** In the order that they are computed: a later check may cover an earlier one. */
  checks: Check[];
}

export interface Format extends Layout {
  id: string;
  name: string;
  aliases?: string[];
  /** The published layout is incomplete or contradicted, so it must be proved before it is issued. */
  unconfirmed?: boolean;
  custom?: boolean;
  /** Where the publisher issues fewer numbers than the field holds. */
  highestIssued?: bigint;
  /** How an unclear document was read, and why. */
  reading?: string;
}

export function span(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Two bits in every three, leaving out `skipped` and every third bit from it. */
export function twoOfThree(first: number, last: number, skipped: number): number[] {
  return span(first, last).filter((position) => (position - skipped) % 3 !== 0);
}

export const even = (bit: number, over: number[]): Check => ({ parity: 'even', bit, over });
export const odd = (bit: number, over: number[]): Check => ({ parity: 'odd', bit, over });

/** The low bits of the XOR of some bytes. Each is the even parity of one column of those bytes. */
export function xorOfBytes(checksum: number[], bytes: number[]): Check[] {
  const firstColumn = 8 - checksum.length;
  return checksum.map((bit, index) =>
    even(
      bit,
      bytes.filter((_, offset) => offset % 8 === firstColumn + index),
    ),
  );
}

export function fieldNamesOf(layout: Layout): FieldName[] {
  return FIELD_NAMES.filter((name) => layout.fields[name]);
}

/** The fields besides the facility code that stay the same across a site's cards. */
export function extraFieldsOf(layout: Layout): FieldName[] {
  return fieldNamesOf(layout).filter((name) => name !== 'facility' && name !== 'card');
}

/** `2–9`, or `3, 4, 6–8` where the bits are scattered. */
export function positionsText(positions: readonly number[]): string {
  const runs: number[][] = [];
  for (const position of positions) {
    const run = runs.at(-1);
    if (run?.at(-1) === position - 1) run.push(position);
    else runs.push([position]);
  }
  return runs.map((run) => (run.length > 2 ? `${run[0]}–${run.at(-1)}` : run.join(', '))).join(', ');
}

export const checkText = (check: Check): string => `bit ${check.bit} ${check.parity} over ${positionsText(check.over)}`;
