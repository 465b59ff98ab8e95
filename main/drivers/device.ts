import type { Signal, Technology } from '#core/technologies/signal';
import type { DeviceSettings } from '#core/desk/devices';
import type { Format } from '#core/formats/format';
import type { NotationId } from '#core/notations/notation';
import type { Antenna } from './antenna.ts';
import type { Wire } from './wire.ts';

/** A card as a device saw it. Simple readers send text, and `unknown` is a card whose bits the device will not give. */
export type Sighting =
  Signal | { technology: 'text'; text: string; notation: NotationId; bits?: number } | { technology: 'unknown' };

export const isSignal = (sighting: Sighting | undefined): sighting is Signal =>
  sighting !== undefined && 'frame' in sighting;

export interface Target {
  signal: Signal;
  format: Format;
}

export interface Look {
  /** Tried in this order, until one answers. */
  technologies: readonly Technology[];
  /** The formats that the card may have, for a device that must be told. */
  formats: readonly Format[];
  /** A card has just been written in `formats[0]`, so it is worth waiting for. */
  readBack?: boolean;
}

export interface Encoder {
  /** Whether writing leaves a password on the card. */
  setsPassword: boolean;
  /** Why it cannot write this exactly and read it back, or null if it can. */
  problem(target: Target): string | null;
  /** Returning proves nothing: only a read-back does. */
  write(target: Target): Promise<void>;
}

/** Calls must not overlap. Each one settles, whatever the device does. */
export interface Device {
  firmware: string;
  advice?: string;
  /** One short look. Empty when no card answers. */
  read(look: Look): Promise<Sighting[]>;
  /** Forgets cards that were presented before now. */
  drain?(): Promise<void>;
  /** Shows a verdict on the reader's own light and beeper. */
  show?(good: boolean): Promise<void>;
  encoder?: Encoder;
  /** Leaves the device as it was found. */
  release?(): Promise<void>;
}

export interface DriverOptions extends Omit<DeviceSettings, 'kind' | 'port'> {
  key?: Buffer;
  /** Overrides how long a reply may take. */
  replyMs?: number;
}

export interface Driver {
  baud: number;
  open(wire: Wire, options: DriverOptions): Promise<Device>;
  /** Plays the device itself, byte for byte, on the far end of a wire. */
  simulate(wire: Wire, antenna: Antenna, options: DriverOptions): void;
}
