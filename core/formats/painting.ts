import { unique } from '../collections.ts';
import { fieldNamesOf, span, type Check, type FieldName, type Layout } from './format.ts';

/** What a click on the bit grid does: gives bits a job, or marks the span of the parity bit at `covering`. */
export type Brush = FieldName | Check['parity'] | 'zero' | 'one' | { covering: number };

const ascendingBits = (bits: number[]): number[] => bits.sort((left, right) => left - right);

function withoutBits(layout: Layout, removed: (bit: number) => boolean): Layout {
  const keep = (bits: number[] = []): number[] => bits.filter((bit) => !removed(bit));
  const fields = Object.fromEntries(
    fieldNamesOf(layout)
      .map((name) => [name, keep(layout.fields[name])] as const)
      .filter(([, bits]) => bits.length > 0),
  );
  return {
    bits: layout.bits,
    fields: { card: [], ...fields },
    ones: keep(layout.ones),
    checks: layout.checks.filter((check) => !removed(check.bit)),
  };
}

export function resized(layout: Layout, bits: number): Layout {
  const kept = withoutBits(layout, (bit) => bit > bits);
  return {
    ...kept,
    bits,
    checks: kept.checks.map((check) => ({ ...check, over: check.over.filter((bit) => bit <= bits) })),
  };
}

export function painted(layout: Layout, brush: Brush, from: number, to: number): Layout {
  const bits = span(Math.min(from, to), Math.max(from, to));
  if (typeof brush === 'object') {
    const toggled = ({ over, bit }: Check): number[] =>
      from === to && over.includes(to)
        ? over.filter((other) => other !== to)
        : ascendingBits(unique([...over, ...bits]).filter((other) => other !== bit));
    return {
      ...layout,
      checks: layout.checks.map((check) => (check.bit === brush.covering ? { ...check, over: toggled(check) } : check)),
    };
  }
  if (brush === 'even' || brush === 'odd') {
    const cleared = withoutBits(layout, (bit) => bit === to);
    return {
      ...cleared,
      checks: [
        ...cleared.checks,
        { parity: brush, bit: to, over: layout.checks.find((check) => check.bit === to)?.over ?? [] },
      ],
    };
  }
  const cleared = withoutBits(layout, (bit) => bits.includes(bit));
  if (brush === 'zero') return cleared;
  if (brush === 'one') return { ...cleared, ones: ascendingBits([...(cleared.ones ?? []), ...bits]) };
  return {
    ...cleared,
    fields: { ...cleared.fields, [brush]: ascendingBits([...(cleared.fields[brush] ?? []), ...bits]) },
  };
}
