import { remembered } from '../collections.ts';
import { refuse } from '../failure.ts';
import { smaller } from '../ranges.ts';
import { FIELD_LABELS, fieldNamesOf, span, type FieldName, type Fields, type Format, type Layout } from './format.ts';
import { bitMask, lowBits, type Frame } from './frame.ts';

/** Neighbouring bits of a value, moved to or from the frame in one shift. */
interface Slice {
  mask: bigint;
  inValue: bigint;
  inFrame: bigint;
}

interface Compiled {
  fields: { name: FieldName; slices: Slice[] }[];
  limits: Fields;
  data: Slice[];
  checks: { bit: bigint; over: bigint; wanted: number }[];
  fixedMask: bigint;
  fixedValue: bigint;
}

function slicesOf(bits: number, positions: readonly number[]): Slice[] {
  const slices: Slice[] = [];
  let width = 0;
  positions.forEach((position, index) => {
    width++;
    if (positions[index + 1] === position + 1) return;
    slices.push({
      mask: lowBits(width),
      inValue: BigInt(positions.length - 1 - index),
      inFrame: BigInt(bits - position),
    });
    width = 0;
  });
  return slices;
}

function compile(layout: Layout): Compiled {
  const { bits, checks, zeros = [], ones = [] } = layout;
  return {
    fields: fieldNamesOf(layout).map((name) => ({ name, slices: slicesOf(bits, layout.fields[name] ?? []) })),
    limits: Object.fromEntries(fieldNamesOf(layout).map((name) => [name, highestValue(layout, name)])),
    data: slicesOf(
      bits,
      span(1, bits).filter((position) => !checks.some((check) => check.bit === position)),
    ),
    checks: checks.map((check) => ({
      bit: bitMask(bits, [check.bit]),
      over: bitMask(bits, check.over),
      wanted: check.parity === 'odd' ? 1 : 0,
    })),
    fixedMask: bitMask(bits, [...zeros, ...ones]),
    fixedValue: bitMask(bits, ones),
  };
}

const compiledLayouts = new WeakMap<Layout, Compiled>();
const compiled = (layout: Layout): Compiled => remembered(compiledLayouts, layout, () => compile(layout));

function place(slices: Slice[], value: bigint): bigint {
  let frame = 0n;
  for (const slice of slices) frame |= ((value >> slice.inValue) & slice.mask) << slice.inFrame;
  return frame;
}

function extract(slices: Slice[], frame: bigint): bigint {
  let value = 0n;
  for (const slice of slices) value |= ((frame >> slice.inFrame) & slice.mask) << slice.inValue;
  return value;
}

function parityOf(value: bigint): number {
  while (value > 0xffffffffn) value = (value >> 32n) ^ (value & 0xffffffffn);
  let folded = Number(value);
  for (let distance = 16; distance > 0; distance >>= 1) folded ^= folded >>> distance;
  return folded & 1;
}

function withChecks(codec: Compiled, frame: bigint): bigint {
  for (const check of codec.checks) if (parityOf(frame & check.over) !== check.wanted) frame |= check.bit;
  return frame;
}

export function highestValue(layout: Layout, name: FieldName): bigint {
  return lowBits(layout.fields[name]?.length ?? 0);
}

export const cardDigits = (format: Format): number => String(highestValue(format, 'card')).length;

/** The registry keeps card numbers in a signed 64-bit column. */
export const HIGHEST_STORED_NUMBER = lowBits(63);

export function highestAllocatable(format: Format): bigint {
  return smaller(format.highestIssued ?? highestValue(format, 'card'), HIGHEST_STORED_NUMBER);
}

/** Why these values cannot go into this format, or null if they can. */
export function fieldProblem(format: Format, fields: Fields): string | null {
  const { limits } = compiled(format);
  for (const name of Object.keys(fields) as FieldName[]) {
    const value = fields[name];
    if (value === undefined) continue;
    const highest = limits[name];
    if (highest === undefined)
      return `${format.id} has no ${FIELD_LABELS[name]}. Leave it out, or choose another format.`;
    if (value < 0n || value > highest) {
      return `The ${FIELD_LABELS[name]} ${value} does not fit ${format.id}, which holds 0 to ${highest}. Check the number, or choose a longer format.`;
    }
  }
  return null;
}

/** A field that is left out is zero. A value that does not fit is refused, never cut. */
export function encode(format: Format, fields: Fields): Frame {
  const problem = fieldProblem(format, fields);
  if (problem) refuse(problem);
  const codec = compiled(format);
  let frame = codec.fixedValue;
  for (const field of codec.fields) frame |= place(field.slices, fields[field.name] ?? 0n);
  return { bits: format.bits, value: withChecks(codec, frame) };
}

/** Reads the fields whether or not the frame is valid. */
export function decode(layout: Layout, frame: Frame): Fields & { card: bigint } {
  const fields: Fields & { card: bigint } = { card: 0n };
  for (const field of compiled(layout).fields) fields[field.name] = extract(field.slices, frame.value);
  return fields;
}

export function checksPassed(layout: Layout, frame: Frame): boolean[] {
  return compiled(layout).checks.map((check) => parityOf(frame.value & (check.over | check.bit)) === check.wanted);
}

export function isValid(layout: Layout, frame: Frame): boolean {
  const { fixedMask, fixedValue } = compiled(layout);
  return (
    frame.bits === layout.bits &&
    (frame.value & fixedMask) === fixedValue &&
    !checksPassed(layout, frame).includes(false)
  );
}

export const dataWidth = (layout: Layout): number => layout.bits - layout.checks.length;

/** The frame without its parity and checksum bits. */
export function dataBits(layout: Layout, frame: Frame): bigint {
  return extract(compiled(layout).data, frame.value);
}

export function fromDataBits(layout: Layout, data: bigint): Frame {
  const codec = compiled(layout);
  return { bits: layout.bits, value: withChecks(codec, place(codec.data, data)) };
}
