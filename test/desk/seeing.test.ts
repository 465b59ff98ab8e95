import { expect, test } from 'vitest';
import type { Scan } from '#core/desk/verdict';
import { PROXIMITY_TECHNOLOGIES, type Technology } from '#core/technologies/signal';
import { Chip } from '#main/drivers/antenna';
import { cardOf, chipWith, emCard, FACTORY_BLOCKS, hidCard, PARADOX_BLOCKS } from '../support/cards.ts';
import { sitAtEncoder } from './encoder.ts';

const FACTORY_ID = emCard(0x3c00d4e1f2n);
const RETIRED = emCard(0xdead000000n);
const UNSPENT = ['42:1 allocated', '42:2 allocated', '42:3 allocated'];

function withPublicPassword(chip: Chip): Chip {
  chip.write(7, 0x20206666n, null);
  chip.write(0, (chip.blocks[0] ?? 0n) | 0x10n, null);
  return chip;
}

test('an empty encoder, a read-only card and a locked one spend no number, whatever the operator says', async () => {
  const { desk, antenna, press } = await sitAtEncoder();
  const readOnly = Object.assign(new Chip(FACTORY_ID), { readOnly: true });
  for (const chip of [null, readOnly, withPublicPassword(new Chip()), withPublicPassword(new Chip(hidCard(9n, 9n)))])
    expect(await press(chip, { overwrite: true })).toBe('refused');
  expect([antenna.writes, await desk.states()]).toEqual([0, UNSPENT]);
  expect(await press(chipWith(FACTORY_BLOCKS))).toBe('encoded 1');
});

test('no card with data is overwritten unasked, read or not', async () => {
  const { desk, antenna, press } = await sitAtEncoder();
  const unreadable = [PARADOX_BLOCKS, '603E1040 00000004 000181CF', '00088040 F2000000 01A337CF'].map(chipWith);
  for (const chip of [
    ...PROXIMITY_TECHNOLOGIES.map((technology) => new Chip(cardOf(technology, 9n, 9n))),
    ...unreadable,
  ])
    expect(await press(chip, { factoryIds: 'keep' })).toBe('refused overwrite');
  expect([antenna.writes, await desk.states()]).toEqual([0, UNSPENT]);
  for (const [index, chip] of unreadable.entries())
    expect(await press(chip, { overwrite: true })).toBe(`encoded ${index + 1}`);
});

test('a factory ID is asked about, and the answer covers nothing else', async () => {
  const { press } = await sitAtEncoder();
  const chip = new Chip(FACTORY_ID);
  expect(await press(chip, { factoryIds: 'ask' })).toBe('refused factory-id');
  expect(await press(new Chip(cardOf('awid', 9n, 9n)), { factoryIds: 'blank' })).toBe('refused overwrite');
  expect(await press(chip, { factoryIds: 'blank' })).toBe('encoded 1');
});

test.each([
  ['a factory ID', () => new Chip(FACTORY_ID)],
  ['a terminator', () => chipWith(FACTORY_BLOCKS)],
])('a blank with %s that was pulled mid-write is retried with no further question', async (_name, blank) => {
  const { antenna, press } = await sitAtEncoder();
  const chip = blank();
  antenna.pullAfterWrites = 1;
  expect([await press(chip), await press(chip, { pending: 'retry' })]).toEqual(['unconfirmed 1', 'encoded 1']);
});

test('an unconfirmed number is not retried on somebody’s unreadable card', async () => {
  const { antenna, press } = await sitAtEncoder();
  antenna.pullAfterWrites = 2;
  await press(new Chip());
  expect(await press(chipWith('00088040 F2000000 01A337CF'), { pending: 'retry' })).toBe('refused overwrite');
});

