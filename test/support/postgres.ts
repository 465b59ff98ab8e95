import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { quickestPlace, removeScratch } from './files.ts';
import { which } from './tools.ts';

export const POSTGRES_PASSWORD = 'tr0ub4dor-horse';

/** Starts a throw-away cluster that listens only on a socket in its own folder. */
export default function startCluster(): () => void {
  const folder = mkdtempSync(join(quickestPlace(), 'sitecode-'));
  const removeFolder = () => removeScratch(folder);
  process.env.SITECODE_SCRATCH = folder;
  const initdb = which('initdb');
  if (!initdb) return removeFolder;

  // PostgreSQL refuses to run as root.
  const asServer = process.getuid?.() === 0 ? ['runuser', '-u', 'postgres', '--'] : [];
  if (asServer.length > 0) chmodSync(folder, 0o777);
  const run = (tool: string, ...args: string[]) => {
    const [command = '', ...rest] = [...asServer, join(dirname(initdb), tool), '-D', join(folder, 'data'), ...args];
    execFileSync(command, rest, { cwd: folder, stdio: 'ignore' });
  };
  writeFileSync(join(folder, 'password'), POSTGRES_PASSWORD, { mode: 0o644 });
  try {
    run('initdb', '-U', 'sitecode', '--auth=md5', `--pwfile=${join(folder, 'password')}`, '-E', 'UTF8', '--no-sync');
    run('pg_ctl', 'start', '-w', '-l', join(folder, 'log'), '-o', `-k ${folder} -c listen_addresses= -c fsync=off`);
  } catch (error) {
    if (process.env.CI && process.platform === 'linux') throw error;
    console.warn('PostgreSQL does not start here, so these are skipped: the service on it, and shared registries.');
    return removeFolder;
  }
  process.env.SITECODE_TEST_SOCKET = folder;
  return () => {
    run('pg_ctl', 'stop', '-m', 'immediate');
    removeFolder();
  };
}
