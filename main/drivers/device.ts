import type { DeviceSettings } from '#core/desk/devices';
import type { Format } from '#core/formats/format';
import type { NotationId } from '#core/notations/notation';
import type { Samples } from '#core/technologies/samples/demodulate';
import type { Seen } from '#core/technologies/samples/look';
import type { Signal, Technology } from '#core/technologies/signal';
import type { Antenna } from './antenna.ts';
import type { Coupler } from './coupler.ts';
import type { Wire } from './wire.ts';

/** A card as a device saw it. Simple readers send text, and `unknown` is a card whose bits the device will not give. */
export type Sighting =
  | Signal
  | { technology: 'text'; text: string; notation: NotationId; bits?: number }
  | { technology: 'unknown'; name?: string };

export const isSignal = (sighting: Sighting | undefined): sighting is Signal =>
  sighting !== undefined && 'frame' in sighting;

export interface Target {
  signal: Signal;
  format: Format;
  /** What the card holds now, of which nothing may be left. */
  erasing?: Signal;
}

export interface Look {
  /** For a device that looks for one at a time: tried in this order, until one answers. */
  technologies: readonly Technology[];
  /** The formats that the card may have, for a device that must be told. */
  formats: readonly Format[];
  /** A card has just been written in `formats[0]`, so it is worth waiting for. */
  readBack?: boolean;
  /** The card is about to be overwritten, so any sign of data is worth the time. */
  thorough?: boolean;
}

/**
 * `locking` leaves the Chameleon's public password on the card. `unlocking` writes to a card that has that password,
 * and takes it off.
 */
export type WayToWrite = 'plain' | 'unlocking' | 'locking';

export interface Encoder {
  /** The usual one comes first. */
  ways: readonly [WayToWrite, ...WayToWrite[]];
  /** What it cannot see, which the operator must know before the first card. */
  blindSpot?: string;
  /** Why it cannot write this exactly and read it back, or null if it can. */
  problem(target: Target, way: WayToWrite): string | null;
  /** Returning proves nothing: only a read-back does. */
  write(target: Target, way: WayToWrite): Promise<void>;
}

/** For a device that hands over what its antenna hears, and so can tell a blank from no card and from any other. */
export interface Receiver {
  look(): Promise<{ seen: Seen; samples: Samples }>;
  /** Block 0 of the T5577 on the antenna, or null if none answers. */
  configuration(): Promise<bigint | null>;
}

/** Calls must not overlap. Each one settles, whatever the device does. */
export interface Device {
  firmware: string;
  advice?: string;
  /** One short look. Empty when no card answers, and always for a device with a coupler, whose cards must be asked. */
  read(look: Look): Promise<Sighting[]>;
  /** Forgets cards that were presented before now. */
  drain?(): Promise<void>;
  /** Shows a verdict on the reader's own light and beeper. */
  show?(good: boolean): Promise<void>;
  encoder?: Encoder;
  receiver?: Receiver;
  coupler?: Coupler;
  /** For a device with no wire to notice it by: fails, with advice, once the device has gone. */
  check?(): Promise<void>;
  /** Leaves the device as it was found. */
  release?(): Promise<void>;
}

export interface DriverOptions extends Omit<DeviceSettings, 'kind' | 'port'> {
  key?: Buffer;
  /** Overrides how long a reply may take. */
  replyMs?: number;
  /** For a simulator: takes as long over each command as the device would. */
  realTime?: boolean;
  /** Adds a line to the support log. */
  note?(line: string): void;
}

export interface Driver {
  baud: number;
  /** Its traffic carries keys, so the support log gets only what the driver notes. */
  secretive?: true;
  open(wire: Wire, options: DriverOptions): Promise<Device>;
  /** Plays the device itself, byte for byte, on the far end of a wire. */
  simulate(wire: Wire, antenna: Antenna, options: DriverOptions): void;
}
