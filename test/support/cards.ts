import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';
import { binary } from '#core/formats/frame';
import { emSignal } from '#core/technologies/em4100';
import type { Signal } from '#core/technologies/signal';

export const format = (id: string) => formatNamed(BUILT_IN_FORMATS, id);
export const frameOf = (facility: bigint, card: bigint, id = 'H10301') => encode(format(id), { facility, card });
export const hidCard = (facility: bigint, card: bigint, id = 'H10301'): Signal => ({
  technology: 'hid-prox',
  frame: frameOf(facility, card, id),
});
export const emCard = (id: bigint): Signal => emSignal(id);

/** A card as a reader gives it that sends the frame and not the technology. */
export const asWiegand = ({ frame }: Signal) => ({ technology: 'text', text: binary(frame), notation: 'binary' });
