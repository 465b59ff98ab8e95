import { expect, test } from 'vitest';
import type { Input } from '#core/contract/contract';
import type { Scan } from '#core/desk/verdict';
import { Chip } from '#main/drivers/antenna';
import { cardOf, chipWith, emCard, hidCard, PARADOX_BLOCKS } from '../support/cards.ts';
import { sitAtEncoder } from './encoder.ts';

type Seat = Awaited<ReturnType<typeof sitAtEncoder>>;

async function scanOf({ desk, antenna }: Seat, chip: Chip, scope: Input<'verify.listen'> = {}) {
  antenna.lay(chip);
  const scanned = new Promise<Scan>((resolve) =>
    desk.subscribe((event) => event.name === 'verify.scanned' && resolve(event.data)),
  );
  await desk.call('verify.listen', { ...scope, limit: 1 });
  return scanned;
}

test('a box in the wrong technology is not received', async () => {
  const seat = await sitAtEncoder('proxmark3', { technology: 'awid' });
  const { desk, batch } = seat;
  await desk.call('batches.order', { id: batch.id, supplier: 'Example Card Supply', orderNumber: '' });
  const { id: checkId } = await desk.call('checks.start', { batchId: batch.id });
  expect(await scanOf(seat, new Chip(hidCard(42n, 1n)), { checkId })).toMatchObject({
    verdict: 'wrong-batch',
    explanation: expect.stringMatching(/is HID Prox, .* which is AWID/),
  });
  expect(await scanOf(seat, new Chip(cardOf('awid', 42n, 2n)), { checkId })).toMatchObject({
    verdict: 'ok',
    warnings: [],
  });
  expect(await desk.call('checks.get', { id: checkId })).toMatchObject({ seen: 1, foreign: 1 });
  expect(await desk.states()).toEqual(['42:1 allocated', '42:2 ready', '42:3 allocated']);
  await expect(desk.call('checks.finish', { id: checkId, receiveBySample: true })).rejects.toThrow(/does not belong/);
});

test('our number in another technology gets a warning, unless the technology was never known', async () => {
  const seat = await sitAtEncoder();
  await seat.press(new Chip());
  await seat.desk.register(seat.site, 57n, 1n);
  expect(await scanOf(seat, new Chip(cardOf('pyramid', 42n, 1n)))).toMatchObject({
    verdict: 'ok',
    warnings: [expect.stringMatching(/is Farpointe Pyramid, .* which is HID Prox/)],
  });
  expect(await scanOf(seat, new Chip(cardOf('pyramid', 57n, 1n)))).toMatchObject({ verdict: 'ok', warnings: [] });
});

test.each([
  ['Indala 4041X', () => chipWith('00081040 A0000000 8DCCD1C1')],
  ['retired', () => new Chip(emCard(0xdead000000n))],
])('a card that is %s is called that', async (name, chip) => {
  expect(await scanOf(await sitAtEncoder(), chip())).toMatchObject({
    verdict: 'foreign',
    explanation: expect.stringContaining(name),
  });
});

test('a read-only card on the encoder is named', async () => {
  const { desk, batch, antenna } = await sitAtEncoder();
  for (const [name, chip] of Object.entries({
    Paradox: chipWith(PARADOX_BLOCKS),
    AWID: new Chip(cardOf('awid', 9n, 9n)),
  })) {
    antenna.lay(Object.assign(chip, { readOnly: true }));
    const { message } = await desk.call('programming.write', { batchId: batch.id });
    expect(message).toContain(`This ${name} card does not answer`);
  }
});

test.each([
  ['proxmark3', { technology: 'pyramid' }],
  ['proxmark3', { format: 'C1k48s' }],
  ['chameleon', {}],
] as const)('a %s leaves nothing of the number in a retired chip: %o', async (kind, batch) => {
  const { desk, press } = await sitAtEncoder(kind, batch);
  const chip = new Chip();
  await press(chip);
  await desk.call('programming.retire', { cardId: (await desk.card('42:1')).id });
  expect(chip.blocks).toEqual([0x00148040n, 0xffefb4d8n, 8n, 0n, 0n, 0n, 0n, 0n]);
});

test('the number that Kantech prints finds its card', async () => {
  const { desk } = await sitAtEncoder('proxmark3', { technology: 'ioprox', facility: 59n, start: 44725n });
  for (const text of ['XSF(01)3B:44725', 'xsf (01) 3b:44725'])
    expect((await desk.call('cards.search', { text })).cards).toMatchObject([
      { card: { facility: 59n, card: 44725n } },
    ]);
});
