import * as fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PROXIMITY_TECHNOLOGIES } from '#core/technologies/signal';
import { DEVICE_IDS, DEVICE_KINDS, type SerialKind } from '#core/desk/devices';
import { Failure } from '#core/failure';
import { Antenna, Chip } from '#main/drivers/antenna';
import { fromHex } from '#main/drivers/bytes';
import * as chameleon from '#main/drivers/chameleon/framing';
import type { Device, DriverOptions, Look } from '#main/drivers/device';
import { DRIVERS } from '#main/drivers/drivers';
import type { Framer } from '#main/drivers/framer';
import * as profiles from '#main/drivers/line/profiles';
import * as osdp from '#main/drivers/osdp/framing';
import * as pn532 from '#main/drivers/pn532/framing';
import * as proxmark3 from '#main/drivers/proxmark3/framing';
import { ASCII, BINARY } from '#main/drivers/twn4/framing';
import { memoryWires } from '#main/drivers/wire';
import { emCard, format, hidCard } from '../support/cards.ts';
import { transcript } from '../support/files.ts';

const LOOK: Look = { technologies: PROXIMITY_TECHNOLOGIES, formats: [format('H10301')] };
const CARD = emCard(0x1a2b7bb26en);
const TARGET = { format: format('H10301'), signal: hidCard(42n, 7n) };
const SETUPS: [SerialKind, DriverOptions][] = [
  // Smart card readers have a suite of their own.
  ...DEVICE_IDS.filter((kind) => kind !== 'pcsc' && kind !== 'pn532').map((kind): [SerialKind, DriverOptions] => [
    kind,
    {},
  ]),
  ['twn4', { binary: true }],
  ['osdp', { secure: 'default-key' }],
];
const ASKED: SerialKind[] = ['proxmark3', 'chameleon', 'twn4', 'osdp'];
const UNCHECKED: SerialKind[] = ['parallax', 'em-decimal', 'pcprox', 'twn3', 'arduino', 'line'];

type Misbehaviour = (bytes: Buffer, send: (bytes: Buffer) => void) => void;

/** A driver and its simulator, with a place between them for one misbehaviour. */
function bench(kind: SerialKind, more: DriverOptions, replyMs = 30_000) {
  const options = { notation: 'pair', ...more } as const;
  const [wire, far] = memoryWires();
  const rig = {
    antenna: new Antenna(),
    wire,
    replies: 0,
    misbehave: ((bytes, send) => send(bytes)) as Misbehaviour,
    open: () => DRIVERS[kind].open(wire, { ...options, replyMs }),
  };
  const write = (bytes: Buffer) => {
    rig.replies++;
    rig.misbehave(bytes, far.write);
  };
  DRIVERS[kind].simulate({ ...far, write }, rig.antenna, options);
  onTestFinished(() => wire.close());
  return rig;
}

function readCard(device: Device, antenna: Antenna, card = CARD) {
  antenna.lay(new Chip(card));
  return device.read(LOOK);
}

const orDeviceFailure = <T>(work: Promise<T>) =>
  work.catch((error: unknown) => {
    if (!(error instanceof Failure) || error.code !== 'device') throw error;
    return 'failed' as const;
  });

