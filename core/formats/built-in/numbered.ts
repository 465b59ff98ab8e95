import { even, odd, span, xorOfBytes, type Format } from '../format.ts';

/** From “Bit Stream Definitions” 2.0, whose text gives field widths but no parity masks. */
export const NUMBERED_FORMATS: Format[] = [
  {
    id: 'W26-1',
    name: '26-bit, parity reversed',
    bits: 26,
    fields: { facility: span(2, 9), card: span(10, 25) },
    checks: [odd(1, span(2, 13)), even(26, span(14, 25))],
    unconfirmed: true,
    reading:
      'Its text is the same as W26-0’s, so the two differed only in the lost masks. Swapping even and odd is the simplest guess.',
  },
  {
    id: 'W30-T',
    name: '30-bit with technology code',
    bits: 30,
    fields: { tech: span(1, 4), card: span(5, 30) },
    checks: [],
  },
  { id: 'W32-5', name: '32-bit number', bits: 32, fields: { card: span(1, 32) }, checks: [] },
  { id: 'W36-8', name: '36-bit, no parity', bits: 36, fields: { facility: span(1, 5), card: span(6, 36) }, checks: [] },
  {
    id: 'W37-3',
    name: 'PCSC 37-bit',
    aliases: ['P10004'],
    bits: 37,
    fields: { facility: span(1, 14), card: span(15, 32) },
    checks: xorOfBytes(span(33, 37), span(1, 32)),
    unconfirmed: true,
    reading:
      'The fields and a five-bit checksum fill the frame, leaving no room for the parity rows that the document shows. The checksum rule, the low bits of the XOR of the first four bytes, was fitted to only three real cards.',
  },
  {
    id: 'W37-4',
    name: '37-bit, 5-bit facility code',
    bits: 37,
    fields: { facility: span(3, 7), card: span(8, 36) },
    zeros: [2],
    checks: [even(1, span(2, 18)), odd(37, span(19, 36))],
    reading:
      'Read as S10401 with its top facility bit held at zero. Even parity stops at bit 18, as on 42 published badges.',
  },
  {
    id: 'W38-1',
    name: '38-bit with parity',
    bits: 38,
    fields: { facility: span(2, 9), card: span(10, 37) },
    checks: [even(1, span(2, 19)), odd(38, span(20, 37))],
    unconfirmed: true,
    reading: 'No evidence for the masks was found. The halves are borrowed from the other 38-bit formats.',
  },
  { id: 'W38-2', name: '38-bit, no parity', bits: 38, fields: { facility: span(1, 8), card: span(9, 38) }, checks: [] },
  {
    id: 'W40-0',
    name: '40-bit with facility code',
    bits: 40,
    fields: { facility: span(2, 11), card: span(12, 39) },
    checks: [even(1, span(2, 20)), odd(40, span(1, 39))],
    unconfirmed: true,
    reading:
      'Two products have these fields and disagree on parity. This is the XceedID rule; Verkada’s 40-bit cards fail it.',
  },
  {
    id: 'W40-2',
    name: '40-bit without facility code',
    bits: 40,
    fields: { card: span(2, 39) },
    checks: [even(1, span(2, 20)), odd(40, span(1, 39))],
    reading:
      'Read as Casi 4002. Its owner’s manual has the last bit cover the whole frame, which is preferred to a reseller’s two halves.',
  },
  {
    id: 'W46-T',
    name: '46-bit with technology code',
    bits: 46,
    fields: { tech: span(1, 8), facility: span(9, 16), card: span(17, 46) },
    checks: [],
  },
  {
    id: 'W56-0',
    name: '56-bit number',
    bits: 56,
    fields: { card: span(1, 56) },
    checks: [],
    unconfirmed: true,
    reading:
      'The document shows two parity rows and also a range that needs all 56 bits, and its maximum is 2^56 − 1 rounded upward. All 56 bits are kept as the number, with no parity.',
  },
  {
    id: 'W64-T',
    name: '64-bit with technology code',
    bits: 64,
    fields: { tech: span(1, 8), card: span(9, 64) },
    highestIssued: 2n ** 53n - 1n,
    checks: [],
    reading:
      'The field is 56 bits wide but the stated range ends at 2^53 − 1. All 56 bits are read, and numbers are allocated only up to the stated end.',
  },
];
