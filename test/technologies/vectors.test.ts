import { expect, test } from 'vitest';
import { binary, fromBinary, hex } from '#core/formats/frame';
import { seenIn } from '#core/technologies/samples/look';
import { makersLabel, signalOf, type Signal, type Technology } from '#core/technologies/signal';
import { signalFromBlocks, t5577Blocks } from '#core/technologies/t5577';
import { cardOf, chipWith, frameOf } from '../support/cards.ts';
import { vectorRows } from '../support/files.ts';
import { heardFrom } from './hearing.ts';

const rowsOf = (technology: string) => vectorRows('technologies.csv').filter((row) => row.technology === technology);
const blocksOf = (signal: Signal) =>
  t5577Blocks(signal)
    .map((block) => hex(block, 8))
    .join(' ');

test.each<Technology>(['awid', 'pyramid', 'ioprox', 'indala'])('%s: every vector, both ways', (technology) => {
  const rows = rowsOf(technology);
  expect(rows.length).toBeGreaterThan(25);
  for (const { wiegand, facility = '', card = '', other_fields: other = '', blocks = '' } of rows) {
    const signal = signalOf(technology, wiegand ? fromBinary(wiegand) : frameOf(BigInt(facility), BigInt(card)));
    const [, version] = /version=(\d+)/.exec(other) ?? [];
    if (version) signal.dropped = BigInt(version);
    expect(blocksOf(signal)).toBe(blocks);
    expect(signalFromBlocks(chipWith(blocks).blocks)).toEqual(signal);
  }
});

test.each(['Paradox', 'Keri'])('%s is named, and gives no number', (name) => {
  const rows = rowsOf(name.toLowerCase()).slice(0, 12);
  expect(rows).toHaveLength(12);
  for (const { blocks = '' } of rows)
    expect(seenIn(heardFrom(chipWith(blocks))), blocks).toEqual({ kind: 'data', name });
});

test.each<[Technology, bigint, bigint, string]>([
  ['awid', 15n, 259n, '00107060 011D817D 11817111 11111111'],
  ['pyramid', 0n, 3411n, '00107080 00010101 01010101 01010140 016B4C23'],
  ['ioprox', 0x3bn, 44725n, '00147040 00784EE0 3AEDADC3'],
  ['indala', 1n, 2n, '00081040 A0000000 A0002021'],
  ['indala', 200n, 20742n, '00081040 A0000000 A084F052'],
  ['indala', 234n, 72n, '00081040 A0000000 E308C0C1'],
  ['indala', 132n, 20827n, '00081040 A0000000 C2C436C1'],
  ['indala', 52n, 63612n, '00081040 A0000000 E6BD0E92'],
])('the real %s card %i:%i is written as its maker wrote it', (technology, facility, card, blocks) => {
  expect(blocksOf(cardOf(technology, facility, card))).toBe(blocks);
});

test('an Indala card is read as a real reader reads it, whatever its check bits', () => {
  const frameIn = (block: string) => signalFromBlocks(chipWith(`00081040 A0000000 ${block}`).blocks)?.frame;
  expect(binary(frameIn('D9A83F92') ?? expect.unreachable())).toBe('00010011010011111010111100');
  expect(frameIn('D1821A72')).toEqual(frameOf(131n, 7124n));
});

test('ioProx is spelled as Kantech does, with the facility code in hex', () => {
  expect(makersLabel(cardOf('ioprox', 59n, 44725n))).toBe('XSF(01)3B:44725');
});

test.each<Technology>(['em4100', 'awid', 'pyramid', 'ioprox'])('%s: any one wrong bit is noticed', (technology) => {
  const blocks = t5577Blocks(cardOf(technology, 123n, 45678n));
  for (let bit = 32; bit < blocks.length * 32; bit++) {
    const spoiled = blocks.with(bit >> 5, (blocks[bit >> 5] ?? 0n) ^ (1n << BigInt(bit % 32)));
    expect(signalFromBlocks(spoiled), `bit ${bit}`).toBeNull();
  }
});
