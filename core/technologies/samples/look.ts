import { remembered } from '../../collections.ts';
import type { Transmission } from '../entry.ts';
import { NAME_ONLY } from '../name-only.ts';
import { proximityEntryOf, sameSignal, PROXIMITY_TECHNOLOGIES, type Signal } from '../signal.ts';
import { isBlank } from './blank.ts';
import { centred, demodulate, type Samples } from './demodulate.ts';
import { readRings } from './rings.ts';

/** Enough for the longest transmission twice over, wherever it starts. */
export const SAMPLES_A_LOOK = 20_480;

// Strengths are standard deviations of the samples. The weakest real card on record has 9.
/** Below this, not even a card that can be read is looked for. */
const SILENT = 2;
/** Below this, what cannot be read is the antenna's own noise. */
const QUIET = 5;

export type Seen =
  | { kind: 'nothing' }
  | { kind: 'blank' }
  | { kind: 'card'; signal: Signal }
  | { kind: 'several'; signals: Signal[] }
  /** Data that gives no number. `name` is its technology, if that much is known. */
  | { kind: 'data'; name: string | null };

export function strengthOf(samples: Samples): number {
  return Math.sqrt(centred(samples).reduce((total, value) => total + value ** 2, 0) / samples.length) || 0;
}

/** Says what lies on an antenna, from what the antenna heard. */
export function seenIn(samples: Samples): Seen {
  const strength = strengthOf(samples);
  if (strength < SILENT) return { kind: 'nothing' };
  const wave = centred(samples);
  const demodulated = new Map<string, string>();
  const search = <Found>({ airs, lengths, timesToHear }: Transmission, read: (bits: string) => Found | null): Found[] =>
    airs.flatMap((air) => {
      const bits = remembered(demodulated, `${air.modulation} ${air.rate}`, () => demodulate(wave, air));
      return lengths.flatMap((length) => readRings(bits, air, length, read, timesToHear));
    });

  const signals = PROXIMITY_TECHNOLOGIES.flatMap((technology): Signal[] => {
    const entry = proximityEntryOf(technology);
    return search(entry, entry.recognise).map((content) => ({ technology, ...content }));
  }).filter((signal, index, all) => all.findIndex((other) => sameSignal(other, signal)) === index);
  const named = NAME_ONLY.filter((entry) => search(entry, (bits) => entry.matches(bits) || null).length > 0);

  if (signals.length + named.length > 1) return { kind: 'several', signals };
  if (signals[0]) return { kind: 'card', signal: signals[0] };
  if (named[0]) return { kind: 'data', name: named[0].name };
  if (strength < QUIET) return { kind: 'nothing' };
  return isBlank(wave) ? { kind: 'blank' } : { kind: 'data', name: null };
}
