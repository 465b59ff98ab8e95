import { expect, test } from 'vitest';
import { Chip } from '#main/drivers/antenna';
import { emCard, frameOf, hidCard } from '../support/cards.ts';
import { sitAtEncoder } from './encoder.ts';

test.each([
  ['proxmark3', 2],
  ['chameleon', 0],
] as const)('a %s passes, spends no number, and leaves a card that can still be used', async (kind, traces) => {
  const { desk, antenna, press } = await sitAtEncoder(kind);
  const chip = new Chip();
  antenna.lay(chip);
  const found = await desk.call('programming.testEncoder', {});
  expect([found.verdict, found.traces.length, chip.signal?.frame]).toEqual(['works', traces, frameOf(0n, 0n)]);
  expect(await press(chip, { factoryIds: 'keep' })).toBe('encoded 1');
});

test('a marker left by an earlier test does not pass an encoder that no longer writes', async () => {
  const { desk, antenna } = await sitAtEncoder();
  const chip = new Chip();
  antenna.lay(chip);
  await desk.call('programming.testEncoder', {});
  chip.write = () => undefined;
  const { verdict, report } = await desk.call('programming.testEncoder', {});
  expect([verdict, report]).toEqual(['fails', expect.stringContaining('FAILED: After writing')]);
});

test('it writes only to a blank, and its report holds neither a number nor a signal that has one', async () => {
  const { desk, antenna } = await sitAtEncoder();
  for (const chip of [null, new Chip(hidCard(123n, 45678n)), new Chip(emCard(0x3c007bb26en))]) {
    antenna.lay(chip);
    const { verdict, report } = await desk.call('programming.testEncoder', {});
    expect([verdict, antenna.writes]).toEqual(['not-run', 0]);
    expect(report).not.toMatch(/45678|7BB26E|base64/i);
  }
  expect((await desk.call('programming.testEncoder', { factoryIds: 'blank' })).report).not.toContain(
    'Before writing, samples',
  );
});

test('it refuses where the marker would be somebody’s card', async () => {
  const { desk, site } = await sitAtEncoder();
  await desk.register(site, 0n, 0n);
  await expect(desk.call('programming.testEncoder', {})).rejects.toThrow(/facility 0, card 0/);
});

test('only the report holds the samples, and a Chameleon’s blind spot is known before the test', async () => {
  const { desk, antenna } = await sitAtEncoder();
  antenna.lay(new Chip());
  const { summary, report } = await desk.call('programming.testEncoder', {});
  expect([summary.includes('base64'), report.includes('base64'), report.startsWith(summary)]).toEqual([
    false,
    true,
    true,
  ]);
  await desk.plugIn({ kind: 'chameleon' });
  expect((await desk.call('devices.status', {})).blindSpot).toContain('cannot tell a blank');
});
