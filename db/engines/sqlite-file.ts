import { closeSync, existsSync, mkdirSync, openSync, realpathSync, statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure, messageOf, systemCode } from '#core/failure';

export function storageFailure(error: unknown, path: string): unknown {
  const code = systemCode(error);
  if (code === 'SQLITE_NOTADB') {
    return new Failure(
      'damaged',
      `${path} is not a Sitecode registry, or is damaged, and was left untouched. Choose another file, or restore a backup.`,
    );
  }
  if (code.startsWith('SQLITE_CORRUPT'))
    return new Failure(
      'damaged',
      `The registry ${path} is damaged and was left untouched. Restore the last good backup.`,
    );
  if (/^(SQLITE_FULL|ENOSPC|EFBIG|SQLITE_IOERR)/.test(code)) {
    return new Failure(
      'storage',
      `The disk holding ${path} is full or cannot be written, so nothing was changed. Free some space and try again.`,
    );
  }
  // Windows does not let a file be replaced while it is open.
  if (code === 'EBUSY')
    return new Failure(
      'storage',
      `Another program is using ${(error as NodeJS.ErrnoException).path ?? path}. Close it there, and in any other Sitecode, then try again.`,
    );
  if (code.startsWith('SQLITE_BUSY'))
    return new Failure('storage', `Another program has kept ${path} locked. Wait for it to finish, then try again.`);
  if (/^(SQLITE_(CANTOPEN|READONLY|PERM)|E(ACCES|PERM|ROFS|ISDIR|NOTDIR|NOENT|EXIST)$)/.test(code)) {
    return new Failure(
      'storage',
      `Cannot open ${path} for writing (${messageOf(error)}). Check the path and its permissions.`,
    );
  }
  return error;
}

export const isGone = (path: string): boolean => !existsSync(path) || statSync(path).size === 0;

/** The same for any spelling of one file's name, and different once another file has taken its place. */
export function fileIdentity(path: string): string | null {
  const status = existsSync(path) ? statSync(path, { bigint: true }) : null;
  return status && `${status.dev} ${status.ino}`;
}

/** SQLite gives its journal files the same permissions as this one. */
export function createPrivateFile(path: string): void {
  // Windows refuses to make a drive's root, even though it is there.
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if (systemCode(error) !== 'EEXIST') throw error;
  }
}

// The magic numbers of NFS, SMB, CIFS, SMB2, AFS and Ceph in statfs(2).
const NETWORK_FILESYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x5346414f, 0x00c36400];

export function isNetworkPath(path: string, filesystem: number): boolean {
  return /^\\\\(?![?.]\\[a-z]:)/i.test(path) || NETWORK_FILESYSTEMS.includes(filesystem >>> 0);
}

export function networkShareWarning(path: string): string | null {
  // The native call resolves a mapped drive letter to its share.
  const shared = isNetworkPath(realpathSync.native(path), statfsSync(path).type);
  return shared
    ? `${path} is on a network share, where SQLite can be corrupted. Keep it on a local disk, or share a registry through PostgreSQL.`
    : null;
}

const SYNCED_FOLDER =
  /[\\/](OneDrive|Dropbox|iCloud ?Drive|Mobile Documents|Google ?Drive|My Drive|Nextcloud)(?:[ -][^\\/]*)?[\\/]/i;

export function syncedFolderWarning(path: string): string | null {
  const [, service] = SYNCED_FOLDER.exec(path) ?? [];
  return service
    ? `${path} is in a folder that ${service.replace(/Mobile Documents/i, 'iCloud')} keeps in sync, which can damage it or bring back an older copy. Move the registry to a local folder, and let only its backups be synced.`
    : null;
}
