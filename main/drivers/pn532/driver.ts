import { setTimeout as sleep } from 'node:timers/promises';
import { isRandomSerial } from '#core/smart-cards/serials';
import { fromHex, toHex } from '../bytes.ts';
import { CardTrouble, noting, type SmartCard } from '../coupler.ts';
import type { Device, DriverOptions } from '../device.ts';
import { Link } from '../link.ts';
import type { Wire } from '../wire.ts';
import { COMMAND, encodeFrame, FROM_CHIP, FROM_HOST, payloadFramer, TAKES_COMMANDS } from './framing.ts';

const WAKE_UP = fromHex('5555'.padEnd(32, '0'));
const NORMAL_MODE = [0x01];
const FIELD_OFF = [0x01, 0x00];
/** By default it would search for ever. */
const FEW_RETRIES = [0x05, 0xff, 0x01, 0x02];
/** Asking for two is the way to notice a second card. */
const UP_TO_TWO_CARDS = [0x02, 0x00];
const FIRST_CARD = 0x01;
const POLL_MS = 60;

const NAMES: Record<number, string> = {
  0x00: 'a MIFARE Ultralight or NTAG card',
  0x08: 'a MIFARE Classic card',
  0x18: 'a MIFARE Classic card',
};

type Target = Pick<SmartCard, 'name' | 'takesCommands'> & { serial: string; count: number };

export async function openPn532(wire: Wire, { replyMs = 2000, note }: DriverOptions): Promise<Device> {
  const link = new Link('PN532', wire, payloadFramer());

  const request = (command: number, data: Iterable<number>, before: Buffer = Buffer.alloc(0)): Promise<Buffer> =>
    link.request(Buffer.concat([before, encodeFrame(Buffer.of(FROM_HOST, command, ...data))]), replyMs, (reply) =>
      reply[0] === FROM_CHIP && reply[1] === command + 1 ? reply.subarray(2) : undefined,
    );

  /** Also the way back into step, and back from a loss of power. */
  async function wake(): Promise<string> {
    await request(COMMAND.configureSam, NORMAL_MODE, WAKE_UP);
    const [, major, minor] = await request(COMMAND.firmware, []);
    await request(COMMAND.configureRf, FEW_RETRIES);
    link.outOfStep = false;
    return `PN532 v${major}.${minor}`;
  }

  /** A card that is already selected would not answer, so the field is cut first. */
  async function search(): Promise<Target | null> {
    if (link.outOfStep) await wake();
    await request(COMMAND.configureRf, FIELD_OFF);
    const reply = await request(COMMAND.search, UP_TO_TWO_CARDS);
    const [count = 0, , , , kind = 0, length = 0] = reply;
    if (count === 0) return null;
    const serial = toHex(reply.subarray(6, 6 + length));
    return { count, serial, name: NAMES[kind], takesCommands: (kind & TAKES_COMMANDS) !== 0 };
  }

  async function onlyCard(missing: 'absent' | 'gone'): Promise<Target> {
    const target = await search();
    if (target?.count !== 1) throw new CardTrouble(target ? 'several' : missing);
    return target;
  }

  async function transmit(apdu: Buffer): Promise<Buffer> {
    const reply = await request(COMMAND.exchange, [FIRST_CARD, ...apdu]);
    if (reply[0] === 0 && reply.length >= 3) return reply.subarray(1);
    throw new CardTrouble((await search()) ? 'silent' : 'gone');
  }

  return {
    firmware: await wake(),
    read: async () => [],
    coupler: {
      async presence() {
        await sleep(POLL_MS);
        const target = await search();
        return target && `${target.count} ${isRandomSerial(target.serial) ? 'random' : target.serial}`;
      },
      async withCard(work) {
        const target = await onlyCard('absent');
        try {
          return await work({
            ...target,
            transmit: noting(transmit, note),
            reset: async () => void (await onlyCard('gone')),
          });
        } finally {
          if (!link.outOfStep) await request(COMMAND.configureRf, FIELD_OFF).catch(() => undefined);
        }
      },
    },
  };
}
