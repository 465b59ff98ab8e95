import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Failure } from '#core/failure';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { decode, encode } from '#core/formats/codec';
import { customFormat, soundLayout } from '#core/formats/custom';
import { even, odd, span } from '#core/formats/format';
import { identify } from '#core/formats/identify';
import { painted } from '#core/formats/painting';
import { parsePattern } from '#core/formats/pattern';
import { format, frameOf } from '../support/cards.ts';

const spaced = (letters: string) => [...letters].join(' ');

test.each([
  ['H10301', 'PFFFFFFFFBBBBBBBBBBBBBBBBP\nEXXXXXXXXXXXX.............\n.............XXXXXXXXXXXXO'],
  [
    'H10301',
    `MSB      LSB\n${spaced('PAAAAAAAABBBBBBBBBBBBBBBBP')}\n\n${spaced('EXXXXXXXXXXXX')}\n\n             ${spaced('XXXXXXXXXXXXO')}`,
  ],
  [
    'H10301',
    `01 02 03\n${spaced('PSSSSSSSSXXXXXXXXXXXXXXXXP')}\n${spaced('E'.repeat(13))}\n${' '.repeat(26)}${spaced('O'.repeat(13))}\n25 24 23`,
  ],
  ['H10301', `pssssssssxxxxxxxxxxxxxxxxp\r\n${'e'.repeat(13)}\r\n${'o'.repeat(13)}`],
  ['Wiegand34', 'ECCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCO'],
  ['Wiegand34a', 'ESSSSSSSSCCCCCCCCCCCCCCCCCCCCCCCCO'],
  ['Wiegand36', 'OFFFFFFFFFFFFFFFFCCCCCCCCCCCCCCCCMME'],
  ['Wiegand36a', 'EFFFFFFFFFFFFFFFFFFCCCCCCCCCCCCCCCCO'],
  ['Wiegand37', 'OMMMMSSSSSSSSSSSSCCCCCCCCCCCCCCCCCCCE'],
  ['Wiegand37a', 'EMMMFFFFFFFFFFSSSSSSCCCCCCCCCCCCCCCCO'],
  ['Wiegand50', 'ESSSSSSSSSSSSSSSSCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCCO'],
])('a datasheet pattern gives %s', (id, pattern) => expect(parsePattern(pattern)).toEqual(soundLayout(format(id))));

test('a pattern is read or refused, never a crash', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[PFBEOX. \n]{0,60}$/), (text) => {
      try {
        return parsePattern(text).fields.card.length > 0;
      } catch (error) {
        return error instanceof Failure;
      }
    }),
  );
});

test('overlapping fields and circular parity are named', () => {
  expect(() => soundLayout({ bits: 10, fields: { facility: span(1, 4), card: span(4, 10) }, checks: [] })).toThrow(
    /overlap at bit 4/,
  );
  expect(() =>
    soundLayout({ bits: 10, fields: { card: span(2, 9) }, checks: [even(1, span(2, 10)), odd(10, span(1, 9))] }),
  ).toThrow(/circular/);
  expect(() => parsePattern('PFFBBP\nEXX...')).toThrow(/bit 6 has no row/);
});

test('chained parity is computed in the right order however it is listed', () => {
  const corporate = format('C1k35s');
  const shuffled = customFormat({ ...corporate, checks: corporate.checks.toReversed() });
  expect(encode(shuffled, { facility: 1337n, card: 2137n }).value).toBe(0x4a72010b3n);
});

test('a 128-bit format keeps every digit', () => {
  const wide = customFormat({
    id: 'Wide',
    name: '',
    bits: 128,
    fields: { card: span(2, 128) },
    checks: [odd(1, span(2, 128))],
  });
  expect(encode(wide, { card: 2n ** 126n + 1n }).value).toBe(2n ** 127n + 2n ** 126n + 1n);
  expect(decode(wide, encode(wide, { card: 2n ** 127n - 1n })).card).toBe(2n ** 127n - 1n);
});

test('painting a bit takes it from its last job', () => {
  expect(painted(format('H10301'), 'facility', 10, 13).fields).toEqual(format('ind26').fields);
});

test('printed numbers tell formats with the same frames apart', () => {
  const samples = [11n, 4100n, 23_456n, 65_000n].map((card) => ({ frame: frameOf(42n, card), printed: card }));
  expect(identify(samples, BUILT_IN_FORMATS).fits).toMatchObject([{ format: 'H10301', strength: 'strong' }]);
  expect(
    identify([{ frame: frameOf(42n, 11n), printed: null }], BUILT_IN_FORMATS).fits.map(({ strength }) => strength),
  ).toEqual(['weak', 'weak']);
});

test('when nothing fits, the card field and parity are proposed', () => {
  const secret = customFormat({
    id: 'Secret',
    name: '',
    bits: 28,
    fields: { facility: span(2, 9), card: span(10, 27) },
    checks: [odd(1, span(2, 14)), even(28, span(15, 27))],
  });
  const samples = [5n, 77n, 9001n, 70_001n, 123_456n, 200_003n, 262_000n, 31_337n].map((card) => ({
    frame: encode(secret, { facility: 201n, card }),
    printed: card,
  }));
  const { fits, proposal } = identify(samples, BUILT_IN_FORMATS);
  expect(fits).toEqual([]);
  expect(proposal?.layout).toEqual({ bits: 28, fields: secret.fields, checks: secret.checks });
});
