import { BUILT_IN_FORMATS, DEFAULT_FORMAT, formatNamed } from '../formats/catalogue.ts';
import { dataBits, fromDataBits } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import type { Frame } from '../formats/frame.ts';

// Some cards send only 24 bits of number, to which the reader adds the standard parity.
const STANDARD = formatNamed(BUILT_IN_FORMATS, DEFAULT_FORMAT);
const STANDARD_CHECKS = JSON.stringify(STANDARD.checks);

export const STANDARD_ONLY = 'only the standard 26-bit frame';

export const hasStandardFrames = (format: Format): boolean =>
  format.bits === STANDARD.bits && JSON.stringify(format.checks) === STANDARD_CHECKS;

export const standardFrame = (data: bigint): Frame => fromDataBits(STANDARD, data);
export const standardData = (frame: Frame): bigint => dataBits(STANDARD, frame);
