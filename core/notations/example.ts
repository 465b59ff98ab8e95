import { BUILT_IN_FORMATS, DEFAULT_FORMAT, formatNamed } from '../formats/catalogue.ts';
import { encode } from '../formats/codec.ts';

const format = formatNamed(BUILT_IN_FORMATS, DEFAULT_FORMAT);
const fields = { facility: 123n, card: 45678n };

/** The card that messages, previews and the manual use as their example. */
export const EXAMPLE_CARD = { format, fields, frame: encode(format, fields) };
