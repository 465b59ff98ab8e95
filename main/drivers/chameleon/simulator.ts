import { present } from '#core/collections';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { checksPassed, isValid } from '#core/formats/codec';
import type { Frame } from '#core/formats/frame';
import { emId } from '#core/technologies/em4100';
import type { Signal } from '#core/technologies/signal';
import { STANDARD_FORMAT } from '#core/technologies/standard-frame';
import { PASSWORD_FLAG, t5577Blocks } from '#core/technologies/t5577';
import type { Antenna } from '../antenna.ts';
import { bigEndian, readBigEndian, uint16Be } from '../bytes.ts';
import type { DriverOptions } from '../device.ts';
import type { Wire } from '../wire.ts';
import { CARD_COMMANDS } from './cards.ts';
import { CARRIERS, packFields, type Carrier } from './fields.ts';
import { COMMAND, encodePacket, packetFramer, STATUS, type Packet } from './framing.ts';

const EM4100_RF64 = 103;
const NO_CARD_MS = 5;
/** The firmware's format 2 turns a 26-bit card away only if its first parity bit is right and its last is wrong. */
const LAX_CARRIER: Carrier = { number: 2, format: formatNamed(BUILT_IN_FORMATS, 'ind26') };
const isLaxlyValid = (frame: Frame): boolean =>
  frame.bits === STANDARD_FORMAT.bits && checksPassed(STANDARD_FORMAT, frame).join() !== 'true,false';

interface Model {
  /** The 2 of v2.2.0. HID came in v2.1.0, and ioProx and block writes in v2.2.0. */
  minor?: number;
  lite?: boolean;
}

export function simulateChameleon(
  wire: Wire,
  antenna: Antenna,
  { minor = 2, lite = false }: DriverOptions & Model = {},
): void {
  const missing: number[] = [
    ...(minor < 2
      ? [COMMAND.writeBlock, COMMAND.scanIoProx, COMMAND.writeIoProx, COMMAND.scanPac, COMMAND.scanJablotron]
      : []),
    ...(minor < 1 ? [COMMAND.scanHid, COMMAND.writeHid] : []),
  ];
  const supported: number[] = Object.values(COMMAND).filter((command) => !missing.includes(command));
  let readerMode = false;

  function writeWithPassword(signal: Signal, keys: Buffer): void {
    const key = readBigEndian(keys.subarray(0, 4));
    antenna.write(7, key, readBigEndian(keys.subarray(4, 8)));
    t5577Blocks(signal).forEach((value, block) =>
      antenna.write(block, block === 0 ? value | PASSWORD_FLAG : value, key),
    );
  }

  function answer({ command, data }: Packet): [status: number, data?: Buffer] {
    if (!supported.includes(command)) return [STATUS.unknownCommand];
    if (command >= COMMAND.scanEm && !readerMode) return [STATUS.notReader];
    switch (command) {
      case COMMAND.appVersion:
        return [STATUS.ok, Buffer.of(2, minor)];
      case COMMAND.gitVersion:
        return [STATUS.ok, Buffer.from(`v2.${minor}.0`)];
      case COMMAND.model:
        return [STATUS.ok, Buffer.of(lite ? 1 : 0)];
      case COMMAND.commandList:
        return [STATUS.ok, Buffer.concat(supported.map(uint16Be))];
      case COMMAND.getMode:
        return [STATUS.ok, Buffer.of(readerMode ? 1 : 0)];
      case COMMAND.setMode:
        readerMode = data[0] === 1;
        return [STATUS.ok];
      case COMMAND.scanEm: {
        const signal = antenna.read('em4100');
        if (!signal) return [STATUS.noCard];
        return [
          STATUS.cardOk,
          Buffer.concat([minor > 0 ? uint16Be(EM4100_RF64) : Buffer.alloc(0), bigEndian(emId(signal), 5)]),
        ];
      }
      case COMMAND.scanHid: {
        const signal = antenna.read('hid-prox');
        if (!signal) return [STATUS.noCard];
        const isAskedFor = ({ number }: Carrier): boolean => data[0] === 0 || data[0] === number;
        const carrier =
          CARRIERS.find((candidate) => isAskedFor(candidate) && isValid(candidate.format, signal.frame)) ??
          (isAskedFor(LAX_CARRIER) && isLaxlyValid(signal.frame) ? LAX_CARRIER : undefined);
        return carrier
          ? [STATUS.cardOk, Buffer.concat([packFields(carrier, signal.frame), Buffer.alloc(3)])]
          : [STATUS.noCard];
      }
      case COMMAND.scanIoProx: {
        const signal = antenna.read('ioprox');
        return signal
          ? [STATUS.cardOk, CARD_COMMANDS.ioprox?.pack({ signal, format: STANDARD_FORMAT })]
          : [STATUS.noCard];
      }
      case COMMAND.scanViking:
      case COMMAND.scanPac:
      case COMMAND.scanJablotron:
        return [STATUS.noCard];
      case COMMAND.writeEm:
      case COMMAND.writeHid:
      case COMMAND.writeIoProx: {
        const { length, unpack } = present(Object.values(CARD_COMMANDS).find(({ write }) => write === command));
        const signal = unpack(data.subarray(0, length));
        if (signal) writeWithPassword(signal, data.subarray(length));
        return [STATUS.cardOk];
      }
      default:
        if (data.length !== 11 || data.readUInt8(0) > 7) return [STATUS.badParameter];
        antenna.write(
          data.readUInt8(0),
          readBigEndian(data.subarray(1, 5)),
          data[5] ? readBigEndian(data.subarray(6, 10)) : null,
        );
        return [STATUS.cardOk];
    }
  }

  const framer = packetFramer();
  wire.onData((bytes) => {
    // The firmware drops whatever follows the first whole frame.
    const [packet] = framer.push(bytes);
    if (!packet) return;
    const [status, data] = answer(packet);
    const send = (): void => wire.write(encodePacket(packet.command, data, status));
    if (status === STATUS.noCard) setTimeout(send, NO_CARD_MS);
    else send();
  });
}
