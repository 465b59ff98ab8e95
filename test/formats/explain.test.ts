import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { decode } from '#core/formats/codec';
import { convert } from '#core/notations/convert';
import { explain } from '#core/notations/explain';
import { digitsFromLayout, scannedText } from '#core/notations/keyboard';
import { learnNotation } from '#core/notations/learn';
import { cardLabel, readAs, writeAll } from '#core/notations/reading';
import { relate } from '#core/notations/relate';
import { presenceFilter } from '#core/desk/presence';
import { format, frameOf } from '../support/cards.ts';
import { Desk } from '../support/desk.ts';
import { fixtureJson, vectorRows } from '../support/files.ts';

const standard = format('H10301');
const readings = (text: string) =>
  explain(text, BUILT_IN_FORMATS)
    .filter(({ valid }) => valid)
    .map(({ format, fields, mixup }) =>
      [format, cardLabel(fields.facility, fields.card), mixup].filter(Boolean).join(' '),
    );
const relation = (first: string, second: string) => relate(first, second, BUILT_IN_FORMATS);

const SPELLINGS = {
  binary: '10111101110110010011011101',
  'frame-hex': '2F764DD',
  'frame-decimal': '49767645',
  'packed-hex': '7BB26E',
  'packed-decimal': '8106606',
  'left-hex': 'BDD93740',
  pair: '123,45678',
  'hex-pair': '7B:45678',
  joined: '12345678',
  'card-only': '45678',
  'hid-raw': '2006F764DD',
  'marked-hex': '6F764DD',
  'counted-hex': '1ABDD93740',
};

test('writes the published spellings of 123/45678', () => {
  const frame = frameOf(123n, 45678n);
  expect(writeAll({ format: standard, frame, fields: decode(standard, frame) })).toMatchObject(SPELLINGS);
});

test.each([
  ...Object.values(SPELLINGS).filter((text) => text !== '45678'),
  '1A2B7BB26E',
  '0x7bb26e',
  '7b b2 6e',
  'BD D9 37 40',
  '0008106606',
  '08106606',
  '0729526894',
  '0112398676590',
  '123:45678',
  '123/45678',
  '123-45678',
  '123 45678',
  '000000000000002006f764dd',
])('recognises %s', (text) => {
  expect(readings(text)).toContain('H10301 123:45678');
});

test.each([
  ['10111101110110010011011101', 'H10301 123:45678'],
  ['2006F764DD', 'H10301 123:45678'],
  ['7BB26E', 'H10301 123:45678'],
  ['123,45678', 'H10301 123:45678'],
  ['67536', 'H10301 1:2000'],
  ['000654031C', 'H10301 42:398'],
  ['4A72010B3', 'C1k35s 1337:2137'],
])('puts the likeliest reading of %s first', (text, best) => expect(readings(text)[0]).toBe(best));

test.each([
  ['6EB27B', 'H10301 123:45678 bytes-reversed'],
  ['1857190699', 'H10301 123:45678 bytes-reversed'],
  ['01000010001001101100100010', 'H10301 123:45678 bits-inverted'],
  ['10111011001001101110111101', 'H10301 123:45678 frame-reversed'],
  ['-1294967296', 'W32-5 3000000000 negative'],
  ['36048813017307837', 'W56-0 36048813017307837'],
])('sees through %s', (text, reading) => expect(readings(text)).toContain(reading));

test.each([
  ['2764857', '4212345', /Both are H10301 42:12345/],
  ['0A002A3039', '042,12345', /Both are H10301 42:12345/],
  ['0042952437817', '042,12345', /Both are H10301 42:12345/],
  ['0A002A3039', '0042952437817', /Both are H10301 42:12345/],
  ['000654031C', '00398', /Both are H10301 42:398/],
  ['120205369', '2764857', /42:12345.*last three bytes/],
  ['072A3039', '082A3039', /42:12345.*last three bytes/],
  ['1A2B3C4D', '4D3C2B1A', /bytes reversed/],
  ['439041101', '1295788826', /bytes reversed/],
  ['14012358', '2764857', /bits inverted/],
  ['0002764857', '2764857', /Both are H10301 42:12345/],
  ['-1294967296', '3000000000', /negative/],
])('%s and %s are one card', (first, second, sentence) => {
  expect(relation(first, second)).toMatchObject({ same: true, sentence: expect.stringMatching(sentence) });
});

