import { z } from 'zod';
import { deviceSettingsSchema, type DeviceStatus, type PortInfo } from '../desk/devices.ts';
import { NOTATION_IDS } from '../notations/notation.ts';
import type { Range } from '../ranges.ts';
import type { Card } from '../model.ts';
import type { Scan, Verdict } from '../desk/verdict.ts';
import type { NamedFile } from '../report.ts';
import type { Band } from '../technologies/entry.ts';
import { call, formatId, id, job } from './call.ts';

export interface ProgrammingStatus {
  next: Card | null;
  /** The number whose write this desk began and could not confirm. */
  pending: Card | null;
  /** Why this batch cannot be programmed with the connected device. */
  problem: string | null;
  /** What the connected device cannot see, to be said before the first card. */
  blindSpot: string | null;
  /** Whether it can tell when a card is laid down and lifted. */
  handsFree: boolean;
  /** Smart cards that were pulled away too soon. Each is finished when it is laid down again, with no word needed. */
  unfinished?: Card[];
  /** What the site's keys need before a smart card can be written. */
  keys?: { siteId: number; need: 'making' | 'backup' | 'bringing' | 'unlocking' };
}

/** The operator's word that would let a write go ahead. */
export type Consent = 'overwrite' | 'password' | 'factory-id';

export interface WriteOutcome {
  result: 'encoded' | 'unconfirmed' | 'refused';
  card: Card | null;
  message: string;
  /** `password` on an unconfirmed write offers a retry with `usePassword`. */
  needs?: Consent;
  deviceFailed?: boolean;
  /** The card was lifted too soon, and needs only to be laid down again. */
  resumes?: boolean;
}

export interface Waiting {
  waitingFor: 'card' | 'lift';
}

export interface EncoderTest {
  verdict: 'works' | 'fails' | 'not-run';
  message: string;
  needs?: Consent;
  steps: { name: string; passed: boolean; detail: string; ms: number }[];
  /** A stretch of what the antenna heard, from a device that can tell. */
  traces: { title: string; samples: number[] }[];
  /** The report without its samples. */
  summary: string;
  /** For support. It holds no card number. */
  report: string;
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
  cards: { id: string; label: string; band: Band }[];
  onDevice: string | null;
}

/** Whether a number that blanks often come with, and that is not in the registry, makes a card a blank or somebody's. */
const factoryIds = z.enum(['blank', 'keep', 'ask']);
export type FactoryIds = z.infer<typeof factoryIds>;

const run = {
  batchId: id,
  factoryIds: factoryIds.default('blank'),
  allowPassword: z.boolean().default(false),
  /** Writes with a password even on firmware that has another way. */
  usePassword: z.boolean().default(false),
};

const device = deviceSettingsSchema.pick({ kind: true, port: true }).optional();

const scope = { siteId: id.optional(), checkId: id.optional(), format: formatId.optional() };

export const deskCalls = {
  'devices.status': call('anyone', {}).returns<DeviceStatus>(),
  'devices.ports': call('verifier', {}).returns<PortInfo[]>(),
  /** The names of the PC/SC readers. Nothing of PC/SC is loaded before this, or before one is connected. */
  'devices.readers': call('verifier', {}).returns<string[]>(),
  'devices.connect': call('verifier', {
    settings: deviceSettingsSchema,
    key: z
      .string()
      .regex(/^[\da-f]{32}$/i, 'must be 32 hex digits')
      .optional(),
    remember: z.boolean().default(true),
    /** Keeps the desk's other devices, except the one that it is `replacing`. */
    alongside: z.boolean().default(false),
    replacing: device,
  }).returns<DeviceStatus>(),
  /** Without a device, all of them. */
  'devices.forget': call('verifier', { device }).returns<void>(),
  /** Waits for one card, and gives it as the device sent it. */
  'devices.read': call('verifier', { device }).returns<{ text: string; notation: (typeof NOTATION_IDS)[number] }>(),
  'devices.log': call('issuer', {}).returns<NamedFile>(),
  'tray.get': call('verifier', {}).returns<Tray | null>(),
  'tray.lay': call('verifier', {
    id: z.string().max(40).nullable(),
    pullMidWrite: z.boolean().default(false),
  }).returns<void>(),
  'programming.status': call('issuer', { batchId: id }).returns<ProgrammingStatus>(),
  'programming.write': call('issuer', {
    ...run,
    pending: z.enum(['retry', 'spoil']).optional(),
    overwrite: z.boolean().default(false),
  }).returns<WriteOutcome>(),
  /** One step of hands-free programming: looks once, and programs a blank that has newly been laid down. */
  'programming.step': call('issuer', run).returns<WriteOutcome | Waiting>(),
  'programming.testEncoder': call('issuer', {
    factoryIds: factoryIds.default('ask'),
    allowPassword: run.allowPassword,
  }).returns<EncoderTest>(),
  'programming.retire': call('issuer', { cardId: id, allowPassword: z.boolean().default(false) }).returns<void>(),
  /** `typed` says that the number did not come from a reader. */
  'verify.scan': call('verifier', {
    text: z.string(),
    notation: z.enum(NOTATION_IDS),
    typed: z.boolean().default(false),
    ...scope,
  }).returns<Scan>(),
  /** Scans from the device arrive as events until `verify.stop`, or until there have been `limit`. */
  'verify.listen': call('verifier', { ...scope, limit: id.optional() }).returns<void>(),
  'verify.stop': call('verifier', {}).returns<void>(),
  /** With `resume`, it gives the batch's latest check, finished or not, unless a restore has called for a new one. */
  'checks.start': call('verifier', { batchId: id, resume: z.boolean().default(false) }).returns<BoxCheck>(),
  'checks.get': call('verifier', { id }).returns<BoxCheck>(),
  'checks.finish': job('verifier', { id, receiveBySample: z.boolean().default(false) }).returns<BoxCheck>(),
};
