import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tell } from './terminal.ts';

const LONGEST_DOWNLOAD_MS = 300_000;

function installedIn(folder: string): string | null {
  const pointer = join(folder, 'path.txt');
  const path = existsSync(pointer) ? join(folder, 'dist', readFileSync(pointer, 'utf8')) : null;
  return path && existsSync(path) ? path : null;
}

/** The `electron` package in this folder fetches its runtime on first use. Null, with the reason told, if that fails. */
export function electronRuntime(folder: string): string | null {
  if (installedIn(folder)) return installedIn(folder);
  tell('Downloading the Electron runtime. This happens once, and can take a few minutes.');
  const { stderr, signal } = spawnSync(process.execPath, [join(folder, 'install.js')], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    timeout: LONGEST_DOWNLOAD_MS,
  });
  if (installedIn(folder)) return installedIn(folder);
  const reason = signal ? 'it took more than five minutes' : (/^\w*Error\b.*/m.exec(stderr)?.[0] ?? stderr.trim());
  tell(`The download failed (${reason}). Behind a proxy, set HTTPS_PROXY and ELECTRON_GET_USE_PROXY=1.`);
  return null;
}
