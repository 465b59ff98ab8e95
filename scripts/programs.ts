import { spawnSync } from 'node:child_process';
import { ROOT, which } from '../test/support/tools.ts';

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
  console.log(`Installing test tools: ${packages.join(', ')}.`);
  // The package would give the computer's own pcscd a reader that listens on every interface, so its file is moved aside.
  const divert = '--quiet --local --no-rename --divert /etc/vpcd.reader.conf /etc/reader.conf.d/vpcd';
  if (packages.includes('vsmartcard-vpcd')) asAdministrator('dpkg-divert', ...divert.split(' '));
  // One name that this distribution lacks fails the whole list.
  if (apt('update') && !install(...packages)) packages.forEach((name) => install(name));
}
