import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { deviceSettingsSchema } from '#core/desk/devices';
import { calibrationSchema } from '#core/print/stock';

/** What belongs to this computer rather than to a registry. A part that does not parse falls back alone. */
const schema = z.object({
  /** Most recent first, and never with a password. */
  registries: z.array(z.string()).catch([]),
  device: deviceSettingsSchema.nullable().catch(null),
  printers: z.array(calibrationSchema).catch([]),
  preferences: z.record(z.string(), z.string()).catch({}),
  window: z
    .object({ width: z.int().min(400), height: z.int().min(300), maximized: z.boolean() })
    .nullable()
    .catch(null),
});
export type Settings = z.infer<typeof schema>;

/** The same folder for the app and the command line, so that they find the same registry. */
export function defaultDataFolder(): string {
  const { SITECODE_HOME, LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (SITECODE_HOME) return SITECODE_HOME;
  if (process.platform === 'win32') return join(LOCALAPPDATA ?? homedir(), 'Sitecode');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Sitecode');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'sitecode');
}

export function readJsonObject(path: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(readFileSync(path, 'utf8')) as object) };
  } catch {
    return {};
  }
}

export function writePrivateJson(folder: string, name: string, value: unknown): void {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const draft = join(folder, `${name}.${process.pid}`);
  writeFileSync(draft, JSON.stringify(value, null, 2), { mode: 0o600 });
  renameSync(draft, join(folder, name));
}

export const readSettings = (folder: string): Settings => schema.parse(readJsonObject(join(folder, 'settings.json')));

export function saveSettings(folder: string, changes: Partial<Settings>): void {
  writePrivateJson(folder, 'settings.json', { ...readSettings(folder), ...changes });
}

/** Where passwords and keys are kept. The desktop app's is encrypted by the system; any other is only in memory. */
export interface Vault {
  get(name: string): string | undefined;
  set(name: string, secret: string): unknown;
}
