import { setTimeout as sleep } from 'node:timers/promises';
import type { Samples } from '#core/technologies/samples/demodulate';
import { takingTurns } from '#core/turns';
import type { Antenna } from '../antenna.ts';
import { bigEndian, fromHex, uint16Le } from '../bytes.ts';
import type { DriverOptions } from '../device.ts';
import type { Wire } from '../wire.ts';
import {
  COMMAND,
  encodeChunk,
  encodeMixedPacket,
  encodePacket,
  LONGEST_PAYLOAD,
  packetFramer,
  SAMPLES_A_BLOCK,
  type Packet,
} from './framing.ts';
import { modulate, seededRandom, type Reception } from './modulate.ts';

const CAPABILITIES = fromHex('080000000010a4000082f73f00');
const BUFFER_SAMPLES = 40_000;

/** How long the device takes, by the delays in its firmware. */
export const listeningMs = (samples: number): number => 54 + samples * 0.008;
export const WRITING_MS = 90;
/** Even out of real time, so that a program that keeps looking does not spin. */
const BRIEF_LISTENING_MS = 5;

export function simulateProxmark3(
  wire: Wire,
  antenna: Antenna,
  { firmware = 'v4.21611', realTime = false }: DriverOptions & { firmware?: string } = {},
): void {
  const reply = (command: number, payload?: Buffer): void => wire.write(encodePacket('device', command, payload));
  const reception: Reception = { strength: 60, noise: 1.5, random: seededRandom(125) };
  let heard: Samples = new Uint8Array();

  async function listen(count: number, askedForBlock0: boolean): Promise<void> {
    heard = modulate(antenna.listen(askedForBlock0), count, reception);
    await sleep(realTime ? listeningMs(count) : BRIEF_LISTENING_MS);
  }

  function download(start: number, count: number): void {
    const wanted = heard.subarray(start, start + count);
    const chunks: Buffer[] = [];
    for (let offset = 0; offset < wanted.length; offset += LONGEST_PAYLOAD)
      chunks.push(encodeChunk(offset, wanted.subarray(offset, offset + LONGEST_PAYLOAD)));
    wire.write(Buffer.concat([...chunks, encodeMixedPacket('device', COMMAND.done, [1, 0, 0])]));
  }

  async function obey({ command, payload, args: [start = 0, count = 0] = [] }: Packet): Promise<void> {
    switch (command) {
      case COMMAND.ping:
        return reply(command, payload);
      case COMMAND.capabilities:
        return reply(command, CAPABILITIES);
      case COMMAND.version: {
        const text = Buffer.from(`  OS......... Iceman/simulated/${firmware}\n\0`);
        return reply(command, Buffer.concat([Buffer.alloc(8), uint16Le(text.length), uint16Le(0), text]));
      }
      case COMMAND.sample: {
        if (payload.length < 4) return;
        await listen(Math.min(payload.readUInt32LE(), BUFFER_SAMPLES), false);
        return reply(command, bigEndian(BigInt(heard.length * 8), 4).reverse());
      }
      case COMMAND.readBlock:
        await listen(SAMPLES_A_BLOCK, true);
        return reply(command);
      case COMMAND.download:
        return download(start, count);
      case COMMAND.writeBlock:
        if (payload.length < 10) return;
        antenna.write(
          payload.readUInt8(8),
          BigInt(payload.readUInt32LE(0)),
          payload.readUInt8(9) & 1 ? BigInt(payload.readUInt32LE(4)) : null,
        );
        if (realTime) await sleep(WRITING_MS);
        return reply(command);
      case COMMAND.setSampling:
      case COMMAND.quit:
        return;
      default: {
        const text = `unknown command: 0x${command.toString(16).padStart(4, '0')}`;
        return reply(COMMAND.debugText, Buffer.concat([uint16Le(1), Buffer.from(text)]));
      }
    }
  }

  const [framer, inTurn] = [packetFramer('host'), takingTurns()];
  wire.onData((bytes) => framer.push(bytes).forEach((packet) => void inTurn(() => obey(packet))));
}
