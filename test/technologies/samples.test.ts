import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { encode, highestValue } from '#core/formats/codec';
import { fieldNamesOf } from '#core/formats/format';
import { configurationIn } from '#core/technologies/samples/chip';
import { SAMPLES_A_LOOK, seenIn } from '#core/technologies/samples/look';
import { canCarry, signalOf, PROXIMITY_TECHNOLOGIES, type Technology } from '#core/technologies/signal';
import { Chip } from '#main/drivers/antenna';
import { SAMPLES_A_BLOCK } from '#main/drivers/proxmark3/framing';
import { seededRandom } from '#main/drivers/proxmark3/modulate';
import { cardOf, chipWith, emCard, FACTORY_BLOCKS, hidCard } from '../support/cards.ts';
import { heardFrom } from './hearing.ts';

const seed = fc.integer({ min: 0, max: 2 ** 31 - 1 }).map((value) => Math.imul(value, 0x9e3779b1));

/** From weaker than the weakest real card on record to so strong that it clips. */
const hearing = (worstNoise: number) =>
  fc
    .record({ strength: fc.oneof(fc.integer({ min: 8, max: 14 }), fc.integer({ min: 8, max: 200 })), seed })
    .chain((heard) =>
      fc
        .integer({ min: 0, max: 10 })
        .map((tenths) => ({ ...heard, noise: (heard.strength * worstNoise * tenths) / 10 })),
    );

const anyCard = (technology: Technology) =>
  fc
    .constantFrom(...BUILT_IN_FORMATS.filter((format) => canCarry(technology, format)))
    .chain((format) =>
      fc
        .record(
          Object.fromEntries(fieldNamesOf(format).map((name) => [name, fc.bigInt(0n, highestValue(format, name))])),
        )
        .map((fields) => signalOf(technology, encode(format, fields))),
    );

const block0Of = (chip: Chip | null, more = {}) =>
  configurationIn(heardFrom(chip, { ...more, askedForBlock0: true, count: SAMPLES_A_BLOCK }));

describe.each(PROXIMITY_TECHNOLOGIES)('%s', (technology) => {
  test('any card is read through noise, at any strength and from any starting place', () => {
    fc.assert(
      fc.property(anyCard(technology), hearing(0.5), (signal, heard) => {
        expect(seenIn(heardFrom(new Chip(signal), heard))).toEqual({ kind: 'card', signal });
      }),
      { numRuns: 25 },
    );
  });

  test('a card drowned in noise is never a blank or another card', () => {
    fc.assert(
      fc.property(anyCard(technology), fc.integer({ min: 10, max: 50 }), seed, (signal, noise, start) => {
        expect([
          { kind: 'card', signal },
          { kind: 'data', name: null },
        ]).toContainEqual(seenIn(heardFrom(new Chip(signal), { strength: 10, noise, seed: start })));
      }),
      { numRuns: 8 },
    );
  });

  test('a T5577 gives its block 0, and a read-only card or one with a password does not', () => {
    fc.assert(
      fc.property(anyCard(technology), hearing(0.3), (signal, heard) => {
        const [chip, locked] = [new Chip(signal), new Chip(signal)];
        locked.write(0, (locked.blocks[0] ?? 0n) | 0x10n, null);
        expect(block0Of(chip, heard)).toBe(chip.blocks[0]);
        chip.readOnly = true;
        expect([block0Of(chip, heard), block0Of(locked, heard)]).toEqual([null, null]);
      }),
      { numRuns: 4 },
    );
  });
});

test('an Indala number with the same wrong bit twice running is not believed', () => {
  const [right, wrong] = [cardOf('indala', 42n, 1n), cardOf('indala', 42n, 3n)];
  const samples = heardFrom(new Chip(right));
  samples.set(heardFrom(new Chip(wrong)).subarray(0, 5000));
  expect(seenIn(samples)).toEqual({ kind: 'card', signal: right });
});

test('noise never yields a card, a blank or a chip', () => {
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 80 }), fc.constantFrom(0, 0.5, 0.95), seed, (level, memory, start) => {
      const random = seededRandom(start);
      let value = 0;
      const samples = new Uint8Array(
        new Uint8ClampedArray(SAMPLES_A_LOOK).map(() => 128 + (value = value * memory + level * (random() - 0.5))),
      );
      expect([{ kind: 'nothing' }, { kind: 'data', name: null }]).toContainEqual(seenIn(samples));
      expect(configurationIn(samples.subarray(0, SAMPLES_A_BLOCK))).toBeNull();
    }),
    { numRuns: 40 },
  );
});

test('an empty antenna is nothing, at any level', () => {
  for (const samples of [heardFrom(null), heardFrom(null, { noise: 4 }), new Uint8Array(SAMPLES_A_LOOK).fill(90)])
    expect(seenIn(samples)).toEqual({ kind: 'nothing' });
});

test.each(['000880E0', FACTORY_BLOCKS])('a wiped chip set to %s is a blank, and gives its block 0', (blocks) => {
  fc.assert(
    fc.property(hearing(0.25), (heard) => {
      expect(seenIn(heardFrom(chipWith(blocks), heard))).toEqual({ kind: 'blank' });
      expect(block0Of(chipWith(blocks), heard)).toBe(BigInt(`0x${blocks}`));
    }),
    { numRuns: 12 },
  );
});

test('a card of a technology that Sitecode does not know is data, even if it is mostly zeros', () => {
  for (const blocks of ['00088040 F2000000 01A337CF', '00088088 10D00000 0 0 1E8021D9', '000880E0 0 0 0 00100001'])
    expect(seenIn(heardFrom(chipWith(blocks))), blocks).toEqual({ kind: 'data', name: null });
});

test('EM4100 is read at each of its rates, even with an ID of 1', () => {
  for (const configuration of [0x00148040n, 0x00088040n, 0x00048040n]) {
    const chip = new Chip(emCard(1n));
    chip.write(0, configuration, null);
    expect(seenIn(heardFrom(chip))).toEqual({ kind: 'card', signal: emCard(1n) });
  }
});

test('two cards, together or one after the other, are several', () => {
  const [hid, indala, awid] = [hidCard(42n, 1n), cardOf('indala', 42n, 2n), cardOf('awid', 42n, 3n)];
  const other = heardFrom(new Chip(indala), { strength: 30 });
  const together = heardFrom(new Chip(hid), { strength: 30 }).map((sample, at) => sample + (other[at] ?? 0) - 128);
  expect(seenIn(together)).toEqual({ kind: 'several', signals: [hid, indala] });

  const swapped = heardFrom(new Chip(hid), { seed: 0 });
  swapped.set(heardFrom(new Chip(awid), { seed: 0 }).subarray(SAMPLES_A_LOOK / 2), SAMPLES_A_LOOK / 2);
  expect(seenIn(swapped)).toEqual({ kind: 'several', signals: [hid, awid] });
});
