import { BUILT_IN_FORMATS, DEFAULT_FORMAT, formatNamed } from '../formats/catalogue.ts';
import { dataBits, fromDataBits } from '../formats/codec.ts';
import type { Format } from '../formats/format.ts';
import { lowBits, sameFrame, type Frame } from '../formats/frame.ts';
import { EM_KEPT_BITS } from './em4100.ts';
import { hidCanCarry } from './hid-prox.ts';

export const TECHNOLOGIES = ['hid-prox', 'em4100'] as const;
export type Technology = (typeof TECHNOLOGIES)[number];
export const TECHNOLOGY_NAMES: Record<Technology, string> = { 'hid-prox': 'HID Prox', em4100: 'EM4100' };

/** What a card transmits. */
export type Signal = { technology: 'hid-prox'; frame: Frame } | { technology: 'em4100'; id: bigint };

// A reader adds the standard parity to an EM4100 ID, so only formats with that parity can ride on one.
const STANDARD = formatNamed(BUILT_IN_FORMATS, DEFAULT_FORMAT);
const STANDARD_CHECKS = JSON.stringify(STANDARD.checks);

export function canCarry(technology: Technology, format: Format): boolean {
  if (technology === 'hid-prox') return hidCanCarry(format.bits);
  return format.bits === STANDARD.bits && JSON.stringify(format.checks) === STANDARD_CHECKS;
}

export function signalOf(technology: Technology, format: Format, frame: Frame): Signal {
  return technology === 'hid-prox' ? { technology, frame } : { technology, id: dataBits(format, frame) };
}

export function sameSignal(left: Signal, right: Signal): boolean {
  if (left.technology === 'hid-prox') return right.technology === 'hid-prox' && sameFrame(left.frame, right.frame);
  return right.technology === 'em4100' && left.id === right.id;
}

export function frameAtDoor(signal: Signal): Frame {
  return signal.technology === 'hid-prox' ? signal.frame : fromDataBits(STANDARD, signal.id & lowBits(EM_KEPT_BITS));
}
