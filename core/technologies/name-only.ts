import { crc8, fromBits, fromManchester } from './bits.ts';
import type { Transmission } from './entry.ts';

/** A technology that Sitecode can name, so as to say what a card is, and neither reads a number from nor writes. */
interface NameOnly extends Transmission {
  name: string;
  matches(bits: string): boolean;
}

const paradox: NameOnly = {
  name: 'Paradox',
  airs: [{ modulation: 'fsk', rate: 50 }],
  lengths: [96],
  /** After the preamble, in Manchester code: 34 bits of number, a CRC of their coded form, and two ones. */
  matches(bits) {
    const data = bits.startsWith('00001111') ? fromManchester(bits.slice(8)) : null;
    return data !== null && fromBits(data.slice(34, 42)) === (crc8(`0000${bits.slice(8, 76)}`) ^ 6n);
  },
};

const keri: NameOnly = {
  name: 'Keri',
  airs: [{ modulation: 'psk', rate: 32 }],
  lengths: [64],
  matches: (bits) => /^1110{29}1/.test(bits),
};

export const NAME_ONLY: readonly NameOnly[] = [paradox, keri];
