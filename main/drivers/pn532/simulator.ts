import type { Antenna } from '../antenna.ts';
import { fromHex } from '../bytes.ts';
import type { Tag } from '../field.ts';
import type { Wire } from '../wire.ts';
import {
  ACKNOWLEDGEMENT,
  COMMAND,
  encodeFrame,
  FROM_CHIP,
  FROM_HOST,
  payloadFramer,
  TAKES_COMMANDS,
} from './framing.ts';

const FIRMWARE = fromHex('32010607');
const DESFIRE_ATS = fromHex('067577810280');
const SYNTAX_ERROR = Buffer.of(0x7f);
const [DONE, TIMED_OUT] = [0x00, 0x01];
const [TYPE_A, CLASSIC] = [0x00, 0x08];

const described = ({ serial, takesCommands }: Tag): number[] =>
  takesCommands
    ? [0x03, 0x44, TAKES_COMMANDS, serial.length, ...serial, ...DESFIRE_ATS]
    : [0x00, 0x04, CLASSIC, serial.length, ...serial];

/** It answers what libnfc sends too, so that other programs can read a simulated card. */
export function simulatePn532(wire: Wire, { field }: Antenna): void {
  let selected: Tag | null = null;

  function search(type: number | undefined): number[] {
    selected = type === TYPE_A ? field.search() : null;
    return selected ? [1, 1, ...described(selected)] : [0];
  }

  function answer(command: number, data: Buffer): Iterable<number> | null {
    switch (command) {
      case COMMAND.diagnose:
        return data;
      case COMMAND.firmware:
        return FIRMWARE;
      case COMMAND.readRegister:
        return Buffer.alloc(data.length >> 1);
      case COMMAND.writeRegister:
      case COMMAND.setParameters:
      case COMMAND.configureSam:
      case COMMAND.configureRf:
        return [];
      case COMMAND.powerDown:
      case COMMAND.deselect:
      case COMMAND.release:
        return [DONE];
      case COMMAND.search:
        return search(data[1]);
      case COMMAND.exchange: {
        const reply = field.exchange(selected, data.subarray(1));
        return reply?.length ? [DONE, ...reply] : [TIMED_OUT];
      }
      default:
        return null;
    }
  }

  const framer = payloadFramer();
  wire.onData((bytes) => {
    for (const payload of framer.push(bytes)) {
      const [direction, command = 0] = payload;
      const reply = direction === FROM_HOST ? answer(command, payload.subarray(2)) : null;
      wire.write(
        Buffer.concat([
          ACKNOWLEDGEMENT,
          encodeFrame(reply ? Buffer.of(FROM_CHIP, command + 1, ...reply) : SYNTAX_ERROR),
        ]),
      );
    }
  });
}
