import { expect, onTestFinished, test } from 'vitest';
import { present } from '#core/collections';
import { Antenna } from '#main/drivers/antenna';
import { fromHex, toHex } from '#main/drivers/bytes';
import { identify } from '#main/drivers/desfire/application';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { openPn532 } from '#main/drivers/pn532/driver';
import { simulatePn532 } from '#main/drivers/pn532/simulator';
import { memoryWires } from '#main/drivers/wire';

type Misbehaviour = (bytes: Buffer, send: (bytes: Buffer) => void) => void;

async function bench() {
  const [[wire, far], antenna] = [memoryWires(), new Antenna()];
  const rig = { wire, misbehave: ((bytes, send) => send(bytes)) as Misbehaviour };
  simulatePn532({ ...far, write: (bytes) => rig.misbehave(bytes, far.write) }, antenna);
  onTestFinished(() => wire.close());
  const coupler = present((await openPn532(wire, { replyMs: 400 })).coupler);
  async function reads(chip = new DesfireChip()) {
    antenna.field.lay(chip);
    expect(await coupler.withCard(identify)).toEqual({ serial: toHex(chip.serial) });
  }
  return { rig, reads };
}

test('split replies and junk change nothing', async () => {
  const { rig, reads } = await bench();
  rig.misbehave = (bytes, send) => [...fromHex('00ff05fbd500ff'), ...bytes].forEach((byte) => send(Buffer.of(byte)));
  await reads();
});

test('a late reply is not taken for the next one, and unplugging fails cleanly', async () => {
  const { rig, reads } = await bench();
  const late: Buffer[] = [];
  rig.misbehave = (bytes, send) => (bytes.includes(fromHex('D54B')) ? late.push(bytes) : send(bytes));
  await expect(reads()).rejects.toThrow(/PN532 did not answer/);
  rig.misbehave = (bytes, send) => [...late.splice(0), bytes].forEach(send);
  await reads();
  rig.misbehave = () => void rig.wire.close();
  await expect(reads()).rejects.toThrow(/unplugged/);
});
