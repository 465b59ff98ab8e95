import { inverted, rotationsOf } from '../bits.ts';
import type { Air } from '../entry.ts';

/** In a capture too short for two whole transmissions, this much of the second will do. */
const FEWEST_REPEATED_BITS = 56;

/** A ring is `length` bits that come `times` times in a row, and so may be read from any start. Noise makes none. */
function ringsIn(bits: string, length: number, times: number): Set<string> {
  // The first and last bits of a capture may be cut.
  const needed = Math.max(FEWEST_REPEATED_BITS, Math.min(length * (times - 1), bits.length - length - 2));
  const rings = new Set<string>();
  for (let index = 0, run = 0; index + length < bits.length; index++) {
    run = bits[index] === bits[index + length] ? run + 1 : 0;
    if (run === needed) rings.add(bits.slice(index + 1, index + 1 + length));
  }
  return rings;
}

/** What `read` makes of each repeating stretch, from whichever start and whichever way up it makes sense. */
export function readRings<Found>(
  bits: string,
  { modulation }: Air,
  length: number,
  read: (bits: string) => Found | null,
  times = 2,
): Found[] {
  const readRing = (ring: string): Found | null =>
    rotationsOf(ring).reduce<Found | null>((found, start) => found ?? read(start), null);
  return [...ringsIn(bits, length, times)]
    .map((ring) => readRing(ring) ?? (modulation === 'fsk' ? null : readRing(inverted(ring))))
    .filter((found) => found !== null);
}
