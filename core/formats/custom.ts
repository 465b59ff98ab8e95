import { z } from 'zod';
import { unique } from '../collections.ts';
import { refuse } from '../failure.ts';
import { listed } from '../text.ts';
import { FIELD_LABELS, fieldNamesOf, span, type Check, type Format, type Layout } from './format.ts';
import { MAX_FRAME_BITS } from './frame.ts';

const position = z.int().min(1).max(MAX_FRAME_BITS);
const positions = z.array(position).max(MAX_FRAME_BITS);
const field = positions.optional();

export const customFormatSchema = z.object({
  id: z
    .string()
    .trim()
    .regex(/^[A-Za-z][\w-]{0,23}$/, 'must start with a letter and have up to 24 letters, digits or hyphens'),
  name: z.string().trim().max(80).default(''),
  bits: z.int().min(4).max(MAX_FRAME_BITS),
  fields: z.strictObject({
    facility: field,
    card: positions,
    issue: field,
    oem: field,
    manufacturer: field,
    tech: field,
    site: field,
  }),
  zeros: field,
  ones: field,
  checks: z.array(z.object({ parity: z.enum(['even', 'odd']), bit: position, over: positions })).max(MAX_FRAME_BITS),
});
export type CustomFormat = z.infer<typeof customFormatSchema>;

/** Orders the checks so that each comes after the parity bits that it covers. */
function inComputingOrder(checks: readonly Check[]): Check[] {
  const ordered: Check[] = [];
  let waiting = [...checks];
  while (waiting.length > 0) {
    const unknown = waiting.map((check) => check.bit);
    const ready = waiting.filter((check) => !check.over.some((bit) => unknown.includes(bit)));
    if (ready.length === 0) {
      refuse(
        `The parity is circular: bit ${listed(unknown.map(String))} cannot be worked out, because a parity bit covers itself or one that covers it. Take one out of the other’s span.`,
      );
    }
    ordered.push(...ready);
    waiting = waiting.filter((check) => !ready.includes(check));
  }
  return ordered;
}

/** Refuses a layout that cannot work. Bits that were given no job become fixed zeros. */
export function soundLayout(draft: Layout): Layout {
  const owners = new Map<number, string>();
  const claim = (bits: readonly number[], owner: string): void => {
    for (const bit of bits) {
      if (bit > draft.bits)
        refuse(`Bit ${bit} of the ${owner} lies outside a ${draft.bits}-bit frame. Move it, or lengthen the frame.`);
      const rival = owners.get(bit);
      if (rival) refuse(`The ${rival} and the ${owner} overlap at bit ${bit}. Give each bit one job.`);
      owners.set(bit, owner);
    }
  };
  if (draft.fields.card.length === 0) refuse('The format has no card number. Mark the bits that hold it.');
  const fields: Layout['fields'] = { card: draft.fields.card };
  for (const name of fieldNamesOf(draft)) {
    const bits = draft.fields[name] ?? [];
    claim(bits, FIELD_LABELS[name]);
    if (bits.length > 0) fields[name] = bits;
  }
  const ones = draft.ones ?? [];
  claim(ones, 'fixed ones');
  for (const { bit, over, parity } of draft.checks) {
    claim([bit], `${parity} parity bit`);
    if (over.length === 0) refuse(`Parity bit ${bit} covers nothing. Mark the bits that it checks.`);
    if (over.some((covered) => covered > draft.bits))
      refuse(`Parity bit ${bit} covers bits outside the frame. Shorten its span.`);
  }
  const zeros = span(1, draft.bits).filter((bit) => !owners.has(bit));
  claim(draft.zeros ?? [], 'fixed zeros');
  const checks = draft.checks.map((check) => ({
    ...check,
    over: unique(check.over).sort((left, right) => left - right),
  }));
  return { bits: draft.bits, fields, zeros, ones, checks: inComputingOrder(checks) };
}

export function customFormat(definition: CustomFormat): Format {
  return { id: definition.id, name: definition.name || definition.id, ...soundLayout(definition), custom: true };
}

export function definitionOf({ id, name, bits, fields, zeros, ones, checks }: Format): CustomFormat {
  return { id, name, bits, fields, zeros, ones, checks };
}
