import { hash } from 'node:crypto';
import { accessSync, constants, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { homedir, hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { assertKnownScheme, isPostgres } from '#db/engines/postgres-address';
import { syncedFolderWarning } from '#db/engines/sqlite-file';
import { readSettings } from './desk-settings.ts';

const REGISTRY_NAME = 'registry.sitecode';

export function normalised(location: string): string {
  assertKnownScheme(location);
  return isPostgres(location) ? location : resolve(location);
}

/** A folder that every login of the computer can write to, where the system has one. */
function commonFolder(): string | null {
  const { SITECODE_COMMON_HOME, SITECODE_HOME, PUBLIC } = process.env;
  if (SITECODE_COMMON_HOME) return resolve(SITECODE_COMMON_HOME);
  if (SITECODE_HOME) return null;
  if (process.platform === 'win32') return PUBLIC ? join(PUBLIC, 'Sitecode') : null;
  if (process.platform === 'darwin') return '/Users/Shared/Sitecode';
  return existsSync('/var/lib/sitecode') ? '/var/lib/sitecode' : null;
}

export function commonRegistry(): string | null {
  const folder = commonFolder();
  return folder && join(folder, REGISTRY_NAME);
}

/** A login that has no registry of its own uses the one that the computer's logins share. */
export function defaultRegistry(dataFolder: string): string {
  const [own, common] = [resolve(dataFolder, REGISTRY_NAME), commonRegistry()];
  return common && !existsSync(own) && !existsSync(`${own}.backups`) && existsSync(common) ? common : own;
}

/** Backups are private to a login, so those of a shared registry lie in each login's own folder. */
export function backupFolderOf(location: string, dataFolder: string): string {
  if (!isPostgres(location) && location !== commonRegistry()) return `${location}.backups`;
  return join(
    dataFolder,
    'backups',
    location
      .replace(/^\w+:\/\//, '')
      .replace(/\W+/g, '-')
      .slice(0, 120),
  );
}

/** Several registries can share the second folder, so each has one of its own inside it. */
export function secondFolderOf(location: string, dataFolder: string): { root: string; own: string } | null {
  const root = readSettings(dataFolder).secondBackupFolder;
  if (root === null) return null;
  const name = basename(location.replace(/\?.*/s, ''), '.sitecode').replace(/[^\p{L}\p{N}]+/gu, '-');
  const mark = hash('sha256', `${hostname()} ${location}`).slice(0, 8);
  return { root, own: join(root, 'Sitecode backups', `${name}-${mark}`) };
}

export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync.native(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
}

function foldersIn(parent: string): string[] {
  try {
    return readdirSync(parent).map((name) => join(parent, name));
  } catch {
    return [];
  }
}

function isWritableFolder(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Other disks and synced folders, which outlive this computer, and then Documents. */
export function placesForBackups(): string[] {
  const home = homedir();
  const disks =
    process.platform === 'win32'
      ? [...'DEFGHIJKLMNOPQRSTUVWXYZ'].map((letter) => `${letter}:\\`)
      : ['/Volumes', '/mnt', `/media/${basename(home)}`, `/run/media/${basename(home)}`].flatMap(foldersIn);
  const synced = [home, join(home, 'Library', 'CloudStorage')]
    .flatMap(foldersIn)
    .filter((folder) => syncedFolderWarning(join(folder, 'any')));
  return [...disks, ...synced, join(home, 'Documents')].filter(isWritableFolder);
}
