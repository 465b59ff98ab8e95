import { expect, test } from 'vitest';
import { present } from '#core/collections';
import { Chip } from '#main/drivers/antenna';
import { fromHex, toHex } from '#main/drivers/bytes';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { plainTag } from '#main/drivers/field';
import { hidCard } from '../support/cards.ts';
import { AID, doorKeyOf, nextScan, PASSPHRASE, sitAtReader } from './reader.ts';

/** A simulated card with another's applications, as a careless second encoder with the same keys could make. */
function withContentOf(original: DesfireChip, hasReadKey: boolean) {
  const chip = new DesfireChip();
  const { keys, ...rest } = present(original.applications.get(AID));
  chip.applications.set(AID, {
    ...rest,
    keys: keys.map((key) => (hasReadKey ? { ...key, bytes: doorKeyOf(chip) } : key)),
  });
  return chip;
}

test('the card itself is genuine, and its number or serial number on any other card is an alarm', async () => {
  const { desk, antenna, press, scan } = await sitAtReader();
  const [chip, second] = [new DesfireChip(), new DesfireChip()];
  await press(chip);
  await press(second);
  expect(await scan(chip)).toMatchObject({
    verdict: 'ok',
    genuine: true,
    partial: false,
    serial: toHex(chip.serial),
    warnings: [],
    explanation: expect.stringMatching(/genuine/),
  });

  present(second.applications.get(AID)).files = present(chip.applications.get(AID)).files;
  for (const [tag, why] of [
    [withContentOf(chip, true), /right number on the wrong card/],
    [withContentOf(chip, false), /your application’s id, but not its key/],
    [new DesfireChip(chip.serial), /serial number of 67:1000, but not its key/],
    [plainTag(chip.serial), /serial number of 67:1000, but is no DESFire/],
    [second, /issued as 67:1001, and has been rewritten/],
  ] as const)
    expect(await scan(tag)).toMatchObject({
      verdict: 'wrong-card',
      genuine: false,
      explanation: expect.stringMatching(why),
    });
  expect(await press(withContentOf(chip, true))).toBe('refused 1000');

  antenna.field.lay(null);
  await desk.call('devices.connect', { settings: { kind: 'proxmark3', port: 'simulated' }, alongside: true });
  antenna.lay(new Chip(hidCard(67n, 1000n)));
  expect(await nextScan(desk)).toMatchObject({
    verdict: 'wrong-card',
    explanation: expect.stringMatching(/125 kHz card/),
  });
});

test('with locked keys a card is not judged by its serial number', async () => {
  const { desk, press, scan } = await sitAtReader();
  const chip = new DesfireChip();
  await press(chip);
  await desk.call('keys.lock', {});
  expect(await scan(chip)).toMatchObject({
    verdict: 'unreadable',
    card: null,
    explanation: expect.stringMatching(/Unlock/),
  });
  await expect(press(new DesfireChip())).rejects.toThrow(/locked/);
  await desk.call('keys.unlock', { passphrase: PASSPHRASE });
  expect((await scan(chip)).verdict).toBe('ok');
});

test('a box check counts the real card, and not a copy', async () => {
  const { desk, batch, press, scan } = await sitAtReader({ count: 2 });
  const [first, second] = [new DesfireChip(), new DesfireChip()];
  await press(first);
  await press(second);
  const { id } = await desk.call('checks.start', { batchId: batch.id });
  for (const chip of [first, first, withContentOf(second, true)]) await scan(chip, { checkId: id });
  expect(await desk.call('checks.finish', { id })).toMatchObject({
    seen: 1,
    repeated: 1,
    foreign: 1,
    missing: [{ first: 1001n }],
  });
});

