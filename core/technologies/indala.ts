import { span } from '../formats/format.ts';
import { binary, fromBinary } from '../formats/frame.ts';
import { evenParity, fromBits, inverted, toBits } from './bits.ts';
import type { Content, ProximityEntry } from './entry.ts';
import { hasStandardFrames, STANDARD_ONLY } from './standard-frame.ts';

const PREAMBLE = `101${'0'.repeat(29)}1`;

// Places count from 0, the first bit sent.
const FACILITY_PLACES = [57, 49, 44, 47, 48, 53, 39, 58];
const CARD_PLACES = [42, 45, 43, 40, 52, 36, 35, 51, 46, 33, 37, 54, 56, 59, 50, 41];
const FRAME_PLACES = [34, ...FACILITY_PLACES, ...CARD_PLACES, 38];
/** Three bits that are 0 on plain cards, then two check bits. Real cards differ here, so none is refused for them. */
const SPARE_PLACES = [55, 60, 61, 62, 63];
/** The first spare bit marks the 4041X format, whose first parity bit is the opposite of the standard one. */
const FLAG_OF_4041X = 0b10000n;
const PLACES = [...FRAME_PLACES, ...SPARE_PLACES];
const AFTER_PREAMBLE = span(PREAMBLE.length, 63);

const bitsAt = (bits: string, places: readonly number[]): string => places.map((place) => bits[place]).join('');

function transmit({ frame, dropped = 0n }: Content): string {
  const bits = binary(frame) + toBits(dropped, SPARE_PLACES.length);
  return PREAMBLE + AFTER_PREAMBLE.map((place) => bits[PLACES.indexOf(place)]).join('');
}

export const indala: ProximityEntry = {
  name: 'Indala 26',
  carries: STANDARD_ONLY,
  unconfirmed:
    'The rule for Indala’s two check bits fits only 7 of 8 known cards, and some sites shuffle the bits in a way of their own.',
  airs: [{ modulation: 'psk', rate: 32 }],
  lengths: [64],
  // No check is enforced, so nothing else would catch a bit that noise has flipped twice.
  timesToHear: 4,
  canCarry: hasStandardFrames,
  /** One check bit makes the even places odd, and the other the odd places. */
  contentFor(frame) {
    const unchecked = transmit({ frame });
    const checks = [0, 1].map((side) =>
      evenParity(
        bitsAt(
          unchecked,
          AFTER_PREAMBLE.filter((place) => place % 2 === side),
        ),
      ),
    );
    return { frame, dropped: fromBits(inverted(checks.join(''))) };
  },
  transmit,
  recognise: (bits) =>
    bits.startsWith(PREAMBLE)
      ? { frame: fromBinary(bitsAt(bits, FRAME_PLACES)), dropped: fromBits(bitsAt(bits, SPARE_PLACES)) }
      : null,
  otherFormat: ({ dropped = 0n }) => (dropped & FLAG_OF_4041X ? 'Indala 4041X' : null),
};