describe.each(SETUPS)('%s %o', (kind, options) => {
  async function cleanReading(card = CARD) {
    const rig = bench(kind, options);
    const sightings = await readCard(await rig.open(), rig.antenna, card);
    expect(sightings).toHaveLength(1);
    return sightings;
  }

  test.each<[string, Misbehaviour]>([
    ['replies split at every byte', (bytes, send) => bytes.forEach((byte) => send(Buffer.of(byte)))],
    [
      'junk between frames',
      (bytes, send) => send(Buffer.concat([fromHex('00ff504d331153001000ef02fe'), bytes, fromHex('fe0011')])),
    ],
  ])('%s', async (_name, misbehave) => {
    const rig = bench(kind, options);
    rig.misbehave = misbehave;
    expect(await readCard(await rig.open(), rig.antenna)).toEqual(await cleanReading());
  });

  if (!UNCHECKED.includes(kind) && (kind !== 'twn4' || options.binary)) {
    test('a bad checksum gives no card', async () => {
      const rig = bench(kind, options, 250);
      const device = await rig.open();
      rig.misbehave = (bytes, send) =>
        send(
          Buffer.from(
            bytes.map((byte, index) => (index === bytes.length - (kind === 'id12' ? 4 : 2) ? byte ^ 1 : byte)),
          ),
        );
      expect([[], 'failed']).toContainEqual(await orDeviceFailure(readCard(device, rig.antenna)));
    });
  }

  test('silence settles', async () => {
    const rig = bench(kind, options, 20);
    rig.misbehave = () => undefined;
    expect(await orDeviceFailure(rig.open().then((device) => readCard(device, rig.antenna)))).toEqual(
      ASKED.includes(kind) ? 'failed' : [],
    );
  });

  if (ASKED.includes(kind)) {
    test('a late reply is not taken for the next one', async () => {
      const rig = bench(kind, options, 250);
      const device = await rig.open();
      const late: Buffer[] = [];
      rig.misbehave = (bytes) => void late.push(bytes);
      expect(await orDeviceFailure(readCard(device, rig.antenna, hidCard(9n, 9n)))).toBe('failed');
      rig.misbehave = (bytes, send) => [...late.splice(0), bytes].forEach(send);
      expect(await readCard(device, rig.antenna, hidCard(1n, 2n))).toEqual(await cleanReading(hidCard(1n, 2n)));
    });
  }

  test('unplugging at each step fails cleanly, and no write is sent again', async () => {
    for (let step = 1; ; step++) {
      const rig = bench(kind, options);
      rig.misbehave = (bytes, send) => (rig.replies === step ? void rig.wire.close() : send(bytes));
      const job = async () => {
        const device = await rig.open();
        await readCard(device, rig.antenna);
        await device.encoder?.write(TARGET, 'plain');
        await device.show?.(true);
      };
      const outcome = await orDeviceFailure(job());
      // A Chameleon is sent each of the four blocks eight times.
      expect(rig.antenna.writes).toBeLessThanOrEqual(kind === 'chameleon' ? 32 : 4);
      if (outcome === 'failed') continue;
      expect(rig.replies, 'only a job that was never unplugged may succeed').toBeLessThan(step);
      expect(step).toBeGreaterThan(1);
      return;
    }
  });

  if (DEVICE_KINDS[kind].writes) {
    test('an unanswered write is not sent again', async () => {
      const rig = bench(kind, options, 250);
      const { encoder } = await rig.open();
      rig.misbehave = () => undefined;
      await expect(encoder?.write(TARGET, 'plain')).rejects.toThrow(/did not answer/);
      expect(rig.antenna.writes).toBe(1);
    });
  }
});

const sample = (name: string, index: number) => fromHex(transcript(name)[index]?.hex ?? '');

describe.each<[string, () => Framer<unknown>, Buffer]>([
  ['Proxmark3', () => proxmark3.packetFramer('device'), sample('proxmark3-watch', 2)],
  ['Chameleon', chameleon.packetFramer, sample('chameleon-ultra', 3)],
  ['PN532', pn532.payloadFramer, fromHex('0000ff06fad50332010607e800')],
  ['OSDP', osdp.packetFramer, sample('osdp-plain', 1)],
  ['TWN4 ASCII', ASCII.framer, sample('twn4-ascii', 7)],
  ['TWN4 binary', BINARY.framer, sample('twn4-binary-crc', 7)],
  ['RDM6300', () => profiles.rdm6300.framer({}), sample('line-readers', 0)],
  ['Parallax', () => profiles.parallax.framer({}), sample('line-readers', 2)],
  ['binary EM', () => profiles.emBinary.framer({}), sample('line-readers', 3)],
  ['Arduino', () => profiles.arduino.framer({}), sample('line-readers', 8)],
])('the %s framer', (_name, makeFramer, frame) => {
  test('stays bounded on random bytes, and then finds a frame', () => {
    const noise = fc.oneof(
      fc.uint8Array({ maxLength: 3000, size: 'max' }),
      fc.nat(frame.length - 2).map((length) => frame.subarray(0, length)),
    );
    fc.assert(
      fc.property(fc.array(noise, { maxLength: 6 }), (chunks) => {
        const framer = makeFramer();
        for (const chunk of chunks) {
          framer.push(Buffer.from(chunk));
          expect(framer.buffered).toBeLessThan(4200);
        }
        framer.push(Buffer.from('\0\r'));
        expect(framer.push(frame).at(-1)).toEqual(makeFramer().push(frame)[0] ?? 'a frame');
      }),
      { numRuns: 40 },
    );
  });

  test('does not grow on an endless line', () => {
    const framer = makeFramer();
    for (let chunk = 0; chunk < 10; chunk++) framer.push(Buffer.alloc(5000, '1'));
    expect(framer.buffered).toBeLessThan(4200);
  });
});
