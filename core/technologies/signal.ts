import { refuse } from '../failure.ts';
import type { Format } from '../formats/format.ts';
import { binary, sameFrame, type Frame } from '../formats/frame.ts';
import { awid } from './awid.ts';
import { desfire } from './desfire.ts';
import { em4100 } from './em4100.ts';
import type { Band, Content, ProximityEntry, Spelling, TechnologyEntry } from './entry.ts';
import { hidProx } from './hid-prox.ts';
import { indala } from './indala.ts';
import { ioProx } from './ioprox.ts';
import { pyramid } from './pyramid.ts';

/** Every technology, by the id that batches and scripts use. */
const ENTRIES = { 'hid-prox': hidProx, em4100, awid, pyramid, ioprox: ioProx, indala, desfire };

export type Technology = keyof typeof ENTRIES;
export const TECHNOLOGIES = Object.keys(ENTRIES) as [Technology, ...Technology[]];
export const DEFAULT_TECHNOLOGY: Technology = 'hid-prox';
export const TECHNOLOGY_NAMES = Object.fromEntries(TECHNOLOGIES.map((id) => [id, ENTRIES[id].name])) as Record<
  Technology,
  string
>;

export const entryOf = (technology: Technology): TechnologyEntry => ENTRIES[technology];
export const bandOf = (technology: Technology): Band => (entryOf(technology).smart ? '13.56 MHz' : '125 kHz');

/** Those that a T5577 can play. */
export const PROXIMITY_TECHNOLOGIES = TECHNOLOGIES.filter((technology) => !entryOf(technology).smart);

export function proximityEntryOf(technology: Technology): ProximityEntry {
  const entry: TechnologyEntry | ProximityEntry = ENTRIES[technology];
  return 'transmit' in entry ? entry : refuse(`${entry.name} is not a 125 kHz technology, so no T5577 can hold it.`);
}

export const canCarry = (technology: Technology, format: Format): boolean => entryOf(technology).canCarry(format);
export const technologiesFor = (format: Format): Technology[] =>
  TECHNOLOGIES.filter((technology) => canCarry(technology, format));

/** Why this technology cannot carry this format, or null if it can. */
export function carryingProblem(technology: Technology, format: Format): string | null {
  const { name, carries } = entryOf(technology);
  return canCarry(technology, format) ? null : `${name} cannot carry ${format.id}: it carries ${carries}.`;
}

/** What a card transmits. */
export interface Signal extends Content {
  technology: Technology;
}

export function signalOf(technology: Technology, frame: Frame): Signal {
  return { technology, frame, ...entryOf(technology).contentFor?.(frame) };
}

export function sameSignal(left: Signal, right: Signal): boolean {
  return left.technology === right.technology && sameFrame(left.frame, right.frame) && left.dropped === right.dropped;
}

export function spellingOf(signal: Signal): Spelling {
  return entryOf(signal.technology).spell?.(signal) ?? { text: binary(signal.frame), notation: 'binary' };
}

/** How the technology's maker writes this number on cards and orders, where it has a way of its own. */
export const makersLabel = (signal: Signal): string | undefined => entryOf(signal.technology).label?.(signal);

export function technologyLabel(technology: Technology): string {
  const { name, unconfirmed } = entryOf(technology);
  return unconfirmed ? `${name} (unconfirmed)` : name;
}
