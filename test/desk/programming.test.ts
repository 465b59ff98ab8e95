import { describe, expect, test } from 'vitest';
import type { Input } from '#core/contract/contract';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { Chip } from '#main/drivers/antenna';
import { emCard, hidCard } from '../support/cards.ts';
import { Desk, ENGINES } from '../support/desk.ts';
import { sitAtEncoder } from './encoder.ts';

describe.each(
  ENGINES.flatMap((engine) => (['proxmark3', 'chameleon'] as const).map((kind) => [engine, kind] as const)),
)('programming on %s with a %s', (engine, kind) => {
  // A Chameleon is sent each block eight times, and offers its other way to write when that fails.
  const writesACard = kind === 'chameleon' ? 32 : 4;
  const notReadBack = kind === 'chameleon' ? 'unconfirmed 1 password' : 'unconfirmed 1';
  const atEncoder = (more?: Partial<Input<'batches.allocate'>>) => sitAtEncoder(kind, more, engine);

  test('a blank gets the next number, and a finished card left in place is refused', async () => {
    const { desk, antenna, press } = await atEncoder();
    const chip = new Chip();
    expect([await press(chip), await press(chip)]).toEqual(['encoded 1', 'refused 1']);
    expect([chip.signal, chip.locked, antenna.writes]).toEqual([hidCard(42n, 1n), false, writesACard]);
    expect(await desk.states()).toEqual(['42:1 ready', '42:2 allocated', '42:3 allocated']);
  });

  test('an unconfirmed number goes nowhere without the operator’s word', async () => {
    const { desk, antenna, press } = await atEncoder();
    antenna.pullAfterWrites = 2;
    expect([await press(new Chip()), await press(new Chip())]).toEqual([notReadBack, 'unconfirmed 1']);
    expect(antenna.writes).toBe(writesACard);
    expect(await press(new Chip(), { pending: 'spoil' })).toBe('encoded 2');
    expect(await desk.states()).toEqual(['42:1 spoiled', '42:2 ready', '42:3 allocated']);
  });

  test('a card pulled mid-write is retried, and the retry is logged', async () => {
    const { desk, antenna, press } = await atEncoder();
    const chip = new Chip();
    antenna.pullAfterWrites = 2;
    expect([await press(chip), chip.signal]).toEqual([notReadBack, null]);
    expect(await press(chip, { pending: 'retry' })).toBe('encoded 1');
    expect(await desk.call('audit.page', { search: 'operator’s word' })).toHaveLength(1);
  });

  test('a card pulled before its read-back confirms itself, even after a restart and even if told to spoil', async () => {
    const { desk, batch, antenna, press } = await atEncoder();
    const chip = new Chip();
    antenna.pullAfterWrites = writesACard;
    expect(await press(chip)).toBe(notReadBack);
    await desk.close();
    const restarted = await Desk.open(engine, { location: desk.workspace.address });
    (await restarted.plugIn({ kind })).lay(chip);
    expect(await restarted.call('programming.write', { batchId: batch.id, pending: 'spoil' })).toMatchObject({
      result: 'encoded',
      card: { card: 1n },
    });
  });

  test('a stranger’s duplicate is refused, and another number needs the operator’s word', async () => {
    const { desk, batch, antenna, press } = await atEncoder();
    antenna.lay(new Chip(hidCard(42n, 2n)));
    expect((await desk.call('programming.write', { batchId: batch.id, overwrite: true })).message).toMatch(
      /stranger’s duplicate/,
    );
    const foreign = new Chip(hidCard(9n, 9n));
    expect([await press(foreign), antenna.writes]).toEqual(['refused overwrite', 0]);
    expect(await press(foreign, { overwrite: true })).toBe('encoded 1');
  });

  test('a number that turns out to exist elsewhere is not written', async () => {
    const { desk, press } = await atEncoder();
    await desk.register(await desk.site('Depot'), 42n, 1n);
    expect(await press(new Chip())).toBe('encoded 2');
  });

  test('EM4100: a factory ID counts as blank, but one of ours does not', async () => {
    const { press } = await atEncoder({ technology: 'em4100' });
    const chip = new Chip(emCard(0x1a002a0002n));
    expect([await press(chip), chip.signal, await press(chip)]).toEqual(['encoded 1', emCard(0x2a0001n), 'refused 1']);
  });

  test('retiring overwrites our own returned card and no other', async () => {
    const { desk, antenna, press } = await atEncoder();
    const [ours, other] = [new Chip(), new Chip()];
    await press(ours);
    await press(other);
    const retire = async () => desk.call('programming.retire', { cardId: (await desk.card('42:1')).id });
    await expect(retire()).rejects.toThrow(/not 42:1/);
    antenna.lay(ours);
    await retire();
    expect([ours.signal, other.signal]).toEqual([emCard(0xdead000000n), hidCard(42n, 2n)]);
    expect(await desk.card('42:1')).toMatchObject({ state: 'revoked', destroyed: true });
  });
});

test('every built-in format can be allocated, programmed and found again', async () => {
  const desk = await Desk.open('sqlite');
  const site = await desk.site('HQ');
  const antenna = await desk.plugIn();
  for (const [index, format] of BUILT_IN_FORMATS.entries()) {
    const batch = await desk.allocate(site, 1, {
      format: format.id,
      facility: format.fields.facility && 21n,
      start: BigInt(100 + index),
      acceptUnconfirmed: true,
    });
    antenna.lay(new Chip());
    expect((await desk.call('programming.write', { batchId: batch.id })).result, format.id).toBe('encoded');
    const { text, notation } = await desk.call('devices.read', {});
    expect(await desk.scan(text, notation)).toMatchObject({ verdict: 'ok', card: { format: format.id } });
  }
});
