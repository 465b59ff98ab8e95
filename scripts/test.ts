import { spawnSync } from 'node:child_process';
import { hasElectronRuntime, missingTools, ROOT } from '../test/support/tools.ts';

function run(command: string, args: string[]): boolean {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 'inherit', 'inherit'] }).status === 0;
}

function installTools(packages: string[]): void {
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const apt = (...args: string[]): boolean => {
    const [command = '', ...rest] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
    return run(command, rest);
  };
  console.log(`Installing test tools: ${packages.join(', ')}.`);
  if (apt('update')) apt('install', '-y', '--no-install-recommends', ...packages);
}

if (missingTools().length > 0 && process.platform === 'linux') installTools(missingTools().map(({ debian }) => debian));
const missing = missingTools();
const skipped = missing.map(({ debian, suites }) => `${debian} is not installed, so these are skipped: ${suites}.`);
if (missing.length > 0 && process.env.CI) {
  console.error([...skipped, 'Under CI no suite may skip for want of a tool.'].join('\n'));
  process.exit(1);
}
if (!hasElectronRuntime())
  skipped.push('The Electron runtime is not installed, so the suite that launches it is skipped.');

const results = [run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'])];
if (!missing.some(({ debian }) => debian === 'chromium'))
  results.push(run(process.execPath, ['node_modules/@playwright/test/cli.js', 'test']));
console.log(skipped.join('\n'));
process.exitCode = results.every(Boolean) ? 0 : 1;
