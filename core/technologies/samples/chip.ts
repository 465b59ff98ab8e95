import { fromBits, inverted, toBits } from '../bits.ts';
import type { Air } from '../entry.ts';
import { proximityEntryOf, PROXIMITY_TECHNOLOGIES } from '../signal.ts';
import {
  airOf,
  BLOCK_BITS,
  DATA_BLOCKS,
  isConfiguration,
  sameAir,
  TERMINATOR_BITS,
  TERMINATOR_FLAG,
  WIPED_AIR,
} from '../t5577.ts';
import { centred, demodulate, type Samples } from './demodulate.ts';
import { readRings } from './rings.ts';

const AIRS: Air[] = [
  WIPED_AIR,
  ...PROXIMITY_TECHNOLOGIES.flatMap((technology) => proximityEntryOf(technology).airs),
].filter((air, index, all) => all.findIndex((other) => sameAir(air, other)) === index);

/** One word three times, with terminators between. Any bits will do for those, since two of theirs have no edge. */
const THRICE_TERMINATED = new RegExp(`(?=(.{${BLOCK_BITS}})(?:.{${TERMINATOR_BITS}}\\1){2})`, 'g');

function terminatedWordsIn(bits: string): bigint[] {
  return [bits, inverted(bits)]
    .flatMap((wayUp) => [...wayUp.matchAll(THRICE_TERMINATED)].map(([, word = '']) => fromBits(word)))
    .filter((word) => word & TERMINATOR_FLAG);
}

/**
 * Asked for block 0, a T5577 repeats that one word, which describes the very way in which it is sent.
 * Null for any other answer: a read-only card, or a chip with a password, just goes on sending its data.
 */
export function configurationIn(samples: Samples): bigint | null {
  const wave = centred(samples);
  for (const air of AIRS) {
    const bits = demodulate(wave, air);
    const fits = (word: bigint): boolean => isConfiguration(word) && sameAir(air, airOf(word));
    const configuration =
      readRings(bits, air, BLOCK_BITS, (word) => (fits(fromBits(word)) ? fromBits(word) : null))[0] ??
      terminatedWordsIn(bits).find(fits);
    if (configuration !== undefined) return configuration;
  }
  return null;
}

/** Whether this is a blank that was pulled away while these blocks were being written, before block 0. */
export function isHalfWritten(samples: Samples, [, ...data]: readonly bigint[]): boolean {
  const wave = centred(samples);
  const sends = (air: Air, pattern: string): boolean => {
    const bits = demodulate(wave, air);
    return [bits, inverted(bits)].some((wayUp) => new RegExp(pattern).test(wayUp));
  };
  const blocks = data.map((block) => toBits(block, BLOCK_BITS));
  const onWipedChip = blocks.map((_, last) =>
    blocks
      .slice(0, last + 1)
      .join('')
      .padEnd(DATA_BLOCKS * BLOCK_BITS, '0'),
  );
  return (
    sends(WIPED_AIR, onWipedChip.join('|')) ||
    // A blank with a factory ID goes on sending as many blocks as that ID had.
    PROXIMITY_TECHNOLOGIES.map(proximityEntryOf).some(
      ({ comesOnBlanks, airs, lengths }) =>
        comesOnBlanks && lengths.some((length) => sends(airs[0], `${blocks[0]}.{${length - BLOCK_BITS}}${blocks[0]}`)),
    )
  );
}
