import { afterAll, afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { present } from '#core/collections';
import { fromHex } from '#main/drivers/bytes';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { plainTag, type Tag } from '#main/drivers/field';
import { openPcsc } from '#main/drivers/pcsc/driver';
import { loadPcsc } from '#main/drivers/pcsc/library';
import { Cli } from '../support/cli.ts';
import { Pcscd, READER } from '../support/pcscd.ts';
import { canRunPcscd } from '../support/tools.ts';
import { atTheDoor, FIRST_FILE, nextScan, sitAtReader } from './reader.ts';

describe.runIf(canRunPcscd())('through a real pcscd', () => {
  const pcscd = new Pcscd();
  process.env.PCSCLITE_CSOCK_NAME = pcscd.socket;
  afterEach(() => pcscd.stop());
  afterAll(() => void delete process.env.PCSCLITE_CSOCK_NAME);
  const settings = { kind: 'pcsc', port: READER } as const;

  /** The service takes a moment to notice a card come or go. */
  async function untilCard(isThere: boolean) {
    const watcher = await openPcsc(READER, {});
    await expect.poll(async () => (await watcher.coupler?.presence()) !== null).toBe(isThere);
    await watcher.release?.();
  }

  async function withCard<T>(laid: Parameters<Pcscd['lay']>, work: (card: ReturnType<Pcscd['lay']>) => Promise<T>) {
    const card = pcscd.lay(...laid);
    await untilCard(true);
    const result = await work(card);
    card.lift();
    await untilCard(false);
    return result;
  }

  async function sit() {
    await pcscd.start();
    const { desk, site, batch } = await sitAtReader();
    await desk.call('devices.connect', { settings });
    return { desk, site, write: () => desk.call('programming.write', { batchId: batch.id }) };
  }

  test('a card is pulled, finished and verified, even across a restart of the service', async () => {
    const { desk, write } = await sit();
    const chip = new DesfireChip();
    expect(await write()).toMatchObject({ result: 'refused', message: expect.stringMatching(/no card/) });
    expect(await withCard([chip], (card) => ((card.commandsLeft = 30), write()))).toMatchObject({
      result: 'unconfirmed',
      resumes: true,
    });
    const scanned = nextScan(desk);
    await pcscd.stop();
    await pcscd.start();
    await withCard([chip], async () => {
      expect((await scanned).explanation).toMatch(/67:1000, unfinished/);
      expect(await write()).toMatchObject({ result: 'encoded', card: { card: 1000n } });
      expect(await nextScan(desk)).toMatchObject({ verdict: 'ok', genuine: true });
    });
    expect(await atTheDoor(chip)).toBe(FIRST_FILE);
    expect(new TextDecoder().decode((await desk.call('devices.log', {})).bytes)).not.toMatch(/[\da-f]{8}/i);
  });

  test('no service and no reader each get advice, and the reader is picked up when it is back', async () => {
    const { desk, write } = await sit();
    await expect(
      desk.call('devices.connect', { settings: { ...settings, port: 'OMNIKEY' }, alongside: true }),
    ).rejects.toThrow(/No reader is called.*Virtual PCD 00 00/);
    desk.station.resume(desk.workspace);
    await pcscd.stop();
    // A service that is still dying may cut the driver's second try too, which then looks like a refusal.
    await expect.poll(() => write().catch(String)).toMatch(/service is not running/);
    await expect
      .poll(() => desk.station.status)
      .toMatchObject({ state: 'waiting', advice: expect.stringMatching(/service is not running/) });
    await pcscd.start({ withReader: false });
    await expect.poll(() => desk.station.status.advice).toMatch(/No smart card reader is plugged in/);
    await pcscd.stop();
    await pcscd.start();
    await expect.poll(() => desk.station.status).toMatchObject({ state: 'connected', advice: null });
  });

  test('a card that another program holds gets advice, and is read once it is let go', async () => {
    const { desk, write } = await sit();
    await withCard([new DesfireChip()], async () => {
      const other = await loadPcsc();
      const context = await other.establish();
      const held = await other.connect(context, READER);
      expect(await write()).toMatchObject({ result: 'refused', message: expect.stringMatching(/Another program/) });
      await other.disconnect(held);
      await other.release(context);
      expect((await nextScan(desk)).explanation).toMatch(/DESFire card with serial number 04/);
    });
  });

  test('a silent card gets advice, and the next card works', async () => {
    await pcscd.start();
    const device = await openPcsc('pcd 00 00', { replyMs: 1000 });
    onTestFinished(() => device.release?.());
    const serial = () => present(device.coupler).withCard(async (card) => card.serial);
    await withCard([new DesfireChip()], async (card) => {
      card.isSilent = true;
      for (let attempt = 0; attempt < 2; attempt++) await expect(serial()).rejects.toThrow(/does not answer. Lift it/);
    });
    expect(await withCard([new DesfireChip(fromHex('04782E21801D80'))], serial)).toBe('04782E21801D80');
  });

  test('a command ends although a silent card never lets go', async () => {
    await pcscd.start();
    const cli = new Cli();
    await withCard([new DesfireChip()], async (card) => {
      card.isSilent = true;
      const { code, stdout } = await cli.run(['verify', '--device', 'pcsc', '--port', READER, '--count', '1']);
      expect([code, stdout]).toEqual([1, expect.stringMatching(/does not answer/)]);
    });
  });

  test('an HID card gives its access bits, and without them its serial number does not stand in', async () => {
    const { desk, site } = await sit();
    await desk.register(site, 587n, 50301n, 50301n, { format: 'H10304' });
    const [iclass, atr]: [Tag, string] = [
      plainTag(fromHex('A1B2C3D4F7FF12E0')),
      '3B8F8001804F0CA0000003060A0018000000007A',
    ];
    const bits = { FF70076B07A005A10380010400: '9D0803060381258C47D09000' };
    expect(await withCard([iclass, atr, bits], () => nextScan(desk))).toMatchObject({
      verdict: 'ok',
      card: { card: 50301n },
    });
    expect(await withCard([iclass, atr], () => nextScan(desk))).toMatchObject({
      verdict: 'unreadable',
      serial: 'A1B2C3D4F7FF12E0',
      reading: null,
    });
  });
});
