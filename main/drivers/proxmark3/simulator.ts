import { hex } from '#core/formats/frame';
import { emId } from '#core/technologies/em4100';
import { hidRaw } from '#core/technologies/hid-prox';
import type { Signal } from '#core/technologies/signal';
import type { Antenna } from '../antenna.ts';
import { fromHex, uint16Le } from '../bytes.ts';
import type { DriverOptions } from '../device.ts';
import type { Wire } from '../wire.ts';
import { ABORTED, COMMAND, encodePacket, packetFramer, type Packet } from './framing.ts';

const CAPABILITIES = fromHex('080000000010a4000082f73f00');
const PASS_MS = 10;

const green = (text: string): string => `\x1b[32m${text.toLowerCase()}\x1b[0m`;

function watchLine(signal: Signal): string {
  if (signal.technology === 'hid-prox')
    return `TAG ID: ${green(hex(hidRaw(signal.frame), 9))} (${(signal.frame.value >> 1n) & 0xffffn})`;
  const parts = [
    [emId(signal) & 0xffffn, 5],
    [(emId(signal) >> 16n) & 0xffn, 3],
    [emId(signal) & 0xffffffn, 8],
  ] as const;
  return `EM TAG ID: ${green(hex(emId(signal), 10))} - ( ${parts.map(([value, digits]) => String(value).padStart(digits, '0')).join('_')} )`;
}

export function simulateProxmark3(
  wire: Wire,
  antenna: Antenna,
  { firmware = 'v4.21611' }: DriverOptions & { firmware?: string } = {},
): void {
  const reply = (command: number, payload?: Buffer, status?: number): void =>
    wire.write(encodePacket('device', command, payload, status));
  const say = (text: string): void =>
    reply(COMMAND.debugText, Buffer.concat([uint16Le(1), Buffer.from(text, 'latin1')]));
  let watching: { command: number; timer: NodeJS.Timeout } | null = null;

  function stopWatching(): void {
    if (!watching) return;
    clearInterval(watching.timer);
    reply(watching.command, undefined, ABORTED);
    watching = null;
  }

  function watch(command: number): void {
    const pass = (): void => {
      const signal = antenna.read(command === COMMAND.watchHid ? 'hid-prox' : 'em4100');
      if (signal) say(watchLine(signal));
    };
    watching = { command, timer: setInterval(pass, PASS_MS) };
    pass();
  }

  function obey({ command, payload }: Packet): void {
    stopWatching();
    switch (command) {
      case COMMAND.ping:
        return reply(command, payload);
      case COMMAND.capabilities:
        return reply(command, CAPABILITIES);
      case COMMAND.version: {
        const text = Buffer.from(`  OS......... Iceman/simulated/${firmware}\n\0`);
        return reply(command, Buffer.concat([Buffer.alloc(8), uint16Le(text.length), uint16Le(0), text]));
      }
      case COMMAND.watchHid:
      case COMMAND.watchEm:
        return watch(command);
      case COMMAND.writeBlock:
        if (payload.length < 10) return;
        antenna.write(
          payload.readUInt8(8),
          BigInt(payload.readUInt32LE(0)),
          payload.readUInt8(9) & 1 ? BigInt(payload.readUInt32LE(4)) : null,
        );
        return reply(command);
      case COMMAND.breakLoop:
      case COMMAND.quit:
        return;
      default:
        return say(`unknown command: 0x${command.toString(16).padStart(4, '0')}`);
    }
  }

  const framer = packetFramer('host');
  wire.onData((bytes) => framer.push(bytes).forEach(obey));
  wire.onClose(stopWatching);
}