test('a desk keeps a device for each band, and each batch goes to its own', async () => {
  const { desk, site, antenna, press } = await sitAtReader();
  const proxmark = { kind: 'proxmark3', port: 'simulated' } as const;
  const { id } = await desk.allocate(site, 1, { facility: 67n });
  await expect(desk.call('programming.write', { batchId: id })).rejects.toThrow(/Connect a Proxmark3/);
  await desk.call('devices.connect', { settings: proxmark, alongside: true });
  antenna.lay(new Chip());
  expect([await press(new DesfireChip()), await press(null, { batchId: id })]).toEqual([
    'encoded 1000',
    'encoded 1003',
  ]);

  const tray = desk.station.tray;
  await desk.station.close();
  desk.station.tray = tray;
  desk.station.resume(desk.workspace);
  await expect
    .poll(() => desk.station.status.all.map(({ settings, state }) => `${settings.kind} ${state}`))
    .toEqual(['pn532 connected', 'proxmark3 connected']);
  await desk.call('devices.forget', { device: proxmark });
  expect(desk.station.status.all).toMatchObject([{ settings: { kind: 'pn532' } }]);
});

const LAST_FOUR = { format: 'W32-5', from: 'last', skip: 0, reversed: false } as const;
const [ONE, TWO] = ['041F5B92DA2C80', '044C5992DA2C80'];

test('a serial number is a card only where it was enrolled, and never if it is random', async () => {
  const { desk, site, field, scan } = await sitAtReader();
  await desk.register(site, 0n, 0x92da2c80n, 0x92da2c80n, { format: 'W32-5', facility: undefined });
  expect(await scan(plainTag(fromHex(ONE)))).toMatchObject({ verdict: 'unreadable', serial: ONE, card: null });
  await expect(desk.call('serials.enrol', { siteId: site, serials: [ONE] })).rejects.toThrow(/Say first how/);
  await desk.call('serials.setRule', { siteId: site, rule: LAST_FOUR });
  expect(await scan(plainTag(fromHex(ONE)))).toMatchObject({
    verdict: 'ok',
    warnings: [expect.stringMatching(/Enrol it/)],
  });
  expect(await desk.call('serials.read', {})).toMatchObject({ serial: ONE });
  await expect(desk.call('serials.enrol', { siteId: site, serials: [ONE, '08:a1:b2:c3'] })).rejects.toThrow(/random/);
  expect((await desk.call('serials.enrol', { siteId: site, serials: [ONE] })).cards).toMatchObject([
    { how: 'matched' },
  ]);
  expect(await scan(plainTag(fromHex(ONE)))).toMatchObject({ verdict: 'ok', warnings: [], genuine: undefined });
  expect(await scan(plainTag(fromHex(TWO)))).toMatchObject({ verdict: 'wrong-card' });
  field.lay(plainTag(fromHex('08A1B2C3')));
  await expect(desk.call('serials.read', {})).rejects.toThrow(/random/);

  expect(await desk.call('serials.enrol', { siteId: site, serials: [ONE.toLowerCase(), TWO] })).toMatchObject({
    cards: [{ how: 'known' }, { how: 'added' }],
    conflicts: [{ kind: 'duplicate' }],
  });
  expect(await desk.problems()).toEqual([]);
});

test('cards that collide only after cutting are a conflict for as long as the rule holds', async () => {
  const { desk, site, press, write } = await sitAtReader();
  for (const serial of [ONE, TWO]) await press(new DesfireChip(fromHex(serial)));
  const kindsUnder = async (
    rule: typeof LAST_FOUR | { format: string; from: 'first'; skip: 0; reversed: false } | null,
  ) => {
    await desk.call('serials.setRule', { siteId: site, rule });
    expect(await desk.problems()).toEqual([]);
    return (await desk.openConflicts()).map(({ kind }) => kind);
  };
  expect([
    await kindsUnder({ ...LAST_FOUR, from: 'first' }),
    await kindsUnder(null),
    await kindsUnder(LAST_FOUR),
  ]).toEqual([[], [], ['same-serial']]);
  await expect(desk.mark('67:1000', 'issued', 'Ada')).rejects.toThrow(/can open doors as another/);
  expect((await write(new DesfireChip(fromHex('04000092DA2C80')))).message).toMatch(/would take this blank for 67:100/);

  const { cards } = await desk.call('serials.enrol', { siteId: site, serials: ['04111192DA2C80'] });
  expect(await desk.openConflicts()).toMatchObject([{ parties: { length: 3 } }]);
  await desk.call('batches.cancel', { id: present(cards[0]).card.batchId });
  expect([await desk.openConflicts(), await desk.problems()]).toMatchObject([[{ parties: { length: 2 } }], []]);
});
