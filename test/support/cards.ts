import type { Signal } from '#core/technologies/signal';
import { BUILT_IN_FORMATS, formatNamed } from '#core/formats/catalogue';
import { encode } from '#core/formats/codec';

export const format = (id: string) => formatNamed(BUILT_IN_FORMATS, id);
export const frameOf = (facility: bigint, card: bigint, id = 'H10301') => encode(format(id), { facility, card });
export const hidCard = (facility: bigint, card: bigint, id = 'H10301'): Signal => ({
  technology: 'hid-prox',
  frame: frameOf(facility, card, id),
});
export const emCard = (id: bigint): Signal => ({ technology: 'em4100', id });
