import { existsSync } from 'node:fs';
import { which } from '../test/support/tools.ts';
import { installFromDebian, run } from './programs.ts';

const TOOLS = {
  wine: () => which('wine'),
  wine64: () => which('wine64') ?? existsSync('/usr/lib/wine/wine64'),
  nsis: () => which('makensis'),
  socat: () => which('socat'),
  'poppler-utils': () => which('pdftoppm'),
  'zbar-tools': () => which('zbarimg'),
};
const missing = (): string[] => Object.entries(TOOLS).flatMap(([debian, find]) => (find() ? [] : debian));

const isSuited = process.platform === 'linux' && process.arch === 'x64';
if (isSuited) installFromDebian(missing());
if (!isSuited || missing().length > 0) {
  console.error(`The Windows suite is skipped: it needs ${isSuited ? missing().join(', ') : 'Linux on x64'}.`);
  process.exit(process.env.CI ? 1 : 0);
}
const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--config', 'test/windows/vitest.config.ts'];
process.exitCode = run(process.execPath, [...vitest, ...process.argv.slice(2)]) ? 0 : 1;
