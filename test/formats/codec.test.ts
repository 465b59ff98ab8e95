import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fromHidRaw, hidRaw } from '#core/technologies/hid-prox';
import { signalFromBlocks, t5577Blocks } from '#core/technologies/t5577';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { decode, encode, highestAllocatable, highestValue, isValid } from '#core/formats/codec';
import { soundLayout } from '#core/formats/custom';
import { fieldNamesOf, type Fields, type Format } from '#core/formats/format';
import { binary, bitMask, fromBinary, hex } from '#core/formats/frame';
import { NOTATION_IDS } from '#core/notations/notation';
import { readAs, writeAll } from '#core/notations/reading';
import { emCard, format } from '../support/cards.ts';
import { vectorRows } from '../support/files.ts';

const fieldsIn = (row: Record<string, string>): Fields =>
  Object.fromEntries(
    ['facility', 'card', 'issue', 'oem'].flatMap((name) => (row[name] ? [[name, BigInt(row[name])]] : [])),
  );
const anyFields = (layout: Format) =>
  fc.record(Object.fromEntries(fieldNamesOf(layout).map((name) => [name, fc.bigInt(0n, highestValue(layout, name))])));

test('all 276 frames of an independent encoder, both ways', () => {
  const rows = vectorRows('formats.csv');
  expect(rows).toHaveLength(276);
  for (const row of rows) {
    const [layout, frame] = [format(row.format ?? ''), fromBinary(row.binary ?? '')];
    expect(binary(encode(layout, fieldsIn(row))), row.format).toBe(row.binary);
    expect([decode(layout, frame), isValid(layout, frame)]).toEqual([fieldsIn(row), true]);
  }
});

test('all 72 HID Prox wrappings, both ways', () => {
  const rows = vectorRows('hid-prox.csv');
  expect(rows).toHaveLength(72);
  for (const row of rows) {
    const signal = { technology: 'hid-prox', frame: fromBinary(row.binary ?? '') } as const;
    expect(hex(hidRaw(signal.frame), 9)).toBe(row.raw_hex);
    expect(fromHidRaw(BigInt(`0x${row.raw_hex}`))).toEqual(signal.frame);
    expect(
      t5577Blocks(signal)
        .map((block) => hex(block, 8))
        .join(' '),
    ).toBe(row.t5577_blocks);
    expect(signalFromBlocks((row.t5577_blocks ?? '').split(' ').map((block) => BigInt(`0x${block}`)))).toEqual(signal);
  }
});

test('a long frame is read with or without its header', () => {
  expect(fromHidRaw(0x180007b0164ddn)).toEqual(fromHidRaw(0x9e00000000180007b0164ddn));
});

test('EM4100 blocks match the Proxmark3 client’s', () => {
  expect(t5577Blocks(emCard(0x1a2b3c4d5en))).toEqual([0x00148040n, 0xff8e85b9n, 0xb09dabben]);
  expect(signalFromBlocks([0x00148040n, 0xff8e85b9n, 0xb09dabben])).toEqual(emCard(0x1a2b3c4d5en));
  expect(signalFromBlocks([0x00148040n, 0xff8e85b9n, 0xb09dabbcn])).toBeNull();
});

test('ZKTeco’s wider splits give the frames of H10306 and C15001', () => {
  for (const row of vectorRows('formats.csv')) {
    const { facility = 0n, card = 0n, oem = 0n } = fieldsIn(row);
    if (row.format === 'H10306')
      expect(binary(encode(format('Wiegand34'), { card: facility * 65536n + card }))).toBe(row.binary);
    if (row.format === 'C15001')
      expect(binary(encode(format('Wiegand36a'), { facility: oem * 256n + facility, card }))).toBe(row.binary);
  }
});

test('the checksum of three published PCSC cards', () => {
  for (const [bytes, checksum] of [
    [0x30f71842n, 0b11101n],
    [0x7531f555n, 0b00100n],
    [0x753245d6n, 0b10100n],
  ] as const) {
    expect(encode(format('P10004'), { facility: bytes >> 18n, card: bytes & 0x3ffffn }).value).toBe(
      (bytes << 5n) | checksum,
    );
  }
});

test('the limits that the bit stream document prints', () => {
  const printed = {
    'W26-0': [255n, 65_535n],
    'W26-1': [255n, 65_535n],
    'W30-T': [0n, 67_108_863n],
    'W32-5': [0n, 4_294_967_295n],
    'W35-0': [4095n, 1_048_575n],
    'W36-8': [31n, 2_147_483_647n],
    'W37-0': [65_535n, 524_287n],
    'W37-1': [0n, 34_359_738_367n],
    'W37-3': [16_383n, 262_143n],
    'W37-4': [31n, 536_870_911n],
    'W38-1': [255n, 268_435_455n],
    'W38-2': [255n, 1_073_741_823n],
    'W40-0': [1023n, 268_435_455n],
    'W40-2': [0n, 274_877_906_943n],
    'W46-T': [255n, 1_073_741_823n],
    'W56-0': [0n, 72_057_594_037_927_935n],
    'W56-1': [16_777_215n, 4_294_967_295n],
    'W64-T': [0n, 9_007_199_254_740_991n],
  };
  for (const [id, limits] of Object.entries(printed))
    expect([highestValue(format(id), 'facility'), highestAllocatable(format(id))], id).toEqual(limits);
  expect(decode(format('W64-T'), { bits: 64, value: 2n ** 56n - 1n }).card).toBe(72_057_594_037_927_935n);
});

test('exactly the six doubtful formats are unconfirmed', () => {
  expect(
    BUILT_IN_FORMATS.filter(({ unconfirmed }) => unconfirmed)
      .map(({ id }) => id)
      .sort(),
  ).toEqual(['W26-1', 'W37-3', 'W38-1', 'W40-0', 'W56-0', 'Wiegand37']);
});

test('a vendor’s printed example fails its own parity', () => {
  expect(isValid(format('26a'), fromBinary('10000000100000000000000011'))).toBe(false);
  expect(isValid(format('26a'), fromBinary('10000000100000000000000010'))).toBe(true);
});

describe.each(BUILT_IN_FORMATS)('$id', (layout) => {
  test('gives each bit one job', () => expect(soundLayout(layout).zeros).toEqual(layout.zeros ?? []));

  test('round-trips, in every notation, and a flip of any checked bit is caught', () => {
    const checked = [
      ...layout.checks.flatMap(({ bit, over }) => [bit, ...over]),
      ...(layout.zeros ?? []),
      ...(layout.ones ?? []),
    ];
    const property = fc.property(anyFields(layout), (fields) => {
      const frame = encode(layout, fields);
      expect([decode(layout, frame), isValid(layout, frame)]).toEqual([fields, true]);
      expect(
        checked.filter((bit) => isValid(layout, { ...frame, value: frame.value ^ bitMask(frame.bits, [bit]) })),
      ).toEqual([]);
      const texts = writeAll({ format: layout, frame, fields: decode(layout, frame) });
      for (const notation of NOTATION_IDS.filter((id) => texts[id])) {
        const [reading] = readAs(texts[notation] ?? '', notation, [layout]);
        expect(reading?.valid, notation).toBe(true);
        expect(fields).toMatchObject(reading?.fields ?? {});
      }
    });
    fc.assert(property, { numRuns: 25 });
  });

  test('refuses one past each limit', () => {
    for (const name of fieldNamesOf(layout)) {
      expect(() => encode(layout, { [name]: highestValue(layout, name) + 1n })).toThrow(/does not fit/);
      expect(() => encode(layout, { [name]: -1n })).toThrow(/does not fit/);
    }
  });
});
