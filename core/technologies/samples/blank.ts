import { percentile, slidingSums } from './demodulate.ts';

/** A chip as it leaves the factory sends at this rate, and may put a marker of four bits after each seven blocks. */
const FACTORY_RATE = 32;
const MARKER = { longest: 8 * FACTORY_RATE, nearest: 200 * FACTORY_RATE };
const OTHER_RATES = [40, 50, 64];
/** The receiver may still be settling for this many samples. */
const SETTLING = 500;
/** The share of the signal's energy that must recur one bit later, for its bits to count as alike. */
const LEAST_LIKENESS = 0.6;
/** A bit with less than this share of the usual likeness differs from the next. */
const LEAST_IN_A_BIT = 0.6;

/** The samples at which a bit differs from the next, or null if bits are not alike at this rate at all. */
function changesIn(wave: Float64Array, rate: number): number[] | null {
  const likeness = slidingSums(
    wave.subarray(rate).map((value, index) => value * (wave[index] ?? 0)),
    rate,
  );
  const usual = percentile(likeness, 0.5);
  const energy = (wave.reduce((total, value) => total + value ** 2, 0) / wave.length) * rate;
  if (!(usual > LEAST_LIKENESS * energy)) return null;
  const changes: number[] = [];
  likeness.forEach((value, index) => value < LEAST_IN_A_BIT * usual && changes.push(index));
  return changes;
}

function areOnlyMarkers(changes: readonly number[]): boolean {
  let markerAt = -Infinity;
  return changes.every((change) => {
    if (change - markerAt >= MARKER.nearest) markerAt = change;
    return change - markerAt <= MARKER.longest;
  });
}

/** A wiped card sends the same in every bit. An average would not do: a card that is mostly zeros still holds a number. */
export function isBlank(wave: Float64Array): boolean {
  const settled = wave.subarray(SETTLING);
  const changes = changesIn(settled, FACTORY_RATE);
  return (
    (changes !== null && areOnlyMarkers(changes)) || OTHER_RATES.some((rate) => changesIn(settled, rate)?.length === 0)
  );
}
