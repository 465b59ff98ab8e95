import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { present } from '#core/collections';
import { scratchFolder } from '../support/files.ts';

export const prefix = () => join(present(process.env.SITECODE_SCRATCH), 'wine');
export const INSTALLED = 'C:\\Program Files\\Sécurité et accès';
export const NODE = `${INSTALLED}\\node.exe`;
export const APP = `${INSTALLED}\\app`;

/** Where Linux sees a path of drive C. */
export const onLinux = (path: string) => join(prefix(), 'drive_c', ...path.split('\\').slice(1));
/** Where Windows sees a path of Linux. */
export const onWindows = (path: string) => `Z:${path.replaceAll('/', '\\')}`;

/** A new folder on drive C, with spaces and accents in its name. */
export const officeFolder = () => `C:\\${mkdtempSync(onLinux('C:\\Bureau de Zoë ')).split('/').at(-1)}`;

export function plugIn(port: `COM${number}`, pty: string) {
  const link = join(prefix(), 'dosdevices', port.toLowerCase());
  rmSync(link, { force: true });
  symlinkSync(pty, link);
}

export const wineEnv = () => ({
  PATH: process.env.PATH,
  HOME: process.env.SITECODE_SCRATCH,
  LC_ALL: 'C.UTF-8',
  WINEPREFIX: prefix(),
  WINEARCH: 'win64',
  WINEDEBUG: '-all',
  // Otherwise it offers to download .NET and a browser, and adds itself to the desktop's menus.
  WINEDLLOVERRIDES: 'mscoree=;mshtml=;winemenubuilder.exe=d',
  NODE_NO_WARNINGS: '1',
});

interface Options {
  cwd?: string;
  env?: Record<string, string>;
  input?: string;
}

/** Input and output go through files, because Windows Node cannot use a Unix pipe. */
export async function wine(args: string[], { cwd = 'C:', env = {}, input = '' }: Options = {}) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in'), input);
  const stdio = [openSync(join(folder, 'in'), 'r'), ...['out', 'err'].map((name) => openSync(join(folder, name), 'w'))];
  const where = args[0] === 'wineboot' ? folder : onLinux(cwd);
  const child = spawn('wine', args, { cwd: where, env: { ...wineEnv(), ...env }, stdio, timeout: 500_000 });
  const [code] = (await once(child, 'exit')) as [number | null];
  stdio.forEach((file) => closeSync(file));
  return { code, stdout: readFileSync(join(folder, 'out'), 'utf8'), stderr: readFileSync(join(folder, 'err'), 'utf8') };
}
