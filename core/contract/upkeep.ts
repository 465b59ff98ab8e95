import { z } from 'zod';
import type { FailureData } from '../failure.ts';
import type { HistoryEntry } from '../model.ts';
import type { NamedFile } from '../report.ts';
import { call, file, id, job, tableType, words } from './call.ts';

export interface RegistryStatus {
  location: string;
  shared: boolean;
  demo: boolean;
  /** Why it cannot be used at present. */
  failure: FailureData | null;
  warnings: string[];
  operator: string;
  workstation: string;
}

export interface Backup {
  name: string;
  at: string;
  reason: string;
  bytes: number;
}

export interface Restored {
  /** Where the replaced registry was put, or null if there was no file. */
  savedAs: string | null;
  warning: string | null;
}

/** A PostgreSQL address, or null for a file in the user's data folder. Only the command line may give a path. */
const location = z.string().trim().min(1).max(2000).nullable();
const backup = z.union([z.object({ name: z.string().regex(/^[\w.-]+$/), bytes: z.undefined().optional() }), file]);

const preference = z.enum(['keyboard-notation', 'sound', 'layout', 'printer']);
export type Preference = z.infer<typeof preference>;

export const upkeepCalls = {
  'registry.status': call({}).returns<RegistryStatus>(),
  'registry.open': call({ location }).returns<void>(),
  'registry.check': job({}).returns<{ problems: string[] }>(),
  'registry.move': job({ location }).returns<{ location: string }>(),
  'backups.list': call({}).returns<{ folder: string; backups: Backup[] }>(),
  /** Does nothing if today's has been made. */
  'backups.daily': job({}).returns<void>(),
  'backups.export': job({}).returns<NamedFile & { warning: string | null }>(),
  'backups.restore': job({ backup }).returns<Restored>(),
  'audit.page': call({
    search: words(200).optional(),
    before: id.optional(),
    limit: z.int().min(1).max(5000).default(100),
  }).returns<HistoryEntry[]>(),
  'audit.export': job({ search: words(200).optional(), type: tableType }).returns<NamedFile>(),
  'preferences.get': call({}).returns<Partial<Record<Preference, string>>>(),
  'preferences.set': call({ name: preference, value: z.string().max(200) }).returns<void>(),
  'jobs.cancel': call({ ticket: z.string().max(80) }).returns<void>(),
};
