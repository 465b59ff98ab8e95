import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listPackage } from '@electron/asar';
import manifest from '../../package.json' with { type: 'json' };
import { scratchFolder } from './files.ts';
import { ROOT } from './tools.ts';

// What @electron/fuses looks for in the executable: a marker, a version, a count, and a digit for each fuse.
const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const STAND_IN_RUNTIME = `${FUSE_MARKER}\x01\x09101100011`;

const SYSTEMS = {
  linux: { flags: ['--linux'], runtime: 'electron', output: 'linux-unpacked' },
  // The stand-in is not a Windows program, so it has no resources to edit.
  win32: {
    flags: ['--win', '-c.win.signAndEditExecutable=false', '-c.disableAsarIntegrity=true'],
    runtime: 'electron.exe',
    output: 'win-unpacked',
  },
};

/** Runs electron-builder for x64 around a stand-in for Electron's runtime, and gives the app's folder. */
export function pack(system: keyof typeof SYSTEMS, project = ROOT): string {
  const { flags, runtime, output } = SYSTEMS[system];
  const folder = scratchFolder();
  mkdirSync(join(folder, 'runtime/resources'), { recursive: true });
  writeFileSync(join(folder, 'runtime', runtime), STAND_IN_RUNTIME, { mode: 0o755 });
  const places = [
    `-c.electronDist=${join(folder, 'runtime')}`,
    `-c.directories.output=${folder}`,
    `-c.electronVersion=${manifest.devDependencies.electron}`,
  ];
  const builder = spawnSync(
    process.execPath,
    [join(ROOT, 'node_modules/electron-builder/cli.js'), ...flags, '--x64', '--dir', '--publish=never', ...places],
    { cwd: project, encoding: 'utf8' },
  );
  assert.equal(builder.status, 0, builder.stdout + builder.stderr);
  return join(folder, output);
}

/** Each native module is there once, for this system and outside the archive. Nothing that only builds the app is. */
export function assertOwnContents(resources: string, system: string, arch: string): void {
  const archive = join(resources, 'app.asar');
  const slashed = (paths: string[]) => paths.map((path) => path.replaceAll('\\', '/').replace(/^\//, '')).sort();
  const isNative = (path: string) => path.endsWith('.node');
  const packed = slashed(listPackage(archive, { isPack: false }));
  const natives = packed.filter(isNative);
  const serial = { darwin: 'darwin-x64+arm64/', linux: `linux-${arch}/` }[system] ?? `${system}-${arch}/`;
  const expected = [
    `@koromix/koffi-${system}-${arch}/${system}_${arch}/`,
    `@serialport/bindings-cpp/prebuilds/${serial}`,
    `better-sqlite3-multiple-ciphers/prebuilds/${system}-${arch}.`,
    `better-sqlite3/prebuilds/${system}-${arch}.`,
  ];
  assert.deepEqual(
    natives.map((path) => expected.find((start) => path.startsWith(`node_modules/${start}`)) ?? path),
    expected,
  );
  const unpacked = readdirSync(`${archive}.unpacked`, { recursive: true, encoding: 'utf8' });
  assert.deepEqual(slashed(unpacked).filter(isNative), natives);
  assert.deepEqual(
    packed.filter((path) => /node_modules\/(node-(linux|win|darwin|bin)|electron\/)|^(test|core)/.test(path)),
    [],
  );
}
