import type { z } from 'zod';
import type { DeviceStatus } from '../desk/devices.ts';
import type { Scan } from '../desk/verdict.ts';
import type { FailureData } from '../failure.ts';
import { batchCalls } from './batches.ts';
import { cardCalls } from './cards.ts';
import { conflictCalls } from './conflicts.ts';
import { custodyCalls } from './custody.ts';
import { deskCalls } from './desk.ts';
import { formatCalls } from './formats.ts';
import { listCalls } from './lists.ts';
import { lockCalls } from './lock.ts';
import { overviewCalls } from './overview.ts';
import { peopleCalls } from './people.ts';
import { printCalls } from './print.ts';
import { siteCalls } from './sites.ts';
import { smartCardCalls } from './smart-cards.ts';
import { upkeepCalls } from './upkeep.ts';

/** Every call that the service answers. The hosts and the renderer's client all derive from this. */
export const CONTRACT = {
  ...overviewCalls,
  ...siteCalls,
  ...batchCalls,
  ...cardCalls,
  ...peopleCalls,
  ...custodyCalls,
  ...conflictCalls,
  ...formatCalls,
  ...listCalls,
  ...deskCalls,
  ...smartCardCalls,
  ...printCalls,
  ...upkeepCalls,
  ...lockCalls,
};

export type CallName = keyof typeof CONTRACT;
export type Input<Name extends CallName> = z.input<(typeof CONTRACT)[Name]['input']>;
export type CheckedInput<Name extends CallName> = z.output<(typeof CONTRACT)[Name]['input']>;
export type Result<Name extends CallName> = NonNullable<(typeof CONTRACT)[Name]['returning']>['result'];

export interface Progress {
  ticket: string;
  done: number;
  total: number;
}

export interface Events {
  'registry.changed': null;
  /** Whatever is on show must go. */
  'lock.closed': null;
  'device.changed': DeviceStatus;
  'verify.scanned': Scan;
  'verify.failed': FailureData;
  'job.progress': Progress;
  /** From the native menu. */
  'app.navigate': string;
  'app.print': null;
}
export type AppEvent = { [Name in keyof Events]: { name: Name; data: Events[Name] } }[keyof Events];

export interface Request {
  name: string;
  input: unknown;
  /** Names the call in progress events and in `jobs.cancel`. */
  ticket: string;
}
