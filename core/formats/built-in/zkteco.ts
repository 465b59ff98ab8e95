import { even, odd, span, type Format } from '../format.ts';

/** From the ZKTeco RevFace15 manual. Its Wiegand34a is BQT34. */
export const ZKTECO_FORMATS: Format[] = [
  {
    id: 'Wiegand34',
    name: 'ZKTeco 34-bit',
    bits: 34,
    fields: { card: span(2, 33) },
    checks: [even(1, span(2, 17)), odd(34, span(18, 33))],
    reading:
      'The manual draws 32 card bits but its prose stops at bit 25. The drawing is followed: a terminal’s factory table agrees with it.',
  },
  {
    id: 'Wiegand36',
    name: 'ZKTeco 36-bit',
    bits: 36,
    fields: { facility: span(2, 17), card: span(18, 33), manufacturer: span(34, 35) },
    checks: [odd(1, span(2, 18)), even(36, span(19, 35))],
    reading: 'Odd parity comes first, the reverse of most formats. Five published cards agree.',
  },
  {
    id: 'Wiegand36a',
    name: 'ZKTeco 36-bit (a)',
    bits: 36,
    fields: { facility: span(2, 19), card: span(20, 35) },
    checks: [even(1, span(2, 18)), odd(36, span(19, 35))],
  },
  {
    id: 'Wiegand37',
    name: 'ZKTeco 37-bit',
    bits: 37,
    fields: { manufacturer: span(2, 5), facility: span(6, 17), card: span(18, 36) },
    checks: [odd(1, span(2, 18)), even(37, span(19, 36))],
    unconfirmed: true,
    reading:
      'The fields follow the manual’s drawing, since its prose leaves bits 17–20 unused. The parity is the manual’s, but older firmware and a factory table each give a different rule, and no real card has settled it.',
  },
  {
    id: 'Wiegand37a',
    name: 'ZKTeco 37-bit (a)',
    bits: 37,
    fields: { manufacturer: span(2, 4), facility: span(5, 14), site: span(15, 20), card: span(21, 36) },
    checks: [even(1, span(2, 18)), odd(37, span(19, 36))],
    reading:
      'The manual has both an F and an S field. F is the facility code here, and S the site number. The even span really is one bit shorter than H10304’s.',
  },
  {
    id: 'Wiegand50',
    name: 'ZKTeco 50-bit',
    bits: 50,
    fields: { facility: span(2, 17), card: span(18, 49) },
    checks: [even(1, span(2, 25)), odd(50, span(26, 49))],
  },
];
