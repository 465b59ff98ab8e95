import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { dataBits, decode, encode, fromDataBits, isValid } from '#core/formats/codec';
import { hex, lowBits } from '#core/formats/frame';
import { DEFAULT_LAYOUT, fileContent, frameInFile, type CardLayout } from '#core/smart-cards/layout';
import { doorFrame, learnSerialRules } from '#core/smart-cards/serials';
import { fromHex, toHex } from '#main/drivers/bytes';
import { aesKey, checkValue, cmac, diversify } from '#main/drivers/desfire/cipher';
import { accessBitsIn, readAtr } from '#main/drivers/pcsc/answers';
import { format } from '../support/cards.ts';

const LAYOUT: CardLayout = { ...DEFAULT_LAYOUT, aid: '123456', fileSize: 6 };

test.each([
  ['', 'BB1D6929E95937287FA37D129B756746'],
  ['6BC1BEE22E409F96E93D7E117393172A', '070A16B46B4D4144F79BDD9DD04A287C'],
  [
    '6BC1BEE22E409F96E93D7E117393172AAE2D8A571E03AC9C9EB76FAC45AF8E5130C81C46A35CE411',
    'DFA66747DE9AE63030CA32611497C827',
  ],
])('CMAC of “%s” is as in RFC 4493', (message, mac) => {
  expect(toHex(cmac(aesKey(fromHex('2B7E151628AED2A6ABF7158809CF4F3C')), fromHex(message)))).toBe(mac);
});

test.each([
  [
    'AN10922',
    '00112233445566778899AABBCCDDEEFF',
    '04782E21801D803042F54E585020416275',
    'A8DD63A3B89D54B37CA802473FDA9175',
  ],
  [
    'AN10957, where plain CMAC is wrong',
    'F3F9377698707B688EAF84ABE39E3791',
    '04DEADBEEFFEED',
    '0BB408BAFF98B6EE9F2E1585777F6A51',
  ],
])('a key is diversified as in NXP’s %s', (_source, master, input, key) => {
  expect(toHex(diversify(fromHex(master), fromHex(input)))).toBe(key);
});

test('the check value of the zero key is the one that OpenSSL gives', () => {
  expect(checkValue(Buffer.alloc(16))).toBe('763CBCDE81');
});

test.each<[Partial<CardLayout>, string]>([
  [{}, 'A181F4400000'],
  [{ align: 'right' }, '028607D10000'],
  [{ parity: false }, '4303E8000000'],
  [{ parity: false, reversed: true, offset: 2 }, '0000E8034300'],
])('67:1000 under %o is stored as %s', (changes, content) => {
  const frame = encode(format('H10301'), { facility: 67n, card: 1000n });
  expect(fileContent({ ...LAYOUT, ...changes }, format('H10301'), frame)).toBe(content);
});

test('any frame comes back from any layout, and a stray byte after it is noticed', () => {
  const options = fc.record({
    offset: fc.nat(5),
    align: fc.constantFrom('left', 'right'),
    parity: fc.boolean(),
    reversed: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.constantFrom(...BUILT_IN_FORMATS), fc.bigInt(0n, lowBits(128)), options, (chosen, data, changes) => {
      const [layout, frame] = [{ ...LAYOUT, ...changes, fileSize: 32 }, fromDataBits(chosen, data)];
      const content = fileContent(layout, chosen, frame);
      expect(frameInFile(layout, chosen, content)).toEqual(frame);
      expect(frameInFile(layout, chosen, `${content.slice(0, -2)}01`)).toBeNull();
    }),
  );
});

test.each([
  ['H10304', accessBitsIn(fromHex('9D0803060381258C47D09000')), 587n, 50301n],
  ['H10301', readAtr(fromHex('3B88010003050668D06080D1')).frame, 209n, 41153n],
  ['H10301', readAtr(fromHex('3B060000042ECF4C')).frame, 23n, 26534n],
])('an OMNIKEY’s %s bits are read whole', (id, frame, facility, card) => {
  expect(frame && [isValid(format(id), frame), decode(format(id), frame)]).toEqual([true, { facility, card }]);
});

test.each(['6A81', '9D009000', '9D0803060381258C9000', '9E0202039000', '047782219000'])(
  'the reply %s gives no access bits',
  (reply) => {
    expect(accessBitsIn(fromHex(reply))).toBeNull();
  },
);

// Both are from people's reports of their own readers.
test.each([
  ['1EA68671', '7186A61E', { format: 'Wiegand34', from: 'first', skip: 0, reversed: true }],
  ['0443EB61E02580', '430488', { format: 'H10301', from: 'tagged', skip: 0, reversed: true }],
] as const)('a door that shows %s as %s is learned', (serial, shown, rule) => {
  const frame = doorFrame(rule, format(rule.format), serial);
  expect(frame && hex(dataBits(format(rule.format), frame))).toBe(shown);
  expect(learnSerialRules(serial, shown, [format(rule.format)])).toEqual([rule]);
  expect(learnSerialRules(serial, String(BigInt(`0x${shown}`)), BUILT_IN_FORMATS)).toContainEqual(rule);
  expect(learnSerialRules(serial, '12345678', BUILT_IN_FORMATS)).toEqual([]);
});

test('a rule that explains only part of what the door shows is not offered', () => {
  expect(learnSerialRules('1EA68671', '7186A61E', [format('H10301'), format('ind26')])).toEqual([]);
});
