import { isValid } from '#core/formats/codec';
import { emId, emSignal } from '#core/technologies/em4100';
import type { Signal } from '#core/technologies/signal';
import { PASSWORD_FLAG, t5577Blocks } from '#core/technologies/t5577';
import type { Antenna } from '../antenna.ts';
import { bigEndian, readBigEndian, uint16Be } from '../bytes.ts';
import type { DriverOptions } from '../device.ts';
import type { Wire } from '../wire.ts';
import { CARRIERS, packFields, unpackFields } from './fields.ts';
import { COMMAND, encodePacket, packetFramer, STATUS, type Packet } from './framing.ts';

const EM4100_RF64 = 103;
const NO_CARD_MS = 15;

interface Model {
  /** The 2 of v2.2.0. HID came in v2.1.0 and block writes in v2.2.0. */
  minor?: number;
  lite?: boolean;
}

export function simulateChameleon(
  wire: Wire,
  antenna: Antenna,
  { minor = 2, lite = false }: DriverOptions & Model = {},
): void {
  const missing: number[] = [
    ...(minor < 2 ? [COMMAND.writeBlock] : []),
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
        if (signal?.technology !== 'em4100') return [STATUS.noCard];
        return [
          STATUS.cardOk,
          Buffer.concat([minor > 0 ? uint16Be(EM4100_RF64) : Buffer.alloc(0), bigEndian(emId(signal), 5)]),
        ];
      }
      case COMMAND.scanHid: {
        const signal = antenna.read('hid-prox');
        if (signal?.technology !== 'hid-prox') return [STATUS.noCard];
        const carrier = CARRIERS.find(
          ({ number, format }) => (data[0] === 0 || data[0] === number) && isValid(format, signal.frame),
        );
        return carrier
          ? [STATUS.cardOk, Buffer.concat([packFields(carrier, signal.frame), Buffer.alloc(3)])]
          : [STATUS.noCard];
      }
      case COMMAND.writeEm:
        writeWithPassword(emSignal(readBigEndian(data.subarray(0, 5))), data.subarray(5));
        return [STATUS.cardOk];
      case COMMAND.writeHid: {
        const frame = unpackFields(data);
        if (frame) writeWithPassword({ technology: 'hid-prox', frame }, data.subarray(13));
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
