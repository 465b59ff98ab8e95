import { expect, test } from 'vitest';
import type { SerialKind } from '#core/desk/devices';
import { Antenna, Chip } from '#main/drivers/antenna';
import { fromHex } from '#main/drivers/bytes';
import { openChameleon } from '#main/drivers/chameleon/driver';
import { simulateChameleon } from '#main/drivers/chameleon/simulator';
import type { DriverOptions, Look } from '#main/drivers/device';
import { DRIVERS } from '#main/drivers/drivers';
import { openOsdp } from '#main/drivers/osdp/driver';
import { simulateOsdp } from '#main/drivers/osdp/simulator';
import { openProxmark3 } from '#main/drivers/proxmark3/driver';
import { simulateProxmark3 } from '#main/drivers/proxmark3/simulator';
import { openTwn4 } from '#main/drivers/twn4/driver';
import { BINARY } from '#main/drivers/twn4/framing';
import { memoryWires } from '#main/drivers/wire';
import { asWiegand, emCard, format, hidCard } from '../support/cards.ts';
import { transcript, type Exchange } from '../support/files.ts';

const HID: Look = { technologies: ['hid-prox'], formats: [format('H10301')] };
const EM: Look = { technologies: ['em4100'], formats: [] };

/** Answers each request with what followed the same bytes in the transcript, in order. Any other request is a stray. */
function playback(entries: Exchange[], answerStray?: (bytes: Buffer) => Buffer | undefined) {
  const [wire, far] = memoryWires();
  const unused = new Set(entries);
  const [matched, strays]: [string[], string[]] = [[], []];
  far.onData((bytes) => {
    const request = [...unused].find(({ dir, hex }) => dir === 'host' && hex === bytes.toString('hex'));
    if (!request) {
      strays.push(bytes.toString('hex'));
      const answer = answerStray?.(bytes);
      return answer && far.write(answer);
    }
    unused.delete(request);
    matched.push(request.what);
    for (let index = entries.indexOf(request) + 1; entries[index]?.dir === 'device'; index++)
      far.write(fromHex(entries[index]?.hex ?? ''));
  });
  return { wire, matched, strays };
}

test('Proxmark3: identifies and quits with the official client’s bytes, and resets the sampling', async () => {
  const { wire, strays, matched } = playback([...transcript('proxmark3-identify'), ...transcript('proxmark3-watch')]);
  const device = await openProxmark3(wire, {});
  expect(device.firmware).toBe('Iceman/master/v4.21611');
  await device.release?.();
  await expect.poll(() => matched.at(-1)).toBe('QUIT_SESSION');
  expect(strays).toEqual(['504d33610c801d02' + '0108015f00' + '0000' + '00000000' + '00' + '6133']);
});

test('Proxmark3: samples, downloads and asks for block 0 as the client does, with no password', async () => {
  const [wire, far] = memoryWires();
  simulateProxmark3(far, new Antenna());
  const { receiver } = await openProxmark3(wire, {});
  await new Promise(setImmediate);
  const sent: string[] = [];
  far.onData((bytes) => sent.push(bytes.toString('hex')));
  await receiver?.look();
  await receiver?.configuration();
  // The client's bytes, with 20,480 samples (0050) in place of its 30,000. A block is 12,000 (e02e).
  const download = (count: string) => `504d336118000702${'0'.repeat(16)}${count.padEnd(32, '0')}6133`;
  expect(sent).toEqual([
    '504d33610580050200500000006133',
    download('0050'),
    '504d33610880140200000000000000006133',
    download('e02e'),
  ]);
});

test('Proxmark3: writes the data blocks as the client does, then block 0', async () => {
  const done = fromHex('504d3362008000ff15026233');
  const { wire, strays, matched } = playback(
    [...transcript('proxmark3-identify'), ...transcript('proxmark3-write')],
    (bytes) => (bytes[6] === 0x15 ? done : undefined),
  );
  await (
    await openProxmark3(wire, {})
  ).encoder?.write({ format: format('H10301'), signal: hidCard(123n, 45678n) }, 'plain');
  expect(matched.at(-1)).toBe('LF_T55XX_WRITEBL');
  expect(strays.slice(1).map((hex) => hex.slice(16, -4))).toEqual([
    '6aaa6955000000000200',
    'a6a66569000000000300',
    '60701000000000000000',
  ]);
});

