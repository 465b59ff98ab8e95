// Installs and builds whatever is missing or stale, then runs the given script on Node 24.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runOnModernNode } from './node-runtime.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const SOURCES = ['core', 'db', 'main', 'preload', 'renderer', 'electron.vite.config.ts', 'package.json'];
const BUILT_MARK = join(root, 'out', '.built');

const manifestIn = (folder) =>
  existsSync(join(folder, 'package.json')) ? JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) : {};

function install() {
  const { dependencies, devDependencies } = manifestIn(root);
  const isInstalled = ([name, version]) => manifestIn(join(root, 'node_modules', name)).version === version;
  if (Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  console.error('Installing Sitecode’s packages. This happens once.');
  // A global install from git runs this too, and its settings must not leak into the clone's own install.
  const env = { ...process.env, npm_config_global: 'false', npm_config_dry_run: 'false' };
  const { status } = spawnSync('npm ci --ignore-scripts --include=dev --include=optional --loglevel=error', {
    cwd: root,
    env,
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(status ?? 1);
}

function lastChange(path) {
  const status = statSync(path);
  return status.isDirectory()
    ? Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))))
    : status.mtimeMs;
}

async function build() {
  if (existsSync(BUILT_MARK) && SOURCES.every((source) => lastChange(join(root, source)) <= lastChange(BUILT_MARK)))
    return;
  console.error('Building Sitecode.');
  const args = ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'];
  const status = await runOnModernNode(args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status);
  writeFileSync(BUILT_MARK, '');
}

install();
await build();
if (process.argv.length > 2) process.exitCode = await runOnModernNode(process.argv.slice(2));
