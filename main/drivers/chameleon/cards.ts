import { present } from '#core/collections';
import { decode } from '#core/formats/codec';
import type { Format } from '#core/formats/format';
import { fromBits, toBits } from '#core/technologies/bits';
import { emId, emSignal } from '#core/technologies/em4100';
import { ioProx, ioProxFields } from '#core/technologies/ioprox';
import { signalOf, type Signal, type Technology } from '#core/technologies/signal';
import { bigEndian, readBigEndian } from '../bytes.ts';
import type { Target, WayToWrite } from '../device.ts';
import { carrierOf, packFields, unpackFields } from './fields.ts';
import { COMMAND } from './framing.ts';

/** How the firmware reads and writes one technology. Its own write command always leaves a password. */
export interface CardCommands {
  scan: number;
  write: number;
  /** How many bytes of `write` are the card, before the keys. */
  length: number;
  /** What to send with a scan so that a card of this format is read exactly, where the firmware must be told. */
  hintFor?(format: Format): number | undefined;
  /** Why it cannot carry this card exactly, or null if it can. */
  problem?(target: Target, way: WayToWrite): string | null;
  pack(target: Target): Buffer;
  unpack(data: Buffer): Signal | null;
}

export const CARD_COMMANDS: Partial<Record<Technology, CardCommands>> = {
  'hid-prox': {
    scan: COMMAND.scanHid,
    write: COMMAND.writeHid,
    length: 13,
    hintFor: (format) => carrierOf(format)?.number,
    problem({ signal, format }, way) {
      const carrier = carrierOf(format);
      if (!carrier) return cannotReadBack(format.id);
      return way === 'locking' && decode(carrier.format, signal.frame).oem === 0n
        ? 'Writing with a password, this firmware would put OEM code 900 in place of 0, making another number. Use v2.2.0 or later without a password, or a Proxmark3.'
        : null;
    },
    pack: ({ signal, format }) => packFields(present(carrierOf(format)), signal.frame),
    unpack(data) {
      const frame = unpackFields(data);
      return frame && signalOf('hid-prox', frame);
    },
  },
  em4100: {
    scan: COMMAND.scanEm,
    write: COMMAND.writeEm,
    length: 5,
    pack: ({ signal }) => bigEndian(emId(signal), 5),
    // Firmware after v2.0.0 puts two bytes of card type before the ID.
    unpack: (data) =>
      data.length < 5 ? null : emSignal(readBigEndian(data.length === 5 ? data : data.subarray(2, 7))),
  },
  ioprox: {
    scan: COMMAND.scanIoProx,
    write: COMMAND.writeIoProx,
    length: 16,
    pack({ signal }) {
      const { version, facility, card } = ioProxFields(signal);
      const raw = bigEndian(fromBits(ioProx.transmit(signal)), 8);
      return Buffer.concat([bigEndian(version, 1), bigEndian(facility, 1), bigEndian(card, 2), raw, Buffer.alloc(4)]);
    },
    unpack(data) {
      const content = ioProx.recognise(toBits(readBigEndian(data.subarray(4, 12)), 64));
      return content && { technology: 'ioprox', ...content };
    },
  },
};

/** Cards that it can see and Sitecode does not issue. They are looked for only so as not to overwrite them. */
export const OTHER_SCANS = { Viking: COMMAND.scanViking, PAC: COMMAND.scanPac, Jablotron: COMMAND.scanJablotron };

export function cannotReadBack(what: string): string {
  return `The Chameleon cannot read ${what} back, so a write could never be confirmed. Use a Proxmark3 for this batch.`;
}