test.each([
  ...PROXIMITY_TECHNOLOGIES.map((technology) => ['proxmark3', technology] as const),
  ['chameleon', 'ioprox'] as const,
])('a %s programs, verifies and retires %s', async (kind, technology: Technology) => {
  const { desk, press } = await sitAtEncoder(kind, { technology, acceptUnconfirmed: true, start: 9632n });
  const chip = new Chip();
  expect([await press(chip), chip.signal, await press(chip)]).toEqual([
    'encoded 9632',
    cardOf(technology, 42n, 9632n),
    'refused 9632',
  ]);
  const scans: Scan[] = [];
  desk.subscribe((event) => event.name === 'verify.scanned' && scans.push(event.data));
  await desk.call('verify.listen', { limit: 1 });
  await expect.poll(() => scans).toMatchObject([{ verdict: 'ok', card: { card: 9632n, state: 'ready' } }]);
  await desk.call('programming.retire', { cardId: (await desk.card('42:9632')).id });
  expect(chip.signal).toEqual(RETIRED);
});

test('a number is one card in every technology', async () => {
  const { desk, site, press } = await sitAtEncoder();
  await expect(desk.allocate(site, 1, { technology: 'awid', start: 2n })).rejects.toThrow(/42:2|1–3/);
  await press(new Chip());
  expect(await press(new Chip(cardOf('awid', 42n, 1n)), { overwrite: true })).toBe('refused 1');
});

test('allocating says what is doubtful about a technology', async () => {
  const { desk, site } = await sitAtEncoder();
  await expect(desk.allocate(site, 1, { technology: 'indala' })).rejects.toThrow(/Indala 26 is unconfirmed/);
  await expect(desk.allocate(site, 1, { technology: 'ioprox', format: 'H10304' })).rejects.toThrow(/cannot carry/);
  const request = { siteId: site, format: 'H10301', facility: 42n, count: 1 };
  expect((await desk.call('batches.preview', { ...request, technology: 'ioprox' })).warnings).toEqual([
    expect.stringContaining('last batch is HID Prox'),
    expect.stringContaining('no Wiegand frame'),
  ]);
});

test('a card that gives no number is named, and is not blamed on the notation', async () => {
  const { desk, antenna } = await sitAtEncoder();
  antenna.lay(chipWith(PARADOX_BLOCKS));
  const scans: Scan[] = [];
  desk.subscribe((event) => event.name === 'verify.scanned' && scans.push(event.data));
  await desk.call('verify.listen', { limit: 1 });
  await expect
    .poll(() => scans)
    .toMatchObject([{ verdict: 'unreadable', explanation: expect.stringContaining('This is a Paradox card') }]);
});

test('a Chameleon says what it cannot see, and refuses what it could not read back', async () => {
  const { desk, batch } = await sitAtEncoder('chameleon', { technology: 'awid' });
  expect(await desk.call('programming.status', { batchId: batch.id })).toMatchObject({
    blindSpot: expect.stringContaining('cannot tell a blank'),
    problem: expect.stringContaining('cannot read AWID back'),
    handsFree: false,
  });
  await expect(desk.call('programming.step', { batchId: batch.id })).rejects.toThrow(/such as a Proxmark3/);
});

test('a Chameleon’s block writes are repeated, and its other way is offered when none lands', async () => {
  const { antenna, press } = await sitAtEncoder('chameleon');
  const landingWhen = (lands: (password: bigint | null) => boolean) => {
    const chip = new Chip();
    const write = chip.write.bind(chip);
    chip.write = (block, value, password) => void (lands(password) && write(block, value, password));
    return chip;
  };
  expect(await press(landingWhen(() => antenna.writes % 3 === 0))).toBe('encoded 1');
  const stubborn = landingWhen((password) => password !== null);
  expect(await press(stubborn)).toBe('unconfirmed 2 password');
  expect(await press(stubborn, { pending: 'retry', usePassword: true })).toBe('refused password');
  expect(await press(stubborn, { pending: 'retry', usePassword: true, allowPassword: true })).toBe('encoded 2');
});

test.each(['proxmark3', 'chameleon'] as const)(
  'a %s retires a card that has the Chameleon’s password',
  async (kind) => {
    const { desk, press } = await sitAtEncoder(kind);
    const chip = new Chip();
    await press(chip);
    withPublicPassword(chip);
    await desk.call('programming.retire', { cardId: (await desk.card('42:1')).id });
    expect([chip.signal, chip.locked]).toEqual([RETIRED, false]);
  },
);
