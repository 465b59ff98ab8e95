import { present, unique } from '#core/collections';
import { decode } from '#core/formats/codec';
import { emId, emSignal } from '#core/technologies/em4100';
import { inWritingOrder, t5577Blocks } from '#core/technologies/t5577';
import { bigEndian, fromHex, readBigEndian } from '../bytes.ts';
import type { Device, DriverOptions, Look, Sighting, Target } from '../device.ts';
import { deviceFailure, Link } from '../link.ts';
import type { Wire } from '../wire.ts';
import { carrierOf, packFields, unpackFields } from './fields.ts';
import { COMMAND, encodePacket, packetFramer, STATUS, type Packet } from './framing.ts';

/** The official client's public keys: the one that it sets, then the two that it tries first. */
const PUBLIC_KEYS = fromHex('202066665124364819920427');
const BLIND_TO_HID =
  'This Chameleon’s firmware is too old to see HID Prox cards, so it could take a used card for a blank. Update it to v2.2.0 or later.';
const ANY_FORMAT = 0;
const READ_BACK_ATTEMPTS = 3;

function writeProblem({ signal, format }: Target, supported: ReadonlySet<number>): string | null {
  if (!supported.has(COMMAND.scanHid)) return BLIND_TO_HID;
  if (signal.technology === 'em4100') return null;
  const carrier = carrierOf(format);
  if (!carrier)
    return `The Chameleon cannot read ${format.id} back, so a write could never be confirmed. Use a Proxmark3 for this batch.`;
  if (!supported.has(COMMAND.writeBlock) && decode(carrier.format, signal.frame).oem === 0n) {
    return 'This firmware would put OEM code 900 in place of 0, making another number. Update it to v2.2.0 or later.';
  }
  return null;
}

function adviceFor(supported: ReadonlySet<number>): string | undefined {
  if (!supported.has(COMMAND.scanHid)) return BLIND_TO_HID;
  return supported.has(COMMAND.writeBlock)
    ? undefined
    : 'This firmware leaves the password 20206666 on every card that it writes. Update it to v2.2.0 or later to write without one.';
}

export async function openChameleon(wire: Wire, { replyMs = 3000 }: DriverOptions): Promise<Device> {
  const link = new Link('Chameleon', wire, packetFramer());
  const exchange = (command: number, data?: Buffer): Promise<Packet> =>
    link.request(encodePacket(command, data), replyMs, (reply) =>
      reply.command === command && reply.status !== 0 ? reply : undefined,
    );

  async function ask(command: number, data?: Buffer): Promise<Packet> {
    if (link.outOfStep) {
      await exchange(COMMAND.appVersion);
      link.outOfStep = false;
    }
    const reply = await exchange(command, data);
    if (reply.status === STATUS.ok || reply.status === STATUS.cardOk || reply.status === STATUS.noCard) return reply;
    if (reply.status === STATUS.unknownCommand)
      deviceFailure('This Chameleon’s firmware is too old. Update it to v2.2.0 or later.');
    if (reply.status === STATUS.notReader)
      deviceFailure('The Chameleon has left reader mode. Connect it again under Settings.');
    return deviceFailure(
      `The Chameleon refused command ${command} with status 0x${reply.status.toString(16)}. Unplug it, plug it in again and retry.`,
    );
  }

  async function scanEm(): Promise<Sighting | undefined> {
    const { status, data } = await ask(COMMAND.scanEm);
    if (status !== STATUS.cardOk) return undefined;
    // Firmware after v2.0.0 puts two bytes of card type before the ID.
    return data.length < 5
      ? { technology: 'unknown' }
      : emSignal(readBigEndian(data.length === 5 ? data : data.subarray(2, 7)));
  }

  /** A card that does not fit a hint looks like no card, so only a read-back starts with one. */
  async function scanHid({ formats, readBack }: Look): Promise<Sighting | undefined> {
    const hints = unique(formats.flatMap((format) => carrierOf(format)?.number ?? []));
    let answered = false;
    for (const hint of readBack ? hints : [ANY_FORMAT, ...hints]) {
      const { status, data } = await ask(COMMAND.scanHid, Buffer.of(hint));
      const frame = status === STATUS.cardOk ? unpackFields(data) : null;
      if (frame) return { technology: 'hid-prox', frame };
      if (!(answered ||= status === STATUS.cardOk)) return undefined;
    }
    return answered ? { technology: 'unknown' } : undefined;
  }

  await ask(COMMAND.appVersion);
  const firmware = (await ask(COMMAND.gitVersion)).data.toString();
  if ((await ask(COMMAND.model)).data[0] !== 0)
    deviceFailure('This is a Chameleon Lite, which cannot read or write cards. Use a Chameleon Ultra.');
  const { data: list } = await ask(COMMAND.commandList);
  const supported = new Set(Array.from({ length: list.length >> 1 }, (_, index) => list.readUInt16BE(index * 2)));
  const wasReader = (await ask(COMMAND.getMode)).data[0] === 1;
  await ask(COMMAND.setMode, Buffer.of(1));
  const setsPassword = !supported.has(COMMAND.writeBlock);

  return {
    firmware,
    advice: adviceFor(supported),
    async read(look) {
      for (let attempt = 0; attempt < (look.readBack ? READ_BACK_ATTEMPTS : 1); attempt++) {
        for (const technology of look.technologies) {
          const sighting =
            technology === 'em4100' ? await scanEm() : supported.has(COMMAND.scanHid) && (await scanHid(look));
          if (sighting) return [sighting];
        }
      }
      return [];
    },
    encoder: {
      setsPassword,
      problem: (target) => writeProblem(target, supported),
      async write({ signal, format }) {
        if (!setsPassword) {
          for (const { block, value } of inWritingOrder(t5577Blocks(signal)))
            await ask(COMMAND.writeBlock, Buffer.concat([Buffer.of(block), bigEndian(value, 4), Buffer.alloc(6)]));
        } else if (signal.technology === 'em4100')
          await ask(COMMAND.writeEm, Buffer.concat([bigEndian(emId(signal), 5), PUBLIC_KEYS]));
        else
          await ask(
            COMMAND.writeHid,
            Buffer.concat([packFields(present(carrierOf(format)), signal.frame), PUBLIC_KEYS]),
          );
      },
    },
    async release() {
      if (!wasReader) await ask(COMMAND.setMode, Buffer.of(0));
    },
  };
}
