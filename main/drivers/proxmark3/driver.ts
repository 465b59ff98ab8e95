import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual, stripVTControlCharacters } from 'node:util';
import { emSignal } from '#core/technologies/em4100';
import { fromHidRaw } from '#core/technologies/hid-prox';
import type { Technology } from '#core/technologies/signal';
import { inWritingOrder, t5577Blocks } from '#core/technologies/t5577';
import type { Device, DriverOptions, Sighting } from '../device.ts';
import { deviceFailure, Link } from '../link.ts';
import type { Wire } from '../wire.ts';
import { ABORTED, COMMAND, encodePacket, packetFramer, type Packet } from './framing.ts';

/** The first release whose watch commands answer as this driver expects. */
const OLDEST_BUILD = 13441;
/** One pass of the sample buffer takes about 0.3 s, so this allows two. */
const LISTEN_MS = 700;
const LOW_FREQUENCY_BUILT_IN = 0x80;

const WATCH: Record<Technology, number> = { 'hid-prox': COMMAND.watchHid, em4100: COMMAND.watchEm };

const debugText = (packet: Packet): string =>
  packet.command === COMMAND.debugText ? stripVTControlCharacters(packet.payload.toString('latin1', 2)) : '';

/** Only the raw hex is used. The facility and card that the firmware prints beside it are a guess. */
function sightingIn(text: string): Sighting | undefined {
  const [, hidRaw] = /^TAG ID: ([\da-f]{9,24})\b/.exec(text) ?? [];
  if (hidRaw) {
    const frame = fromHidRaw(BigInt(`0x${hidRaw}`));
    return frame ? { technology: 'hid-prox', frame } : { technology: 'unknown' };
  }
  const [, id] = /^EM TAG ID: ([\da-f]{10})\b/.exec(text) ?? [];
  if (id) return emSignal(BigInt(`0x${id}`));
  return text.startsWith('EM XL TAG ID') ? { technology: 'unknown' } : undefined;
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

export async function openProxmark3(
  wire: Wire,
  { listenMs = LISTEN_MS, replyMs = 3000 }: DriverOptions,
): Promise<Device> {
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
  /** Any command ends a running watch, and whatever came before the echo is stale. */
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

  async function watch(technology: Technology, patienceMs: number): Promise<Sighting[]> {
    await getInStep();
    const command = WATCH[technology];
    const seen: Sighting[] = [];
    const listen = (packet: Packet): 'ended' | 'card' | undefined => {
      const ending = replyTo(command)(packet);
      if (ending && ending.status !== ABORTED && ending.status !== 0)
        deviceFailure(`The Proxmark3 could not listen (error ${ending.status}). Unplug it and plug it in again.`);
      if (ending) return 'ended';
      const sighting = sightingIn(debugText(packet));
      // What follows the ID can differ from pass to pass, and must not make two cards of one.
      if (sighting && !seen.some((earlier) => isDeepStrictEqual(earlier, sighting))) seen.push(sighting);
      return sighting && 'card';
    };
    link.discardQueued();
    link.send(encodePacket('host', command));
    if ((await link.wait(patienceMs, listen)) !== 'ended') {
      link.send(encodePacket('host', COMMAND.breakLoop));
      await link.expect(replyMs, (packet) => listen(packet) === 'ended' || undefined);
    } else if (seen.length === 0) {
      // A look that was cut short must not pass for a blank card.
      deviceFailure('The Proxmark3’s button stopped it listening. Try again without pressing it.');
    }
    return seen;
  }

  await ping(Buffer.from(Array.from({ length: 32 }, (_, byte) => byte)));
  const capabilities = await ask(COMMAND.capabilities);
  if (!((capabilities[9] ?? 0) & LOW_FREQUENCY_BUILT_IN))
    deviceFailure('This Proxmark3’s firmware was built without 125 kHz support. Flash a full Iceman build.');

  return {
    firmware: firmwareIn(await ask(COMMAND.version)),
    async read({ technologies, formats, readBack }) {
      for (const technology of technologies) {
        // Only some passes catch a long frame.
        const slow = readBack || (technology === 'hid-prox' && formats.some((format) => format.bits > 37));
        const sightings = await watch(technology, listenMs * (slow ? 3 : 1));
        if (sightings.length > 0) return sightings;
      }
      return [];
    },
    encoder: {
      setsPassword: false,
      problem: () => null,
      // Block writes are the same in every release. The firmware's own clone commands are not.
      async write({ signal }) {
        for (const { block, value } of inWritingOrder(t5577Blocks(signal))) {
          const payload = Buffer.alloc(10);
          payload.writeBigUInt64LE(value);
          payload[8] = block;
          await ask(COMMAND.writeBlock, payload);
        }
      },
    },
    release: async () => link.send(encodePacket('host', COMMAND.quit)),
  };
}
