import { even, odd, span, twoOfThree, type Format } from '../format.ts';

export const HID_FORMATS: Format[] = [
  {
    id: 'H10301',
    name: 'Standard 26-bit',
    aliases: ['26A', 'W26-0'],
    bits: 26,
    fields: { facility: span(2, 9), card: span(10, 25) },
    checks: [even(1, span(2, 13)), odd(26, span(14, 25))],
    reading:
      'Each field includes zero, although one datasheet counts 255 codes and 65,535 cards. The example 10000000100000000000000011 in a Schlage article fails the odd parity of its own grid: facility 1, card 1 ends in 10.',
  },
  {
    id: 'H10306',
    name: 'HID 34-bit',
    bits: 34,
    fields: { facility: span(2, 17), card: span(18, 33) },
    checks: [even(1, span(2, 17)), odd(34, span(18, 33))],
  },
  {
    id: 'C1k35s',
    name: 'HID Corporate 1000 35-bit',
    aliases: ['W35-0'],
    bits: 35,
    fields: { facility: span(3, 14), card: span(15, 34) },
    checks: [even(2, twoOfThree(3, 34, 5)), odd(35, twoOfThree(2, 33, 4)), odd(1, span(2, 35))],
  },
  {
    id: 'H10304',
    name: 'HID 37-bit with facility code',
    aliases: ['W37-0'],
    bits: 37,
    fields: { facility: span(2, 17), card: span(18, 36) },
    checks: [even(1, span(2, 19)), odd(37, span(19, 36))],
  },
  {
    id: 'H10302',
    name: 'HID 37-bit without facility code',
    aliases: ['W37-1'],
    bits: 37,
    fields: { card: span(2, 36) },
    checks: [even(1, span(2, 19)), odd(37, span(19, 36))],
  },
  {
    id: 'C1k48s',
    name: 'HID Corporate 1000 48-bit',
    bits: 48,
    fields: { facility: span(3, 24), card: span(25, 47) },
    checks: [even(2, twoOfThree(4, 47, 6)), odd(48, twoOfThree(3, 46, 5)), odd(1, span(2, 48))],
    reading:
      'Cards are written with the long-frame header 9E, as in a recording of a working card. Some encoders leave it out, so both forms are read.',
  },
  {
    id: 'D10202',
    name: 'HID 33-bit',
    bits: 33,
    fields: { facility: span(2, 8), card: span(9, 32) },
    checks: [even(1, span(2, 17)), odd(33, span(17, 32))],
  },
  {
    id: 'H800002',
    name: 'HID 46-bit',
    bits: 46,
    fields: { facility: span(2, 15), card: span(16, 45) },
    checks: [even(1, span(2, 45)), odd(46, span(2, 45))],
    reading:
      'Both parity bits cover the same 44 bits. That is unusual, and the Proxmark3 encoder is the only source for it.',
  },
];
