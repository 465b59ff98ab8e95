import { z } from 'zod';
import { deviceSettingsSchema, type DeviceStatus, type PortInfo } from '../desk/devices.ts';
import { NOTATION_IDS } from '../notations/notation.ts';
import type { Range } from '../ranges.ts';
import type { Card } from '../model.ts';
import type { Scan, Verdict } from '../desk/verdict.ts';
import type { NamedFile } from '../report.ts';
import { call, formatId, id, job } from './call.ts';

export interface ProgrammingStatus {
  next: Card | null;
  /** The number whose write this desk began and could not confirm. */
  pending: Card | null;
  /** Why this batch cannot be programmed with the connected device. */
  problem: string | null;
}

export interface WriteOutcome {
  result: 'encoded' | 'unconfirmed' | 'refused';
  card: Card | null;
  message: string;
  /** The operator's word that would let the write go ahead. */
  needs?: 'overwrite' | 'password';
  deviceFailed?: boolean;
}

export interface BoxCheck {
  id: number;
  batchId: number;
  finished: boolean;
  expected: number;
  seen: number;
  missing: Range[];
  repeated: number;
  foreign: number;
  oddities: { input: string; verdict: Verdict }[];
}

export interface Tray {
  cards: { id: string; label: string }[];
  onDevice: string | null;
}

const scope = { siteId: id.optional(), checkId: id.optional(), format: formatId.optional() };

export const deskCalls = {
  'devices.status': call({}).returns<DeviceStatus>(),
  'devices.ports': call({}).returns<PortInfo[]>(),
  'devices.connect': call({
    settings: deviceSettingsSchema,
    key: z
      .string()
      .regex(/^[\da-f]{32}$/i, 'must be 32 hex digits')
      .optional(),
    remember: z.boolean().default(true),
  }).returns<DeviceStatus>(),
  'devices.forget': call({}).returns<void>(),
  /** Waits for one card, and gives it as the device sent it. */
  'devices.read': call({}).returns<{ text: string; notation: (typeof NOTATION_IDS)[number] }>(),
  'devices.log': call({}).returns<NamedFile>(),
  'tray.get': call({}).returns<Tray | null>(),
  'tray.lay': call({ id: z.string().max(40).nullable(), pullMidWrite: z.boolean().default(false) }).returns<void>(),
  'programming.status': call({ batchId: id }).returns<ProgrammingStatus>(),
  'programming.write': call({
    batchId: id,
    pending: z.enum(['retry', 'spoil']).optional(),
    overwrite: z.boolean().default(false),
    allowPassword: z.boolean().default(false),
  }).returns<WriteOutcome>(),
  'programming.retire': call({ cardId: id, allowPassword: z.boolean().default(false) }).returns<void>(),
  /** `typed` says that the number did not come from a reader. */
  'verify.scan': call({
    text: z.string(),
    notation: z.enum(NOTATION_IDS),
    typed: z.boolean().default(false),
    ...scope,
  }).returns<Scan>(),
  /** Scans from the device arrive as events until `verify.stop`, or until there have been `limit`. */
  'verify.listen': call({ ...scope, limit: id.optional() }).returns<void>(),
  'verify.stop': call({}).returns<void>(),
  /** With `resume`, it gives the batch's latest check, finished or not, unless a restore has called for a new one. */
  'checks.start': call({ batchId: id, resume: z.boolean().default(false) }).returns<BoxCheck>(),
  'checks.get': call({ id }).returns<BoxCheck>(),
  'checks.finish': job({ id, receiveBySample: z.boolean().default(false) }).returns<BoxCheck>(),
};
