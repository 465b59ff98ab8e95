import { expect, onTestFinished, test } from 'vitest';
import { encode } from '#core/formats/codec';
import { Antenna, Chip } from '#main/drivers/antenna';
import { fromHex } from '#main/drivers/bytes';
import { openChameleon } from '#main/drivers/chameleon/driver';
import { simulateChameleon } from '#main/drivers/chameleon/simulator';
import type { DriverOptions, Look } from '#main/drivers/device';
import { DRIVERS } from '#main/drivers/drivers';
import { lineFramer } from '#main/drivers/framer';
import { pcProx } from '#main/drivers/line/profiles';
import { openOsdp } from '#main/drivers/osdp/driver';
import { encodePacket, packetFramer } from '#main/drivers/osdp/framing';
import { simulateOsdp } from '#main/drivers/osdp/simulator';
import { openProxmark3 } from '#main/drivers/proxmark3/driver';
import * as proxmark3 from '#main/drivers/proxmark3/framing';
import { simulateProxmark3 } from '#main/drivers/proxmark3/simulator';
import { describePort, openingAdvice } from '#main/drivers/serial';
import { openTwn4 } from '#main/drivers/twn4/driver';
import { simulateTwn4 } from '#main/drivers/twn4/simulator';
import { memoryWires, WireLog, type Wire } from '#main/drivers/wire';
import { asWiegand, format, hidCard } from '../support/cards.ts';

const LOOK: Look = { technologies: ['hid-prox'], formats: [] };
const KEY = fromHex('00112233445566778899aabbccddeeff');
const CARD = hidCard(123n, 45678n);

function cable(play: (far: Wire, antenna: Antenna) => void) {
  const [wire, far] = memoryWires();
  const antenna = new Antenna();
  play(far, antenna);
  onTestFinished(() => wire.close());
  return { wire, far, antenna };
}

/** `interfere` may stand in for the reader's next replies. */
function osdpReader(options: DriverOptions = {}) {
  const interfere: ((reply: Buffer) => Buffer | undefined)[] = [];
  const play = (far: Wire, antenna: Antenna) => {
    const write = (reply: Buffer) => far.write((interfere.shift() ?? (() => reply))(reply) ?? Buffer.alloc(0));
    simulateOsdp({ ...far, write }, antenna, options);
  };
  return { ...cable(play), interfere };
}

test.each<DriverOptions>([{}, { secure: 'site-key', key: KEY }])(
  'OSDP keeps a card through a lost reply, BUSY, NAK and adapter echo (%#)',
  async (options) => {
    const { wire, far, antenna, interfere } = osdpReader(options);
    far.onData((bytes) => far.write(bytes));
    const device = await openOsdp(wire, { ...options, replyMs: 200 });
    antenna.lay(new Chip(CARD));
    const badCheck = (reply: Buffer) =>
      encodePacket({
        address: 0x80,
        sequence: packetFramer().push(reply)[0]?.sequence ?? 0,
        code: 0x41,
        data: Buffer.of(1),
      });
    interfere.push(
      () => undefined,
      () => fromHex('538008000479230b'),
      badCheck,
    );
    expect([await device.read(LOOK), await device.read(LOOK)]).toEqual([[asWiegand(CARD)], []]);
  },
);

test('OSDP drops a card that was queued before it connected', async () => {
  const { wire, antenna } = osdpReader();
  antenna.lay(new Chip(CARD));
  expect(await (await openOsdp(wire, {})).read(LOOK)).toEqual([]);
});

test('OSDP advises on a missing or wrong key, and never logs one', async () => {
  const secured = () => osdpReader({ secure: 'site-key', key: KEY }).wire;
  await expect(openOsdp(secured(), {})).rejects.toThrow(/insists on a secure channel/);
  await expect(openOsdp(secured(), { secure: 'site-key', key: Buffer.alloc(16) })).rejects.toThrow(/did not accept/);
  const log = new WireLog();
  await openOsdp(log.tap(secured()), { secure: 'site-key', key: KEY });
  expect(log.text()).toMatch(/> ff53/);
  expect(log.text()).not.toContain(KEY.toString('hex'));
});

test('OSDP does not believe a card in the clear during a secure session', async () => {
  const { wire, interfere } = osdpReader({ secure: 'default-key' });
  const device = await openOsdp(wire, { secure: 'default-key' });
  interfere.push((reply) =>
    encodePacket({
      address: 0x80,
      sequence: packetFramer().push(reply)[0]?.sequence ?? 0,
      code: 0x50,
      data: fromHex('00011a00bdd93740'),
    }),
  );
  expect(await device.read(LOOK)).toEqual([]);
});

test('OSDP does not take the refusal of an earlier command for its answer, and reports a card sent as text', async () => {
  const { wire, antenna, interfere } = osdpReader();
  const device = await openOsdp(wire, {});
  const sequenceOf = (reply: Buffer) => packetFramer().push(reply)[0]?.sequence ?? 0;
  antenna.lay(new Chip(CARD));
  interfere.push(
    (reply) =>
      Buffer.concat([
        encodePacket({ address: 0x80, sequence: (sequenceOf(reply) % 3) + 1, code: 0x41, data: Buffer.of(3) }),
        reply,
      ]),
    (reply) => encodePacket({ address: 0x80, sequence: sequenceOf(reply), code: 0x51, data: fromHex('00000137') }),
  );
  expect([await device.read(LOOK), await device.read(LOOK)]).toEqual([[asWiegand(CARD)], [{ technology: 'unknown' }]]);
});

