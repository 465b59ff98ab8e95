import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { ROOT, which } from '../test/support/tools.ts';

const [VPCD, VPCD_READER] = ['vsmartcard-vpcd', '/etc/reader.conf.d/vpcd'];

export function run(command: string, args: string[]): boolean {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 'inherit', 'inherit'] }).status === 0;
}

/** Does what it can without asking for a password. The caller looks again at what is there. */
export function installFromDebian(packages: string[]): void {
  if (packages.length === 0 || process.platform !== 'linux' || !which('apt-get')) return;
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const asAdministrator = (...words: string[]): boolean => {
    const [command = '', ...rest] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', ...words];
    return run(command, rest);
  };
  const apt = (...args: string[]): boolean => asAdministrator('apt-get', '-qq', ...args);
  const install = (...names: string[]): boolean => apt('install', '-y', '--no-install-recommends', ...names);
  // The package would give the computer's own pcscd a reader that listens on every interface. It is installed only
  // if its reader file will land elsewhere, and none is left from an earlier installation.
  const divert = ['--quiet', '--local', '--no-rename', '--divert', '/etc/vpcd.reader.conf', VPCD_READER];
  const isSafe = (name: string): boolean =>
    name !== VPCD || (!existsSync(VPCD_READER) && asAdministrator('dpkg-divert', ...divert));
  const safe = packages.filter(isSafe);
  if (safe.length < packages.length)
    console.log(`${VPCD} is left out: ${VPCD_READER} could not be diverted, and would open a port to the network.`);
  if (safe.length === 0) return;
  console.log(`Installing test tools: ${safe.join(', ')}.`);
  // One name that this distribution lacks fails the whole list.
  if (apt('update') && !install(...safe)) safe.forEach((name) => install(name));
}
