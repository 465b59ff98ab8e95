import { fromLeftJustifiedHex, leftJustifiedHex } from '#core/formats/frame';
import { EM_ID_BITS, emId, emSignal } from '#core/technologies/em4100';
import { signalOf, type Signal, type Technology } from '#core/technologies/signal';
import { bigEndian, fromHex, readBigEndian } from '../bytes.ts';

/** How the TWN4 reports one technology: its tag type, then a count of bits and the bytes that hold them. */
interface Tag {
  type: number;
  read(id: Buffer, bits: number): Signal | null;
  report(signal: Signal): { id: Buffer; bits: number };
}

export const TAGS: Partial<Record<Technology, Tag>> = {
  em4100: {
    type: 0x40,
    read: (id) => (id.length === 5 ? emSignal(readBigEndian(id)) : null),
    report: (signal) => ({ id: bigEndian(emId(signal), 5), bits: EM_ID_BITS }),
  },
  'hid-prox': {
    type: 0x49,
    read(id, bits) {
      const frame = id.length > 0 ? fromLeftJustifiedHex(id.toString('hex'), bits) : null;
      return frame && signalOf('hid-prox', frame);
    },
    report: ({ frame }) => ({ id: fromHex(leftJustifiedHex(frame)), bits: frame.bits }),
  },
};