test('Chameleon: hints, scans and password writes are the official client’s bytes', async () => {
  const entries = transcript('chameleon-ultra');
  const unhinted37 = entries.findIndex(({ what }) => what.includes('no format hint, H10304'));
  const isUnhintedScan = (index: number) => entries[index]?.hex === '11ef0bba000000013a0000' && index !== unhinted37;
  // The transcript has no command list. This one names 3000 to 3003, so it is firmware without block writes.
  const commandList = fromHex('11ef040b00680008810bb80bb90bba0bbbee');
  const { wire, strays, matched } = playback(
    entries.filter((_, index) => !isUnhintedScan(index) && !isUnhintedScan(index - 1)),
    () => commandList,
  );
  const device = await openChameleon(wire, {});
  expect([device.firmware, device.encoder?.ways]).toEqual(['v2.2.0', ['locking']]);
  for (const [id, facility, card] of [
    ['H10301', 123n, 45678n],
    ['C1k35s', 1234n, 567890n],
    ['H10304', 12345n, 345678n],
  ] as const) {
    await device.encoder?.write({ format: format(id), signal: hidCard(facility, card, id) }, 'locking');
    expect(await device.read({ ...HID, formats: [format(id)], readBack: true })).toEqual([hidCard(facility, card, id)]);
  }
  expect(await device.read(HID), 'H10302 fields re-encode to the H10304 card’s frame').toEqual([
    hidCard(12345n, 345678n, 'H10304'),
  ]);
  expect(await device.read(EM)).toEqual([]);
  await device.encoder?.write({ format: format('H10301'), signal: emCard(0x1a2b3c4d5en) }, 'locking');
  expect(await device.read(EM)).toEqual([emCard(0x1a2b3c4d5en)]);
  await device.release?.();
  expect([matched.at(-1), strays]).toEqual(['back to tag mode', ['11ef040b00000000f100']]);
});

test('Chameleon simulator: a password write leaves the firmware’s blocks, and the block write removes it', async () => {
  const [wire, far] = memoryWires();
  const antenna = new Antenna();
  antenna.lay(new Chip());
  simulateChameleon(far, antenna);
  const send = (what: string) =>
    wire.write(fromHex(transcript('chameleon-ultra').find((entry) => entry.what.startsWith(what))?.hex ?? ''));
  ['enter reader mode', 'write H10301'].forEach(send);
  await expect
    .poll(() => antenna.chip?.blocks)
    .toEqual([0x00107070n, 0x1d555955n, 0x5569aa6an, 0x6965a6a6n, 0n, 0n, 0n, 0x20206666n]);
  send('raw block write');
  await expect.poll(() => antenna.chip?.locked).toBe(false);
});

test('TWN4, ASCII: searches and beeps', async () => {
  const { wire, strays, matched } = playback(transcript('twn4-ascii'), () => Buffer.from('00\r'));
  const device = await openTwn4(wire, {});
  expect([device.firmware, device.advice, device.encoder]).toEqual([
    'TWN4/B1.03/CCF1.57/PRS1.03/PI',
    undefined,
    undefined,
  ]);
  expect([await device.read(HID), await device.read(HID), await device.read(HID)]).toEqual([
    [],
    [hidCard(123n, 45678n)],
    [emCard(0x1a2b3c4d5en)],
  ]);
  await device.show?.(true);
  expect([matched.at(-1), strays.map((hex) => fromHex(hex).toString())]).toEqual([
    'Beep',
    ['041003\r', '041203\r', '041102\r'],
  ]);
});

