import { randomBytes } from 'node:crypto';
import { stripVTControlCharacters } from 'node:util';
import { configurationIn } from '#core/technologies/samples/chip';
import type { Samples } from '#core/technologies/samples/demodulate';
import { SAMPLES_A_LOOK, seenIn, type Seen } from '#core/technologies/samples/look';
import { inWritingOrder, t5577Blocks } from '#core/technologies/t5577';
import { fromHex } from '../bytes.ts';
import type { Device, DriverOptions, Receiver, Sighting } from '../device.ts';
import { deviceFailure, Link } from '../link.ts';
import { PUBLIC_PASSWORD } from '../public-password.ts';
import type { Wire } from '../wire.ts';
import { COMMAND, encodeMixedPacket, encodePacket, packetFramer, SAMPLES_A_BLOCK, type Packet } from './framing.ts';

/** The first release that takes a request for samples as this driver sends it. */
const OLDEST_BUILD = 13441;
const LOW_FREQUENCY_BUILT_IN = 0x80;
/** Every sample, 8 bits of each, averaged, at 125 kHz, with no trigger and none skipped. */
const PLAIN_SAMPLING = fromHex('0108015f0000000000000000');
/** Page 0, block 0, and no password: a chip without one can take a read with a password for a write. */
const BLOCK_0 = Buffer.alloc(8);
const USE_PASSWORD = 1;
/** A card that is still being laid down, or is being lifted, gives a broken signal. */
const LOOKS_AT_A_BROKEN_SIGNAL = 3;

const debugText = (packet: Packet): string =>
  packet.command === COMMAND.debugText ? stripVTControlCharacters(packet.payload.toString('latin1', 2)) : '';

function sightingsOf(seen: Seen): Sighting[] {
  if (seen.kind === 'card') return [seen.signal];
  if (seen.kind === 'several')
    return seen.signals.length > 1 ? seen.signals : [...seen.signals, { technology: 'unknown' }];
  return seen.kind === 'data' ? [{ technology: 'unknown', name: seen.name ?? undefined }] : [];
}

function firmwareIn(version: Buffer): string {
  const text = stripVTControlCharacters(version.toString('latin1', 12));
  const firmware = /^\s*os[.:]+\s*(\S+)/im.exec(text)?.[1] ?? 'unnamed build';
  const build = /v4\.(\d+)/.exec(firmware)?.[1];
  if (build && Number(build) < OLDEST_BUILD)
    deviceFailure(
      `This Proxmark3 runs ${firmware}, which is too old. Flash Iceman firmware v4.${OLDEST_BUILD} or later.`,
    );
  return firmware;
}

/** Takes raw samples and leaves the decoding to Sitecode. The firmware's own knows few technologies, and misses some cards. */
export async function openProxmark3(wire: Wire, { replyMs = 3000 }: DriverOptions): Promise<Device> {
  const link = new Link('Proxmark3', wire, packetFramer('device'), ({ command, payload }) =>
    command === COMMAND.moreTime && payload.length >= 2 ? payload.readUInt16LE() : 0,
  );

  const replyTo =
    (command: number) =>
    (packet: Packet): Packet | undefined => {
      if (debugText(packet).startsWith('unknown command'))
        deviceFailure('This Proxmark3’s firmware lacks a command that Sitecode needs. Flash a current Iceman release.');
      return packet.command === command ? packet : undefined;
    };
  /** Whatever came before the echo is stale. */
  const ping = async (token: Buffer): Promise<void> => {
    await link.request(
      encodePacket('host', COMMAND.ping, token),
      replyMs,
      ({ command, payload }) => (command === COMMAND.ping && payload.equals(token)) || undefined,
    );
    link.outOfStep = false;
  };
  const getInStep = async (): Promise<void> => (link.outOfStep ? ping(randomBytes(8)) : undefined);
  const ask = async (command: number, payload?: Buffer): Promise<Buffer> => {
    await getInStep();
    const reply = await link.request(encodePacket('host', command, payload), replyMs, replyTo(command));
    if (reply.status !== 0)
      deviceFailure(`The Proxmark3 reported error ${reply.status}. Unplug it, plug it in again and retry.`);
    return reply.payload;
  };

  async function download(count: number): Promise<Samples> {
    const samples = new Uint8Array(count);
    let received = 0;
    await link.request(encodeMixedPacket('host', COMMAND.download, [0, count, 0]), replyMs, (packet) => {
      const { command, args = [], payload } = packet;
      if (command === COMMAND.downloaded && args[0] === received && received + payload.length <= count) {
        samples.set(payload, received);
        received += payload.length;
      }
      return replyTo(COMMAND.done)(packet);
    });
    if (received < count)
      deviceFailure('Part of what the Proxmark3 heard was lost on the way. Try again, or try another USB cable.');
    return samples;
  }

  async function capture(): Promise<Samples> {
    // The fifth byte is for releases after v4.21611. Older ones ignore it.
    const request = Buffer.alloc(5);
    request.writeUInt32LE(SAMPLES_A_LOOK);
    const bitsTaken = await ask(COMMAND.sample, request);
    // What is left of a look that was cut short could pass for an empty antenna, or for a blank.
    if (bitsTaken.length < 4 || bitsTaken.readUInt32LE() < SAMPLES_A_LOOK * 8)
      deviceFailure('The Proxmark3 stopped listening early. Try again without pressing its button.');
    return download(SAMPLES_A_LOOK);
  }

  const receiver: Receiver = {
    async look() {
      for (let looks = 1; ; looks++) {
        const samples = await capture();
        const seen = seenIn(samples);
        if (seen.kind !== 'data' || seen.name || looks === LOOKS_AT_A_BROKEN_SIGNAL) return { seen, samples };
      }
    },
    async configuration() {
      await ask(COMMAND.readBlock, BLOCK_0);
      return configurationIn(await download(SAMPLES_A_BLOCK));
    },
  };

  await ping(Buffer.from(Array.from({ length: 32 }, (_, byte) => byte)));
  const capabilities = await ask(COMMAND.capabilities);
  if (!((capabilities[9] ?? 0) & LOW_FREQUENCY_BUILT_IN))
    deviceFailure('This Proxmark3’s firmware was built without 125 kHz support. Flash a full Iceman build.');

  const firmware = firmwareIn(await ask(COMMAND.version));
  // Another program may have changed how it samples. This gets no reply.
  link.send(encodePacket('host', COMMAND.setSampling, PLAIN_SAMPLING));

  return {
    firmware,
    receiver,
    read: async () => sightingsOf((await receiver.look()).seen),
    encoder: {
      ways: ['plain', 'unlocking'],
      problem: () => null,
      // Block writes are the same in every release. The firmware's own clone commands are not.
      async write({ signal, erasing }, way) {
        for (const { block, value } of inWritingOrder(t5577Blocks(signal, erasing))) {
          const payload = Buffer.alloc(10);
          payload.writeBigUInt64LE(value);
          payload[8] = block;
          if (way === 'unlocking') {
            payload.writeUInt32LE(Number(PUBLIC_PASSWORD), 4);
            payload[9] = USE_PASSWORD;
          }
          await ask(COMMAND.writeBlock, payload);
        }
      },
    },
    release: async () => link.send(encodePacket('host', COMMAND.quit)),
  };
}
