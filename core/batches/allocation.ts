import { present } from '../collections.ts';
import {
  ascending,
  holds,
  larger,
  numbersIn,
  overlaps,
  rangeText,
  runsOf,
  sizeOf,
  smaller,
  totalSize,
  within,
  without,
  type Range,
} from '../ranges.ts';
import { counted, quantity } from '../text.ts';

export const ALLOCATION_MODES = ['forward', 'gaps', 'random'] as const;
export type AllocationMode = (typeof ALLOCATION_MODES)[number];

export const MAX_BATCH_SIZE = 1_000_000;

export interface Obstacle extends Range {
  /** Finishes the sentence "Number 7 is …". */
  reason: string;
}

/** A panel that keeps only some bits sees many numbers as one. */
export interface Truncation {
  /** The bits that the panel keeps of this number. */
  keyOf(card: bigint): bigint;
  taken: ReadonlySet<bigint>;
  bits: number;
}

export interface NumberSpace {
  /** Where this site may allocate. Sorted, and not touching. */
  allowed: Range[];
  /** The highest number used in `allowed`, or 0. */
  highestUsed: bigint;
  obstacles: Obstacle[];
  truncation: Truncation | null;
}

export interface AllocationRequest {
  count: number;
  mode: AllocationMode;
  start?: bigint;
}

/** `runs` is in the order of the cards, which for a random draw is not ascending. */
export type Plan = { runs: Range[] } | { problem: string; nearest: Range | null };

/** A value from 0 up to, but not including, the bound. */
export type RandomBelow = (bound: bigint) => bigint;

/** Under a truncating panel the same keys come round again, so a search past this many numbers finds nothing new. */
const SEARCH_LIMIT = 2 ** 21;

/** The first `count` free numbers in a row. Under truncation, none may share its key with a card or another of the run. */
function firstRun(free: readonly Range[], count: bigint, truncation: Truncation | null): Range | null {
  let budget = SEARCH_LIMIT + Number(count);
  for (const range of free.filter((candidate) => sizeOf(candidate) >= count)) {
    if (!truncation) return { first: range.first, last: range.first + count - 1n };
    const lastSeen = new Map<bigint, bigint>();
    let first = range.first;
    for (let card = first; card <= range.last && budget-- > 0; card++) {
      const key = truncation.keyOf(card);
      const twin = truncation.taken.has(key) ? card : lastSeen.get(key);
      if (twin !== undefined) first = larger(first, twin + 1n);
      lastSeen.set(key, card);
      if (card - first + 1n === count) return { first, last: card };
    }
  }
  return null;
}

function nearestRun(
  free: readonly Range[],
  count: bigint,
  wanted: bigint,
  truncation: Truncation | null,
): Range | null {
  const distance = (run: Range): bigint => larger(run.first - wanted, wanted - run.first);
  const closestPerRange = free
    .filter((range) => sizeOf(range) >= count)
    .map((range) => ({ first: larger(range.first, smaller(wanted, range.last - count + 1n)), last: range.last }))
    .sort((left, right) => ascending(distance(left), distance(right)));
  return firstRun(closestPerRange, count, truncation) ?? firstRun(free, count, truncation);
}

function* shuffled(free: readonly Range[], randomBelow: RandomBelow): Generator<bigint> {
  let total = 0n;
  const ends = free.map((range) => (total += sizeOf(range)));
  const numberAt = (index: bigint): bigint => {
    let [low, high] = [0, free.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (present(ends[middle]) > index) high = middle;
      else low = middle + 1;
    }
    return present(free[low]).last - (present(ends[low]) - 1n - index);
  };
  // Fisher–Yates over a list too long to build: only the swapped places are stored.
  const swapped = new Map<bigint, bigint>();
  for (let left = total; left > 0n; left--) {
    const pick = randomBelow(left);
    yield numberAt(swapped.get(pick) ?? pick);
    swapped.set(pick, swapped.get(left - 1n) ?? left - 1n);
  }
}

function take(candidates: Iterable<bigint>, count: number, truncation: Truncation | null): bigint[] {
  const chosen: bigint[] = [];
  const keys = new Set(truncation?.taken);
  let budget = SEARCH_LIMIT + count;
  for (const card of candidates) {
    if (chosen.length === count || budget-- === 0) break;
    if (truncation) {
      const key = truncation.keyOf(card);
      if (keys.has(key)) continue;
      keys.add(key);
    }
    chosen.push(card);
  }
  return chosen;
}

function whatBlocks(wanted: Range, { allowed, obstacles, truncation }: NumberSpace): string {
  const [obstacle] = obstacles
    .filter((candidate) => overlaps(candidate, wanted))
    .sort((left, right) => ascending(left.first, right.first));
  if (obstacle)
    return `${obstacle.first === obstacle.last ? 'Number' : 'The range'} ${rangeText(obstacle)} is ${obstacle.reason}.`;
  if (!truncation || !allowed.some((range) => holds(range, wanted.first) && holds(range, wanted.last))) {
    return `${rangeText(wanted)} does not lie within the numbers open to this site (${allowed.slice(0, 4).map(rangeText).join(', ') || 'none'}).`;
  }
  return `This site’s panels keep only the low ${truncation.bits} bits, so some of ${rangeText(wanted)} would open doors as other cards.`;
}

export function planAllocation(request: AllocationRequest, space: NumberSpace, randomBelow: RandomBelow): Plan {
  const count = BigInt(request.count);
  const free = without(space.allowed, space.obstacles);
  const end = space.allowed.at(-1)?.last ?? 0n;
  const freeFrom = (first: bigint): Range[] => within(free, { first, last: end });
  const { start, mode } = request;

  if (mode !== 'forward') {
    const open = freeFrom(start ?? 1n);
    const chosen = take(
      mode === 'gaps' ? numbersIn(open) : shuffled(open, randomBelow),
      request.count,
      space.truncation,
    );
    if (chosen.length === request.count)
      return { runs: mode === 'gaps' ? runsOf(chosen) : chosen.map((card) => ({ first: card, last: card })) };
    return {
      problem: `This code has only ${counted(chosen.length, 'free number')}, not ${quantity(count)}. Ask for fewer, or take another facility code.`,
      nearest: null,
    };
  }

  const first = start ?? space.highestUsed + 1n;
  const wanted = { first, last: first + count - 1n };
  const run = firstRun(start === undefined ? freeFrom(first) : within(free, wanted), count, space.truncation);
  if (run) return { runs: [run] };

  const nearest = nearestRun(freeFrom(1n), count, first, space.truncation);
  const cause =
    start === undefined
      ? `This code has no run of ${counted(count, 'free number')} ${space.highestUsed > 0n ? `after ${space.highestUsed}, the highest used` : `up to ${end}`}.`
      : whatBlocks(wanted, space);
  const narrow =
    space.truncation && start === undefined
      ? ` This site’s panels keep only the low ${space.truncation.bits} bits, whatever the facility code.`
      : '';
  const scattered = !space.truncation && totalSize(freeFrom(1n)) >= count;
  const wayOut = nearest
    ? `The nearest range that fits is ${rangeText(nearest)}.`
    : `${scattered ? 'Fill gaps, ask' : 'Ask'} for fewer${narrow ? '' : ', or take another facility code'}.`;
  return { problem: `${cause}${narrow} ${wayOut}`, nearest };
}
