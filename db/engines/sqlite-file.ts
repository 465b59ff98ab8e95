import { closeSync, mkdirSync, openSync, realpathSync, statfsSync } from 'node:fs';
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

/** SQLite gives its journal files the same permissions as this one. */
export function createPrivateFile(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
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
