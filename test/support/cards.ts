import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';
import { binary } from '#core/formats/frame';
import { emSignal } from '#core/technologies/em4100';
import { signalOf, type Signal, type Technology } from '#core/technologies/signal';
import { Chip } from '#main/drivers/antenna';

export const format = (id: string) => formatNamed(BUILT_IN_FORMATS, id);
export const frameOf = (facility: bigint, card: bigint, id = 'H10301') => encode(format(id), { facility, card });
export const hidCard = (facility: bigint, card: bigint, id = 'H10301'): Signal => ({
  technology: 'hid-prox',
  frame: frameOf(facility, card, id),
});
export const emCard = (id: bigint): Signal => emSignal(id);

/** A card as a reader gives it that sends the frame and not the technology. */
export const asWiegand = ({ frame }: Signal) => ({ technology: 'text', text: binary(frame), notation: 'binary' });

export const cardOf = (technology: Technology, facility: bigint, card: bigint, id = 'H10301'): Signal =>
  signalOf(technology, frameOf(facility, card, id));

/** A T5577 with these blocks, in hex from block 0 upward. */
export function chipWith(blocks: string): Chip {
  const chip = new Chip();
  blocks.split(' ').forEach((block, index) => (chip.blocks[index] = BigInt(`0x${block}`)));
  return chip;
}
export const PARADOX_BLOCKS = '00107060 0F555556 95596A6A 9999A59A';
/** A chip as it leaves the factory: all zeros, with a terminator between repeats. */
export const FACTORY_BLOCKS = '000880E8';
