import { present } from '#core/collections';
import type { Air } from '#core/technologies/entry';
import { FSK_PERIODS, type Samples } from '#core/technologies/samples/demodulate';
import { STEADY } from '../antenna.ts';

/** How well a simulated antenna hears its card. Both levels are in steps of an 8-bit sample. */
export interface Reception {
  strength: number;
  /** A standard deviation. */
  noise: number;
  /** From 0 up to 1. It also picks the place in the transmission at which listening starts. */
  random(): number;
}

/** The receiver passes no steady level, so one sags by this much with each sample. */
const SAG = 0.98;

/** Repeatable numbers from 0 up to 1. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** The load that a card puts on the field in each cycle, from -1 to 1. It must be asked for one cycle after another. */
function loadOf({ modulation, rate }: Air, bits: string): (cycle: number) => number {
  let turns = 0;
  return (cycle) => {
    const bit = bits[Math.floor(cycle / rate) % bits.length];
    if (bit === STEADY) return 1;
    const isOne = bit === '1';
    if (modulation === 'fsk') return Math.sin(2 * Math.PI * (turns += 1 / present(FSK_PERIODS[Number(isOne)])));
    const isFirstHalf = modulation === 'psk' ? cycle % 2 === 0 : cycle % rate < rate / 2;
    return isOne === isFirstHalf ? 1 : -1;
  };
}

/** What an antenna hears of a card that repeats these bits, or of no card. */
export function modulate(
  sent: { air: Air; bits: string } | null,
  count: number,
  { strength, noise, random }: Reception,
): Samples {
  const loadAt = sent ? loadOf(sent.air, sent.bits) : (): number => 0;
  const start = sent ? Math.floor(random() * sent.bits.length * sent.air.rate) : 0;
  let [level, lastLoad] = [0, 0];
  const samples = new Uint8ClampedArray(count).map((_, index) => {
    const load = loadAt(start + index);
    level = level * SAG + load - lastLoad;
    lastLoad = load;
    // Three even draws add up to nearly a bell curve.
    return 128 + strength * level + noise * 2 * (random() + random() + random() - 1.5);
  });
  return new Uint8Array(samples);
}
