import { BUILT_IN_FORMATS, DEFAULT_FORMAT, formatNamed } from '../formats/catalogue.ts';
import { dataBits, fromDataBits } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import type { Frame } from '../formats/frame.ts';

// Some cards send only 24 bits of number, to which the reader adds the standard parity.
export const STANDARD_FORMAT = formatNamed(BUILT_IN_FORMATS, DEFAULT_FORMAT);
const STANDARD_CHECKS = JSON.stringify(STANDARD_FORMAT.checks);

export const STANDARD_ONLY = 'only the standard 26-bit frame';

export const hasStandardFrames = (format: Format): boolean =>
  format.bits === STANDARD_FORMAT.bits && JSON.stringify(format.checks) === STANDARD_CHECKS;

export const standardFrame = (data: bigint): Frame => fromDataBits(STANDARD_FORMAT, data);
export const standardData = (frame: Frame): bigint => dataBits(STANDARD_FORMAT, frame);
