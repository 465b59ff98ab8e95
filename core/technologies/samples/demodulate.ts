import type { Air, Modulation } from '../entry.ts';

/** What an antenna heard: one unsigned byte for each cycle of the carrier. */
export type Samples = Uint8Array;

/** FSK sends a 0 as a tone with a period of 8 samples, and a 1 as one with a period of 10. */
export const FSK_PERIODS = [8, 10] as const;
/** Whole periods of both tones, so that neither is heard as the other. */
const FSK_WINDOW = 40;

export function centred(samples: Samples): Float64Array {
  const mean = samples.reduce((total, sample) => total + sample, 0) / samples.length;
  return new Float64Array(samples).map((sample) => sample - mean);
}

/** The sum of each run of `width` values. */
export function slidingSums(values: Float64Array, width: number): Float64Array {
  const sums = new Float64Array(Math.max(0, values.length - width + 1));
  let sum = 0;
  for (let index = 0; index < values.length; index++) {
    sum += values[index] ?? 0;
    if (index < width - 1) continue;
    sums[index - width + 1] = sum;
    sum -= values[index - width + 1] ?? 0;
  }
  return sums;
}

/** The value that this share of them lies below. Every seventh is plenty to go by, and is out of step with any bit rate. */
export function percentile(values: Float64Array, share: number): number {
  const some = Float64Array.from({ length: values.length / 7 }, (_, index) => values[index * 7] ?? 0).sort();
  return some[Math.floor(some.length * share)] ?? 0;
}

function toneStrength(wave: Float64Array, period: number): Float64Array {
  const mixedWith = (shape: (angle: number) => number): Float64Array => {
    const tone = Float64Array.from({ length: period }, (_, step) => shape((2 * Math.PI * step) / period));
    return slidingSums(
      wave.map((value, index) => value * (tone[index % period] ?? 0)),
      FSK_WINDOW,
    );
  };
  const [cosine, sine] = [mixedWith(Math.cos), mixedWith(Math.sin)];
  return cosine.map((value, index) => Math.sqrt(value ** 2 + (sine[index] ?? 0) ** 2));
}

/** For a bit at each sample: above zero if it looks like a 1, and the further from zero the surer. */
const LEANINGS: Record<Modulation, (wave: Float64Array, rate: number) => Float64Array> = {
  fsk(wave) {
    const [zero, one] = [toneStrength(wave, FSK_PERIODS[0]), toneStrength(wave, FSK_PERIODS[1])];
    // An antenna favours one tone. The limit is for a card that sends only one, where the other is mere noise.
    const balance = Math.min(2, Math.max(0.5, percentile(zero, 0.9) / percentile(one, 0.9) || 1));
    return one.map((strength, index) => strength * balance - (zero[index] ?? 0));
  },
  // The subcarrier changes sign with every sample, so undoing that leaves its phase.
  psk: (wave, rate) =>
    slidingSums(
      wave.map((value, index) => (index % 2 ? -value : value)),
      rate,
    ),
  // A receiver lets the level sag, and on a weak card leaves only spikes. The edge in the middle of each bit survives.
  manchester(wave, rate) {
    const width = Math.ceil(rate / 8);
    const levels = slidingSums(wave, width);
    return levels.subarray(width).map((after, index) => (levels[index] ?? 0) - after);
  },
};

/**
 * A card counts the carrier's cycles, so its bits are exactly `rate` samples apart. Only where they start is unknown,
 * and that is where they are clearest. PSK and Manchester may come out inverted.
 */
export function demodulate(wave: Float64Array, { modulation, rate }: Air): string {
  const leanings = LEANINGS[modulation](wave, rate);
  const clarity = new Float64Array(rate);
  leanings.forEach((leaning, index) => (clarity[index % rate] = (clarity[index % rate] ?? 0) + Math.abs(leaning)));
  let bits = '';
  for (let index = clarity.indexOf(Math.max(...clarity)); index < leanings.length; index += rate)
    bits += (leanings[index] ?? 0) > 0 ? '1' : '0';
  return bits;
}