test('TWN4, binary: the CRC framing of a third-party client', async () => {
  const answer = (bytes: Buffer) => BINARY.encode(bytes[2] === 0 ? Buffer.from('\0\x06TWN4/P') : Buffer.of(0));
  const { wire, matched } = playback(transcript('twn4-binary-crc'), answer);
  const device = await openTwn4(wire, { binary: true });
  expect([await device.read(HID), await device.read(HID)]).toEqual([[], [hidCard(123n, 45678n)]]);
  await device.show?.(true);
  expect(matched).toEqual([
    expect.stringContaining('SetTagTypes'),
    'SearchTag, no card',
    expect.stringContaining('H10301'),
    'Beep',
  ]);
});

test('OSDP, plain: polls as libosdp’s panel does', async () => {
  const { wire, strays } = playback(transcript('osdp-plain'));
  const device = await openOsdp(wire, {});
  const seen = [];
  for (let poll = 0; poll < 16; poll++) seen.push(...(await device.read(HID)));
  expect([device.firmware, seen, strays]).toEqual([
    '3.2.2, no secure channel',
    [hidCard(123n, 45678n), hidCard(12345n, 345678n, 'H10304')].map(asWiegand),
    [],
  ]);
});

test('OSDP, secure: the handshake, every MAC and the encrypted LED command are libosdp’s', async () => {
  const entries = transcript('osdp-secure');
  const { scbk = '', rndA = '' } = entries.find((entry) => entry.scbk) ?? {};
  const { wire, strays, matched } = playback(entries);
  const device = await openOsdp(wire, {
    secure: 'site-key',
    key: fromHex(scbk),
    random: () => fromHex(rndA),
    replyMs: 200,
  });
  const requests = entries.filter(({ dir }) => dir === 'host');
  const seen = [];
  while (requests[matched.length]?.what.startsWith('POLL')) seen.push(...(await device.read(HID)));
  expect([seen, strays]).toEqual([[hidCard(123n, 45678n), hidCard(12345n, 345678n, 'H10304')].map(asWiegand), []]);
  // libosdp polled before it beeped, so the transcript can answer only the first half of this.
  await device.show?.(true).catch(() => undefined);
  expect(matched).toContainEqual(expect.stringMatching(/^LED/));
});

test('OSDP simulator: replays, refuses and stays silent as libosdp’s reader does', async () => {
  const [wire, far] = memoryWires();
  const antenna = new Antenna();
  simulateOsdp(far, antenna);
  const withoutMark = (hex: string) => hex.replace(/^ff/, '');
  const replies: string[] = [];
  wire.onData((bytes) => replies.push(withoutMark(bytes.toString('hex'))));
  const entries = transcript('osdp-edge-cases').slice(0, 20);
  for (const { what, hex } of entries.filter(({ dir }) => dir === 'host')) {
    if (what.includes('card waiting')) antenna.lay(new Chip(hidCard(123n, 45678n)));
    wire.write(fromHex(hex));
    await new Promise(setImmediate);
  }
  await expect
    .poll(() => replies)
    .toEqual(entries.filter(({ dir, hex }) => dir === 'device' && hex).map(({ hex }) => withoutMark(hex)));
});

const text = (notation: string, value: string) => ({ technology: 'text', notation, text: value });

test.each<[number, SerialKind, object, DriverOptions?]>([
  [0, 'rdm6300', emCard(0x1a2b3c4d5en)],
  [1, 'id12', emCard(0x1a2b3c4d5en)],
  [2, 'parallax', emCard(0x0f0184f07an)],
  [3, 'em-binary', emCard(0x06008e6d5dn)],
  [4, 'em-decimal', text('em-decimal', '0725372254')],
  [5, 'pcprox', text('card-only', '45678')],
  [6, 'pcprox', text('pair', '123:45678')],
  [6, 'line', text('pair', '123:45678'), { notation: 'pair' }],
  [7, 'twn3', text('counted-hex', '1ABDD93740')],
  [8, 'arduino', { ...text('packed-hex', '7BB26E'), bits: 26 }],
])('line reader sample %i on %s', async (index, kind, sighting, options = {}) => {
  const [wire, far] = memoryWires();
  const device = await DRIVERS[kind].open(wire, options);
  far.write(fromHex(transcript('line-readers')[index]?.hex ?? ''));
  expect(await device.read(HID)).toEqual([sighting]);
});
