import { z } from 'zod';
import { NOTATION_IDS } from '../notations/notation.ts';
import type { Band } from '../technologies/entry.ts';

export const DEVICE_KINDS = {
  proxmark3: { name: 'Proxmark3', writes: '125 kHz' },
  chameleon: { name: 'Chameleon Ultra', writes: '125 kHz' },
  pcsc: { name: 'PC/SC reader', writes: '13.56 MHz' },
  pn532: { name: 'PN532', writes: '13.56 MHz' },
  twn4: { name: 'Elatec TWN4', writes: false },
  osdp: { name: 'OSDP reader', writes: false },
  rdm6300: { name: 'RDM6300', writes: false },
  id12: { name: 'ID-12 or ID-20', writes: false },
  parallax: { name: 'Parallax reader', writes: false },
  'em-binary': { name: 'Binary EM module', writes: false },
  'em-decimal': { name: '10-digit EM reader', writes: false },
  pcprox: { name: 'rf IDEAS pcProx', writes: false },
  twn3: { name: 'Elatec TWN3', writes: false },
  arduino: { name: 'Arduino Wiegand bridge', writes: false },
  line: { name: 'Other text-line reader', writes: false },
} as const;
export type DeviceKind = keyof typeof DEVICE_KINDS;
/** All but a PC/SC reader, which is reached through the system's own service. */
export type SerialKind = Exclude<DeviceKind, 'pcsc'>;
export const DEVICE_IDS = Object.keys(DEVICE_KINDS) as [DeviceKind, ...DeviceKind[]];

/** The OSDP key is kept apart from these, so that they can be saved and logged. */
export const deviceSettingsSchema = z.object({
  kind: z.enum(DEVICE_IDS),
  /** A serial port, or a PC/SC reader's name. */
  port: z.string().trim().min(1).max(300),
  baud: z.int().min(300).max(1_000_000).optional(),
  /** For a text-line reader. */
  notation: z.enum(NOTATION_IDS).optional(),
  /** For an OSDP reader. */
  address: z.int().min(0).max(126).optional(),
  secure: z.enum(['default-key', 'site-key']).optional(),
  /** For a TWN4 flashed with the binary, CRC-checked protocol. */
  binary: z.boolean().optional(),
  /** No longer used. Scripts and saved settings may still have it. */
  listenMs: z.int().min(20).max(10_000).optional(),
});
export type DeviceSettings = z.infer<typeof deviceSettingsSchema>;

export interface PortInfo {
  path: string;
  description: string;
  recognised: DeviceKind | null;
}

export interface DeviceState {
  settings: DeviceSettings | null;
  /** `waiting` is a remembered device that is not plugged in. */
  state: 'none' | 'waiting' | 'connected';
  firmware: string | null;
  advice: string | null;
  /** What an encoder cannot see, to be said before it writes. */
  blindSpot?: string;
  simulated: boolean;
}

export interface KeptDevice extends DeviceState {
  settings: DeviceSettings;
}

/** The first device that is connected, and then every one that the desk keeps. */
export interface DeviceStatus extends DeviceState {
  all: KeptDevice[];
}

/** The one that writes in this band, be it plugged in or not. Failing that, whichever is likeliest to be meant. */
export function deviceFor<Kept extends KeptDevice>(devices: readonly Kept[], band?: Band): Kept | undefined {
  const rank = ({ settings, state }: Kept): number =>
    Number(DEVICE_KINDS[settings.kind].writes !== band) * 2 + Number(state !== 'connected');
  return devices.toSorted((left, right) => rank(left) - rank(right))[0];
}