test('rounded numbers are different cards, and it says why', () => {
  for (const [exact, rounded] of [
    ['120205369', '120205368'],
    ['36048813017307837', '36048813017307840'],
  ] as const) {
    expect(relation(exact, rounded)).toMatchObject({ same: false, sentence: expect.stringContaining('rounding') });
  }
  expect(relation('42,1001', '42,1002').same).toBe(false);
});

test('a frame with the right fields and a wrong parity bit is not valid', () => {
  expect(readAs('A72010B2', 'frame-hex', [format('C1k35s')])[0]).toMatchObject({
    valid: false,
    fields: { facility: 1337n, card: 2137n },
  });
  expect(readAs('200546072', 'frame-hex', [format('H10306')])[0]?.valid).toBe(false);
});

test('any text is explained without a throw', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.stringMatching(/^[-0-9a-fx:, ]{0,40}$/)), (text) =>
      Array.isArray(explain(text, BUILT_IN_FORMATS)),
    ),
  );
  expect(explain('9'.repeat(100_000), BUILT_IN_FORMATS)).toEqual([]);
});

test('converts a value, or says why not', () => {
  expect(convert('42:12345', 'pair', 'packed-hex', standard)).toEqual({ text: '2A3039' });
  expect(convert('12345', 'card-only', 'joined', standard, { facility: 42n })).toEqual({ text: '4212345' });
  expect(convert('388570001', 'joined', 'pair', standard)).toEqual({
    problem: expect.stringContaining('3885 does not fit'),
  });
});

test('a keyboard-style reader works on any layout, and a typist is not one', () => {
  expect(digitsFromLayout(`ààà&"'è!ç&`)).toBe('0001347891');
  const keys = (gap: number) =>
    ['Digit0', 'Digit4', 'KeyA', 'Numpad2'].map((code, index) => ({ code, at: index * gap }));
  expect([scannedText(keys(8)), scannedText(keys(120))]).toEqual(['04A2', null]);
});

test('one known card teaches a reader’s notation', () => {
  const learned = (output: string) => learnNotation(output, standard, { facility: 123n, card: 45678n })[0]?.notation;
  expect(['0008106606', '0729526894', '12345678', '45678', '999'].map(learned)).toEqual([
    'packed-decimal',
    'em-decimal',
    'joined',
    'card-only',
    undefined,
  ]);
});

test('a card lying on the reader is one scan', () => {
  const isNew = presenceFilter();
  expect([0, 300, 2200, 4100, 7000].map((at) => isNew('a', at))).toEqual([true, false, false, false, true]);
});

const first = (text = '') => explain(text, BUILT_IN_FORMATS)[0];

/** What `pasted` in field-files/expected.json says in words, by the first text of each case. */
const PASTED: Record<string, (text: string, other: string) => void> = {
  '04A1B2C3D4E580': (text, other) =>
    expect(relation(text, other)).toMatchObject({ same: false, sentence: expect.stringMatching(/34-bit.*C3D4E580/) }),
  388570001(text) {
    expect(format(first(text)?.format ?? '').bits).toBe(34);
    const short = explain(text, [standard]);
    expect(short.length).toBeGreaterThan(0);
    for (const { note } of short) expect(note).toMatch(/Drops the top byte/);
  },
  '0001234567 018,54919': (text) => expect(readings(text)[0]).toBe('H10301 18:54919'),
  '12345 11101234567-1'(text) {
    expect(first(text)?.fields).toEqual({ card: 12345n });
    expect(first(text)?.note).toMatch(/not printed.*11101234567-1 is the order/);
  },
  '[=] raw: 0000000000000020065407d2': (text) => expect(readings(text)[0]).toBe('H10301 42:1001'),
  '1D55595555696665556AA659': (text) => expect(readings(text)[0]).toBe('H10301 42:1001'),
  '2608D85227': (text) => expect(readings(text)[0]).toBe('H10306 1132:10515'),
  3007: (text, other) => expect(relation(text, other).sentence).toMatch(/shifted by a bit/),
  '41002A03E9': (text, other) =>
    expect(relation(text, other)).toMatchObject({ same: true, sentence: expect.stringMatching(/42:1001.*Unique/) }),
  '.077-01001': (text) => expect(readings(text)[0]).toBe('H10301 77:1001'),
};