test('the TWN4 does not take a late version reply for a card', async () => {
  const { wire, far, antenna } = cable(simulateTwn4);
  const replies: Buffer[] = [];
  wire.onData((bytes) => replies.push(bytes));
  const device = await openTwn4(wire, {});
  antenna.lay(new Chip(CARD));
  far.write(replies[0] ?? expect.unreachable());
  expect(await device.read(LOOK)).toEqual([CARD]);
});

test.each<[string, RegExp, (reply: Buffer) => Buffer]>([
  ['a lost piece of the samples', /lost on the way/, (reply) => (reply.length > 1088 ? reply.subarray(544) : reply)],
  [
    'a look cut short',
    /stopped listening early/,
    (reply) =>
      reply.readUInt16LE(8) === proxmark3.COMMAND.sample
        ? proxmark3.encodePacket('device', proxmark3.COMMAND.sample, fromHex('00200000'))
        : reply,
  ],
])('on a Proxmark3, %s is a failure and not a blank', async (_name, message, spoil) => {
  const { wire, antenna } = cable((far, place) =>
    simulateProxmark3({ ...far, write: (reply) => far.write(spoil(reply)) }, place),
  );
  antenna.lay(new Chip());
  await expect((await openProxmark3(wire, {})).receiver?.look()).rejects.toThrow(message);
});

test('a Chameleon gives no number for a 26-bit card with a wrong first bit', async () => {
  const { wire, antenna } = cable(simulateChameleon);
  const device = await openChameleon(wire, {});
  const { frame } = hidCard(42n, 1n);
  antenna.lay(new Chip({ technology: 'hid-prox', frame: { ...frame, value: frame.value ^ (1n << 25n) } }));
  for (const id of ['H10301', 'ind26'])
    expect(await device.read({ ...LOOK, formats: [format(id)] })).toEqual([{ technology: 'unknown' }]);
});

test.each([
  ['TWN4/B1.64/NCF5.20/PRS1.04', true],
  ['TWN4/B1.64/NCF5.20/PRS1.04/I', true],
  ['TWN4/B1.64/NCF5.20/PRS1.04/P', false],
])('%s lacks the HID Prox licence: %s', async (version, lacks) => {
  const { advice = '' } = await openTwn4(cable((far, place) => simulateTwn4(far, place, { version })).wire, {});
  expect(advice.includes('lacks licence option P')).toBe(lacks);
});

test('the Arduino bridge says what it cannot pass on', async () => {
  expect((await DRIVERS.arduino.open(memoryWires()[0], {})).advice).toMatch(/24, 26, 32,? or 34 bits.*parity/);
});

test('a pcProx card that follows its prompt is kept', () => {
  expect(pcProx.framer({}).push(Buffer.from('RF IDeas>help\rRF IDeas>45678\r'))).toMatchObject([{ text: '45678' }]);
});

test('the Chameleon leaves no password unless its firmware must', async () => {
  for (const [minor, locked] of [
    [2, false],
    [1, true],
  ] as const) {
    const { wire, antenna } = cable((far, place) => simulateChameleon(far, place, { minor }));
    antenna.lay(new Chip());
    const { encoder } = await openChameleon(wire, {});
    await encoder?.write({ format: format('H10301'), signal: CARD }, encoder.ways[0]);
    expect([antenna.chip?.locked, antenna.chip?.signal]).toEqual([locked, CARD]);
  }
});

test('the Chameleon refuses what it would change or cannot read back', async () => {
  const problem = async (minor: number, id: string) => {
    const { encoder } = await openChameleon(cable((far, place) => simulateChameleon(far, place, { minor })).wire, {});
    return encoder?.problem(
      {
        format: format(id),
        signal: { technology: 'hid-prox', frame: encode(format(id), { card: 1n }) },
      },
      encoder.ways[0],
    );
  };
  expect(await problem(2, 'C1k48s')).toMatch(/cannot read C1k48s back/);
  expect(await problem(1, 'C15001')).toMatch(/OEM code 900/);
  expect(await problem(0, 'H10301')).toMatch(/too old/);
  expect(await problem(2, 'Wiegand34')).toBeNull();
});

test('old firmware and the wrong device get advice', async () => {
  await expect(
    openProxmark3(cable((far, place) => simulateProxmark3(far, place, { firmware: 'v4.9237' })).wire, {}),
  ).rejects.toThrow(/too old/);
  await expect(
    openChameleon(cable((far, place) => simulateChameleon(far, place, { lite: true })).wire, {}),
  ).rejects.toThrow(/Lite/);
  await expect(openProxmark3(cable(simulateChameleon).wire, { replyMs: 50 })).rejects.toThrow(/right kind of device/);
});

test('noise inside a number drops the line rather than leaving half of it', () => {
  expect(lineFramer().push(Buffer.from('456\x0078\r\x00123\r'))).toEqual(['123']);
});

test('ports are recognised by USB id, and a missing permission is explained', () => {
  expect(describePort({ path: 'COM3', vendorId: '9AC4', productId: '4B8F' }).recognised).toBe('proxmark3');
  expect(describePort({ path: 'COM1' }).recognised).toBeNull();
  expect(openingAdvice('/dev/ttyACM0', 'Error: Permission denied, cannot open /dev/ttyACM0')).toMatch(/dialout/);
});
