import { join } from 'node:path';
import { chromium } from '@playwright/test';
import {
  chromiumOptions,
  couldHaveHeadlessShell,
  electronTrouble,
  HEADLESS_SHELL,
  missingPrivileges,
  missingTools,
  ROOT,
} from '../test/support/tools.ts';
import { installFromDebian, run } from './programs.ts';

/** A browser may be installed and still not start, as a snap does not in a container. */
const browserStarts = (): Promise<boolean> =>
  chromium.launch(chromiumOptions()).then(
    (browser) => browser.close().then(() => true),
    () => false,
  );

if (couldHaveHeadlessShell()) installFromDebian([HEADLESS_SHELL]);
installFromDebian(missingTools().map(({ debian }) => debian));
const missing = missingTools();
const skipped = missing.map(({ debian, suites }) => `${debian} cannot be had here, so these are skipped: ${suites}.`);
skipped.push(...missingPrivileges());
const hasBrowser = await browserStarts();
if (!hasBrowser && !missing.some(({ debian }) => debian === 'chromium'))
  skipped.push(`${chromiumOptions().executablePath} does not start, so these are skipped: the screens.`);

// The other tools are Debian's, so the other systems owe only a browser.
if (process.env.CI && (!hasBrowser || (process.platform === 'linux' && skipped.length > 0))) {
  console.error([...skipped, 'Under CI no suite may skip for want of a tool or a privilege.'].join('\n'));
  process.exit(1);
}
if (electronTrouble()) skipped.push(`${electronTrouble()}, so the suite that launches it is skipped.`);

// The suites start hundreds of processes, which would each compile the same files again.
process.env.NODE_COMPILE_CACHE ??= join(ROOT, '.cache/compiled');

const results = [run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'])];
if (hasBrowser) results.push(run(process.execPath, ['node_modules/@playwright/test/cli.js', 'test']));
console.log(skipped.join('\n'));
process.exitCode = results.every(Boolean) ? 0 : 1;