test.each(fixtureJson<{ pasted: { text: string | string[] }[] }>('field-files/expected.json').pasted)(
  'pasted: $situation',
  ({ text }) => {
    const [one = '', other = ''] = [text].flat();
    expect(PASTED).toHaveProperty([one]);
    PASTED[one]?.(one, other);
  },
);

test.each([
  '[+] [H10301  ] HID H10301 26-bit                FC: 42  CN: 1001  parity ( ok )',
  '[+] EM 410x ID 41002A03E9',
  'EM TAG ID      : 41002A03E9',
  '#db# TAG ID: 20065407d2 (1001)',
  '[+] DEZ 10             : 0002753513',
  '[+] DEZ 3.5C           : 042.01001',
  '[+] DemodBuffer: 1D55595555696665556AA659',
  '2026-03-01 08:15:22 door 2 denied 42:1001',
  'Card: 1001, Facility: 42',
  '{"cardNumber":"1001","facilityCode":"42"}',
  'Anlagencode 42 Kartennummer 1001',
  'Read 26 bits. FC = 42, CC = 1001',
  '[D][wiegand:061]: received 26-bit tag: 2753513',
  'Card No: 0002753513',
  'Data: 2A 03 E9',
  '"42:1001"',
  'WH10301:1001:42',
  '1#2753513',
  '26 bits: 1 00101010 0000001111101001 0',
  '４２：１００１',
])('finds 42:1001 in %s', (line) => expect(readings(line)[0]).toBe('H10301 42:1001'));

test('a line that names a format or a serial number is taken at its word', () => {
  expect(readings('[+] [H10304  ] HID H10304 37-bit  FC: 42  CN: 1001  parity ( ok )')[0]).toBe('H10304 42:1001');
  expect(first('UID: 04 A1 B2 C3 D4 E5 80')).toMatchObject({ format: 'W56-0', fields: { card: 0x04a1b2c3d4e580n } });
});

test('a HID raw value with its preamble and parity beats a guess at an EM ID', () => {
  const cards = vectorRows('hid-prox.csv').filter((row) => row.format === 'C1k35s');
  expect(cards.length).toBeGreaterThan(5);
  for (const { raw_hex: raw = '', facility, card } of cards)
    expect(readings(raw.replace(/^0+/, ''))[0]).toBe(`C1k35s ${facility}:${card}`);
});

test('a 37-bit raw value beats a guess at an EM ID, and a usual EM ID keeps its place', () => {
  expect(readings('106581D2C9')[0]).toMatch(/^H1030[24] /);
  for (const maker of ['01', '0A', '1F', '41', '82'])
    for (const end of ['E8', 'E9', 'EA', 'EB'])
      expect(first(`${maker}002A03${end}`)).toMatchObject({ notation: 'em-hex' });
});

test('search finds a card in a pasted line', async () => {
  const desk = await Desk.open('sqlite');
  await desk.register(await desk.site('HQ'), 42n, 1000n, 1002n);
  for (const text of ['[=] raw: 0000000000000020065407d2', '0002753513 042,01001', '.042-01001'])
    expect((await desk.call('cards.search', { text })).cards.map(({ card }) => card.card)).toEqual([1001n]);
});
