import { z } from 'zod';
import type { FailureData } from '../failure.ts';
import type { HistoryEntry } from '../model.ts';
import type { NamedFile } from '../report.ts';
import { call, file, id, job, tableType, words } from './call.ts';
import { signIn } from './lock.ts';

/** Why a registry takes no writes. */
export interface Standing {
  kind: 'backup' | 'moved' | 'copy' | 'behind' | 'replaced' | 'gone' | 'damaged' | 'unknown';
  /** What it is, and the way on. */
  message: string;
  /** Where the live registry is, if that is known and elsewhere. */
  live: string | null;
}

export interface RegistryStatus {
  location: string;
  shared: boolean;
  demo: boolean;
  /** Why it cannot be used at present. */
  failure: FailureData | null;
  /** Null for the live registry. */
  standing: Standing | null;
  /** Where a registry for every login of this computer could be made, while this one is still empty. */
  commonPlace: string | null;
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

export interface BackupList {
  folder: string;
  backups: Backup[];
  /** The folder that also gets each daily backup, and the newest that is there. */
  second: { folder: string; latest: string | null } | null;
  /** Folders that could not be read, and so may hold backups that are not listed. */
  unreadable: string[];
  /** The last daily backup that failed, until one succeeds. */
  failure: { at: string; message: string } | null;
}

export interface RestorePreview {
  /** A sentence for each thing that changes, or is kept. */
  changes: string[];
  /** What may be missing afterwards, and what to do about it. */
  warnings: string[];
}

export interface Restored extends RestorePreview {
  /** Where the replaced registry was put, or null if there was no file. */
  savedAs: string | null;
  /** The warnings as one text. */
  warning: string | null;
}

/** A PostgreSQL address, or null for a file in the user's data folder. Only the command line may give a path. */
const location = z.string().trim().min(1).max(2000).nullable();
const backup = z.union([z.object({ name: z.string().regex(/^[\w.-]+$/), bytes: z.undefined().optional() }), file]);

/** A locked backup that the registry's own keys do not open fails as `locked` until it comes with a sign-in. */
const restoring = { backup, signIn: signIn.optional() };

const preference = z.enum(['keyboard-notation', 'sound', 'layout', 'badge-layout', 'printer', 'desk-site']);
export type Preference = z.infer<typeof preference>;

export const upkeepCalls = {
  'registry.status': call('anyone', {}).returns<RegistryStatus>(),
  'registry.open': call('anyone', { location }).returns<void>(),
  /** Makes a registry that every login of this computer opens. */
  'registry.shareWithLogins': call('administrator', {}).returns<void>(),
  /** The user's knowing choice to make this copy the live one, as it is. */
  'registry.goOn': job('administrator', {}).returns<{ warnings: string[] }>(),
  'registry.check': job('administrator', {}).returns<{ problems: string[] }>(),
  'registry.move': job('administrator', { location }).returns<{ location: string }>(),
  'backups.list': call('administrator', {}).returns<BackupList>(),
  /** Folders that could take a second copy. `canBrowse` says that the host has a dialog for choosing any other. */
  'backups.places': call('administrator', {}).returns<{ places: string[]; canBrowse: boolean }>(),
  /** One of `backups.places`, or null for none. Without a folder, the host's own dialog asks. */
  'backups.keepSecondCopy': call('administrator', {
    folder: z.string().min(1).max(2000).nullable().optional(),
  }).returns<void>(),
  /** Does nothing if today's has been made. */
  'backups.daily': job('verifier', {}).returns<void>(),
  'backups.export': job('administrator', {}).returns<NamedFile & { warning: string | null }>(),
  'backups.preview': job('administrator', restoring).returns<RestorePreview>(),
  'backups.restore': job('administrator', restoring).returns<Restored>(),
  'audit.page': call('administrator', {
    search: words(200).optional(),
    before: id.optional(),
    limit: z.int().min(1).max(5000).default(100),
  }).returns<HistoryEntry[]>(),
  'audit.export': job('administrator', { search: words(200).optional(), type: tableType }).returns<NamedFile>(),
  'preferences.get': call('anyone', {}).returns<Partial<Record<Preference, string>>>(),
  'preferences.set': call('verifier', { name: preference, value: z.string().max(200) }).returns<void>(),
  'jobs.cancel': call('anyone', { ticket: z.string().max(80) }).returns<void>(),
};
