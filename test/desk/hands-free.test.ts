import { expect, onTestFinished, test } from 'vitest';
import { paceText } from '#core/desk/hands-free';
import { Chip } from '#main/drivers/antenna';
import { cardOf, emCard } from '../support/cards.ts';
import { Cli } from '../support/cli.ts';
import { deviceOnPty } from '../support/pty.ts';
import { hasPtys } from '../support/tools.ts';
import { sitAtEncoder } from './encoder.ts';

test('each blank is written once, however long it lies there', async () => {
  const { antenna, step } = await sitAtEncoder();
  const [first, second, third] = [new Chip(), new Chip(), new Chip()];
  const steps = [];
  for (const chip of [null, first, first, first, null, second, third, null, first]) steps.push(await step(chip));
  expect(steps).toEqual(['card', 'encoded 1', 'lift', 'lift', 'card', 'encoded 2', 'encoded 3', 'card', 'refused 1']);
  expect(antenna.writes).toBe(12);
});

test('it answers no question, and neither retries nor spoils', async () => {
  const { desk, antenna, step } = await sitAtEncoder();
  expect(await step(new Chip(cardOf('pyramid', 9n, 9n)))).toBe('refused overwrite');
  expect(await step(new Chip(emCard(0x3c00d4e1f2n)), { factoryIds: 'ask' })).toBe('refused factory-id');
  expect(antenna.writes).toBe(0);
  const pulled = new Chip();
  antenna.pullAfterWrites = 2;
  for (const chip of [pulled, pulled, new Chip()]) expect(await step(chip)).toBe('unconfirmed 1');
  expect([antenna.writes, await desk.states()]).toEqual([4, ['42:1 unconfirmed', '42:2 allocated', '42:3 allocated']]);
});

test('the pace leaves out a pause', () => {
  expect(paceText([1000], 10)).toBeNull();
  expect(paceText([0, 3000, 6000, 600_000, 603_000], 100)).toBe('20 cards a minute, about 5 minutes left');
  expect(paceText([0, 3000], 5)).toBe('20 cards a minute, under a minute left');
  expect(paceText([0, 3000], 6000)).toBe('20 cards a minute, about 5 hours left');
});

test.runIf(hasPtys)('“batch encode --auto” needs no input, and stops at somebody’s card', async () => {
  const cli = new Cli();
  await cli.json('site add HQ');
  await cli.json('batch allocate --site HQ --facility 42 --count 3 --technology awid');
  const { port, antenna, unplug } = await deviceOnPty('proxmark3');
  onTestFinished(unplug);
  const encoder = cli.stream(`batch encode 1 --device proxmark3 --port ${port} --auto --keep-em`);
  encoder.child.stdin.end();
  expect(await encoder.next()).toEqual({ event: 'ready' });
  for (const card of [1n, 2n]) {
    const chip = new Chip();
    antenna.lay(chip);
    expect([await encoder.next(), chip.signal]).toMatchObject([
      { event: 'card', card: String(card), result: 'encoded' },
      cardOf('awid', 42n, card),
    ]);
  }
  antenna.lay(new Chip(emCard(0x3c00d4e1f2n)));
  expect([await encoder.next(), await encoder.code, antenna.writes]).toMatchObject([{ result: 'refused' }, 1, 8]);
});
