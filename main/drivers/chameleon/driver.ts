import { present, unique } from '#core/collections';
import { TECHNOLOGY_NAMES } from '#core/technologies/signal';
import { inWritingOrder, t5577Blocks } from '#core/technologies/t5577';
import { bigEndian, fromHex } from '../bytes.ts';
import type { Device, DriverOptions, Look, Sighting, Target, WayToWrite } from '../device.ts';
import { deviceFailure, Link } from '../link.ts';
import { PUBLIC_PASSWORD } from '../public-password.ts';
import type { Wire } from '../wire.ts';
import { cannotReadBack, CARD_COMMANDS, OTHER_SCANS, type CardCommands } from './cards.ts';
import { COMMAND, encodePacket, packetFramer, STATUS, type Packet } from './framing.ts';

/** The official client's public keys: the one that it sets, then the two that it tries first. */
const PUBLIC_KEYS = Buffer.concat([bigEndian(PUBLIC_PASSWORD, 4), fromHex('5124364819920427')]);
const BLIND_TO_HID =
  'This Chameleon’s firmware is too old to see HID Prox cards, so it could take a used card for a blank. Update it to v2.2.0 or later.';
const BLIND_SPOT =
  'A Chameleon cannot tell a blank from an empty encoder, from a locked card, or from a card that it cannot read, such as AWID, Indala or Pyramid. It would overwrite such a card unasked, so lay down only cards that you know are blank.';
const ANY_FORMAT = 0;
const READ_BACK_ATTEMPTS = 3;
/** The firmware powers the card for only 1 ms before a block write, and as few as one in three has been seen to land. */
const WRITES_A_BLOCK = 8;

function writeProblem(target: Target, way: WayToWrite, supported: ReadonlySet<number>): string | null {
  if (!supported.has(COMMAND.scanHid)) return BLIND_TO_HID;
  const { technology } = target.signal;
  const commands = CARD_COMMANDS[technology];
  if (!commands) return cannotReadBack(TECHNOLOGY_NAMES[technology]);
  if (!supported.has(commands.scan))
    return `This Chameleon’s firmware is too old for ${TECHNOLOGY_NAMES[technology]}. Update it to v2.2.0 or later.`;
  return commands.problem?.(target, way) ?? null;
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

  /** A card that does not fit a hint looks like no card, so only a read-back starts with one. */
  async function scan(
    { scan: command, hintFor, unpack }: CardCommands,
    { formats, readBack }: Look,
  ): Promise<Sighting | undefined> {
    const hints = unique(formats.flatMap((format) => hintFor?.(format) ?? []));
    const requests = hintFor
      ? [...(readBack ? [] : [ANY_FORMAT]), ...hints].map((hint) => Buffer.of(hint))
      : [undefined];
    let answered = false;
    for (const request of requests) {
      const { status, data } = await ask(command, request);
      const signal = status === STATUS.cardOk ? unpack(data) : null;
      if (signal) return signal;
      if (!(answered ||= status === STATUS.cardOk)) return undefined;
    }
    return answered ? { technology: 'unknown' } : undefined;
  }

  async function writeBlocks({ signal, erasing }: Target, way: WayToWrite): Promise<void> {
    const password = way === 'unlocking' ? Buffer.of(1, ...bigEndian(PUBLIC_PASSWORD, 4)) : Buffer.alloc(5);
    for (const { block, value } of inWritingOrder(t5577Blocks(signal, erasing))) {
      const request = Buffer.of(block, ...bigEndian(value, 4), ...password, 0);
      for (let time = 0; time < WRITES_A_BLOCK; time++) await ask(COMMAND.writeBlock, request);
    }
  }

  await ask(COMMAND.appVersion);
  const firmware = (await ask(COMMAND.gitVersion)).data.toString();
  if ((await ask(COMMAND.model)).data[0] !== 0)
    deviceFailure('This is a Chameleon Lite, which cannot read or write cards. Use a Chameleon Ultra.');
  const { data: list } = await ask(COMMAND.commandList);
  const supported = new Set(Array.from({ length: list.length >> 1 }, (_, index) => list.readUInt16BE(index * 2)));
  const wasReader = (await ask(COMMAND.getMode)).data[0] === 1;
  await ask(COMMAND.setMode, Buffer.of(1));

  return {
    firmware,
    advice: adviceFor(supported),
    async read(look) {
      for (let attempt = 0; attempt < (look.readBack ? READ_BACK_ATTEMPTS : 1); attempt++) {
        for (const technology of look.technologies) {
          const commands = CARD_COMMANDS[technology];
          const sighting = commands && supported.has(commands.scan) && (await scan(commands, look));
          if (sighting) return [sighting];
        }
      }
      for (const [name, command] of look.thorough ? Object.entries(OTHER_SCANS) : [])
        if (supported.has(command) && (await ask(command)).status === STATUS.cardOk)
          return [{ technology: 'unknown', name }];
      return [];
    },
    encoder: {
      ways: supported.has(COMMAND.writeBlock) ? ['plain', 'unlocking', 'locking'] : ['locking'],
      blindSpot: BLIND_SPOT,
      problem: (target, way) => writeProblem(target, way, supported),
      async write(target, way) {
        if (way !== 'locking') return writeBlocks(target, way);
        const { write, pack } = present(CARD_COMMANDS[target.signal.technology]);
        await ask(write, Buffer.concat([pack(target), PUBLIC_KEYS]));
      },
    },
    async release() {
      if (!wasReader) await ask(COMMAND.setMode, Buffer.of(0));
    },
  };
}
