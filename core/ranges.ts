/** Both ends are included. */
export interface Range {
  first: bigint;
  last: bigint;
}

export function ascending(left: bigint, right: bigint): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

export const smaller = (left: bigint, right: bigint): bigint => (left < right ? left : right);
export const larger = (left: bigint, right: bigint): bigint => (left > right ? left : right);
export const sizeOf = (range: Range): bigint => range.last - range.first + 1n;
export const holds = (range: Range, value: bigint): boolean => range.first <= value && value <= range.last;
export const overlaps = (left: Range, right: Range): boolean => left.first <= right.last && right.first <= left.last;

export function totalSize(ranges: readonly Range[]): bigint {
  return ranges.reduce((total, range) => total + sizeOf(range), 0n);
}

export function rangeText({ first, last }: Range): string {
  return first === last ? String(first) : `${first}–${last}`;
}

export function parseRange(text: string): Range | null {
  const [, first, last = first] = /^\s*(\d{1,40})(?:\s*(?:[-–—]|\.\.|to)\s*(\d{1,40}))?\s*$/i.exec(text) ?? [];
  return first && last ? { first: BigInt(first), last: BigInt(last) } : null;
}

export function* numbersIn(ranges: readonly Range[]): Generator<bigint> {
  for (const { first, last } of ranges) for (let value = first; value <= last; value++) yield value;
}

/** Sorted, with touching and overlapping ranges joined. */
export function merged(ranges: readonly Range[]): Range[] {
  const result: Range[] = [];
  for (const { first, last } of ranges.toSorted((left, right) => ascending(left.first, right.first))) {
    const previous = result.at(-1);
    if (previous && first <= previous.last + 1n) previous.last = larger(previous.last, last);
    else result.push({ first, last });
  }
  return result;
}

export function runsOf(numbers: readonly bigint[]): Range[] {
  const runs: Range[] = [];
  for (const value of numbers.toSorted(ascending)) {
    const previous = runs.at(-1);
    if (previous && value <= previous.last + 1n) previous.last = value;
    else runs.push({ first: value, last: value });
  }
  return runs;
}

export function without(ranges: readonly Range[], removed: readonly Range[]): Range[] {
  const holes = merged(removed);
  const result: Range[] = [];
  for (const range of merged(ranges)) {
    let first = range.first;
    for (const hole of holes) {
      if (!overlaps(hole, range)) continue;
      if (hole.first > first) result.push({ first, last: hole.first - 1n });
      first = hole.last + 1n;
    }
    if (first <= range.last) result.push({ first, last: range.last });
  }
  return result;
}

export function within(ranges: readonly Range[], window: Range): Range[] {
  return ranges
    .filter((range) => overlaps(range, window))
    .map((range) => ({ first: larger(range.first, window.first), last: smaller(range.last, window.last) }));
}
