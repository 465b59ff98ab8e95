import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import { deviceSettingsSchema } from '#core/desk/devices';
import { Failure, systemCode } from '#core/failure';
import { calibrationSchema } from '#core/print/stock';
import { savedText } from '#core/text';
import { withoutPassword } from '#db/engines/postgres-address';
import { renameWithPatience } from './disk.ts';

/** What belongs to this computer rather than to a registry. A part that does not parse falls back alone, except
 * for the registries: opening another one without a word would issue numbers again. */
const schema = z.object({
  /** Most recent first, and never with a password. */
  registries: z.array(z.string().transform(withoutPassword)).default([]),
  secondBackupFolder: z.string().nullable().catch(null),
  device: deviceSettingsSchema.nullable().catch(null),
  otherDevices: z.array(deviceSettingsSchema).catch([]),
  printers: z.array(calibrationSchema).catch([]),
  preferences: z.record(z.string(), z.string()).catch({}),
  saveFolder: z.string().nullable().catch(null),
  window: z
    .object({
      x: z.int32().optional(),
      y: z.int32().optional(),
      width: z.int32().min(400),
      height: z.int32().min(300),
      maximized: z.boolean(),
    })
    .nullable()
    .catch(null),
});
export type Settings = z.infer<typeof schema>;

/** The same folder for the app and the command line, so that they find the same registry. */
export function defaultDataFolder(): string {
  const { SITECODE_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (SITECODE_HOME) return resolve(SITECODE_HOME);
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'Sitecode');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Sitecode');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'sitecode');
}

/** Undefined if there is no such file. */
export function readJson(path: string): unknown {
  try {
    return JSON.parse(savedText(readFileSync(path)));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(systemCode(error))) return undefined;
    throw error;
  }
}

export function readJsonObject(path: string): Record<string, unknown> {
  try {
    return { ...(readJson(path) as object) };
  } catch {
    return {};
  }
}

export function writePrivateJson(folder: string, name: string, value: unknown): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `${name}.${randomUUID()}`);
  writeFileSync(draft, JSON.stringify(value, null, 2), { mode: 0o600 });
  renameWithPatience(draft, join(folder, name));
}

const settingsPath = (folder: string): string => join(folder, 'settings.json');

function loadSettings(folder: string): { settings: Settings; problem: string | null; isUnreachable: boolean } {
  try {
    return { settings: schema.parse(readJson(settingsPath(folder)) ?? {}), problem: null, isUnreachable: false };
  } catch (error) {
    const isUnreachable = systemCode(error) !== '';
    const advice = isUnreachable
      ? `(${systemCode(error)}). Close any program that has it open, and check its permissions.`
      : 'as settings. Correct it, or open the registry again from the File menu or with --registry.';
    return {
      settings: schema.parse({}),
      problem: `${settingsPath(folder)}, which says what registry this desk uses, cannot be read ${advice}`,
      isUnreachable,
    };
  }
}

export const readSettings = (folder: string): Settings => loadSettings(folder).settings;
export const settingsProblem = (folder: string): string | null => loadSettings(folder).problem;

/** Settings that cannot be read are replaced only by the choice of a registry, and are then kept beside the new ones. */
export function saveSettings(folder: string, changes: Partial<Settings>): void {
  const { settings, problem, isUnreachable } = loadSettings(folder);
  if (problem && (isUnreachable || !changes.registries)) throw new Failure('storage', problem);
  if (problem) renameSync(settingsPath(folder), `${settingsPath(folder)}.unreadable`);
  writePrivateJson(folder, 'settings.json', { ...settings, ...changes });
}

/** Where passwords and keys are kept. The desktop app's is encrypted by the system; any other is only in memory. */
export interface Vault {
  get(name: string): string | undefined;
  set(name: string, secret: string): unknown;
  /** Whether what is set outlasts this run. */
  lasts?(): Promise<boolean>;
}
