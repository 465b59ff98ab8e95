import { z } from 'zod';
import { NOTATION_IDS } from '../notations/notation.ts';

export const DEVICE_KINDS = {
  proxmark3: { name: 'Proxmark3', writes: true },
  chameleon: { name: 'Chameleon Ultra', writes: true },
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
export const DEVICE_IDS = Object.keys(DEVICE_KINDS) as [DeviceKind, ...DeviceKind[]];

/** The OSDP key is kept apart from these, so that they can be saved and logged. */
export const deviceSettingsSchema = z.object({
  kind: z.enum(DEVICE_IDS),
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

export interface DeviceStatus {
  settings: DeviceSettings | null;
  /** `waiting` is a remembered device that is not plugged in. */
  state: 'none' | 'waiting' | 'connected';
  firmware: string | null;
  advice: string | null;
  /** What an encoder cannot see, to be said before it writes. */
  blindSpot?: string;
  simulated: boolean;
}
