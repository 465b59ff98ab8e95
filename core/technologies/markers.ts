import { emSignal } from './em4100.ts';
import { sameSignal, type Signal } from './signal.ts';

// A wiped card reads like no card on some devices, so only a marker can prove that a write has landed.
// A 26-bit reader sees a marker as facility 0, card 0.

/** What a retired card is overwritten with. */
export const RETIRED_MARKER: Signal = emSignal(0xdead000000n);

/** What an encoder is tested with. There are two, so that a card can always be given one that it does not hold yet. */
export const TEST_MARKERS: readonly Signal[] = [emSignal(0x7e57000000n), RETIRED_MARKER];

export const isMarker = (signal: Signal): boolean => TEST_MARKERS.some((marker) => sameSignal(signal, marker));
