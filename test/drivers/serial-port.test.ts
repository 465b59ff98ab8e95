import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { Scan } from '#core/desk/verdict';
import { Chip } from '#main/drivers/antenna';
import { openSerial } from '#main/drivers/serial';
import { hidCard, emCard } from '../support/cards.ts';
import { Desk } from '../support/desk.ts';
import { deviceOnPty, ptyPair } from '../support/pty.ts';
import { hasPtys } from '../support/tools.ts';

describe.runIf(hasPtys)('over a real pty', () => {
  test.each(['proxmark3', 'chameleon', 'twn4', 'osdp', 'rdm6300', 'line'] as const)(
    '%s gives verdicts, one for each card laid down',
    async (kind) => {
      const options = {
        notation: 'pair',
        ...(kind === 'osdp' && ({ secure: 'site-key' } as const)),
      } as const;
      const key = '0123456789abcdef0123456789abcdef';
      const { port, antenna, unplug } = await deviceOnPty(kind, { ...options, key: Buffer.from(key, 'hex') });
      onTestFinished(unplug);
      const desk = await Desk.open('sqlite');
      await desk.register(await desk.site('HQ'), 42n, 1n);
      await desk.call('devices.connect', { settings: { kind, port, ...options }, key });
      const scans: Scan[] = [];
      desk.subscribe((event) => event.name === 'verify.scanned' && scans.push(event.data));
      await desk.call('verify.listen', {});
      for (const [index, card] of [emCard(0x002a0001n), emCard(0x002a0002n)].entries()) {
        antenna.lay(new Chip(card));
        antenna.lay(new Chip(card));
        await expect.poll(() => scans.length).toBe(index + 1);
      }
      expect(scans.map(({ verdict }) => verdict)).toEqual(['ok', 'unknown']);
      expect(readFileSync(join(desk.workspace.options.dataFolder, 'settings.json'), 'utf8')).not.toContain(key);
    },
  );

  test('a write longer than the port’s buffer goes out whole while the port is also being read', async () => {
    const { port, farPort, unplug } = await ptyPair();
    onTestFinished(unplug);
    const [near, far] = [await openSerial(port, 115200), await openSerial(farPort, 115200)];
    const long = Buffer.alloc(500_000);
    let received = 0;
    far.write(long);
    // The pauses let the write come to wait for room, and then the read to wait for data.
    await sleep(200);
    far.onData(() => {});
    await sleep(200);
    near.onData(({ length }) => (received += length));
    await expect.poll(() => received).toBe(long.length);
  });

  test('a missing or busy port gets advice', async () => {
    const { port, unplug } = await deviceOnPty('proxmark3');
    onTestFinished(unplug);
    const [first, second] = [await Desk.open('sqlite'), await Desk.open('sqlite')];
    await expect(
      first.call('devices.connect', { settings: { kind: 'proxmark3', port: `${port}-not` } }),
    ).rejects.toThrow(/There is no port/);
    await expect(
      first.call('devices.connect', { settings: { kind: 'proxmark3', port: 'simulated' } }),
      'only a demo simulates',
    ).rejects.toThrow(/There is no port/);
    await first.call('devices.connect', { settings: { kind: 'proxmark3', port } });
    await expect(second.call('devices.connect', { settings: { kind: 'proxmark3', port } })).rejects.toThrow(
      /in use by another program/,
    );
  });

  test('a cable pulled mid-write leaves the number unconfirmed, and plugging in again resumes', async () => {
    const { port, antenna, unplug, folder } = await deviceOnPty('proxmark3');
    const desk = await Desk.open('sqlite');
    const { id: batchId } = await desk.allocate(await desk.site('HQ'), 2);
    await desk.call('devices.connect', { settings: { kind: 'proxmark3', port } });
    desk.keepWatch();
    const chip = new Chip();
    antenna.lay(chip);
    const write = chip.write.bind(chip);
    chip.write = (...block) => {
      write(...block);
      if (antenna.writes === 4) void unplug();
    };
    expect(await desk.call('programming.write', { batchId })).toMatchObject({
      result: 'unconfirmed',
      deviceFailed: true,
    });
    expect(await desk.states()).toEqual(['42:1 unconfirmed', '42:2 allocated']);

    onTestFinished((await unplug().then(() => deviceOnPty('proxmark3', {}, antenna, folder))).unplug);
    await expect.poll(() => desk.station.status.state).toBe('connected');
    expect(await desk.call('programming.write', { batchId })).toMatchObject({ result: 'encoded', card: { card: 1n } });
    expect([antenna.writes, chip.signal]).toEqual([4, hidCard(42n, 1n)]);
  });
});
