// Installs and builds whatever is missing or stale, then runs the given script on Node 24.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runNpm, runOnModernNode } from './node-runtime.js';

const root = fileURLToPath(new URL('..', import.meta.url));

const BUILDS = [
  {
    name: 'Sitecode',
    mark: 'out/.built',
    sources: ['core', 'db', 'main', 'preload', 'renderer', 'electron.vite.config.ts', 'package.json'],
    command: ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'warn'],
  },
  {
    name: 'the manual',
    mark: 'out/.manual-built',
    sources: ['docs', 'README.md', 'scripts/manual'],
    command: ['scripts/manual/build.ts'],
  },
];

const manifestIn = (folder) =>
  existsSync(join(folder, 'package.json')) ? JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) : {};

/** `npm run` starts this script on the bundled Node. Windows cannot delete a running program, but can move it. */
function stepOutOfPackages() {
  if (process.platform !== 'win32' || !process.execPath.startsWith(join(root, 'node_modules'))) return;
  mkdirSync(join(root, '.cache'), { recursive: true });
  renameSync(process.execPath, join(root, '.cache', 'replaced-node.exe'));
}

function install() {
  const { dependencies, devDependencies } = manifestIn(root);
  const isInstalled = ([name, version]) => manifestIn(join(root, 'node_modules', name)).version === version;
  if (Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  console.error('Installing Sitecode’s packages. This happens once.');
  stepOutOfPackages();
  if (!runNpm('ci --ignore-scripts --include=dev --include=optional', root)) process.exit(1);
}

/** A folder's own time counts, because it is all that a deleted file leaves behind. */
function lastChange(path) {
  const status = statSync(path);
  const inside = status.isDirectory() ? readdirSync(path) : [];
  return Math.max(status.mtimeMs, ...inside.map((name) => lastChange(join(path, name))));
}

async function build({ name, mark, sources, command }) {
  const builtAt = statSync(join(root, mark), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (sources.every((source) => lastChange(join(root, source)) <= builtAt)) return;
  console.error(`Building ${name}.`);
  const status = await runOnModernNode(command, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status);
  writeFileSync(join(root, mark), '');
}

install();
for (const part of BUILDS) await build(part);
if (process.argv.length > 2) process.exitCode = await runOnModernNode(process.argv.slice(2));
