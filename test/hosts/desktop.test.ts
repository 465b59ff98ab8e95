import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll, listPackage } from '@electron/asar';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/files.ts';
import { inspectPdf } from '../support/pdf.ts';
import { canReadPdfs, hasPtys, ROOT } from '../support/tools.ts';

function expectMainJob(appFolder: string) {
  const home = scratchFolder();
  const { stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'test/support/desktop-job.ts'), appFolder], {
    cwd: home,
    encoding: 'utf8',
    timeout: 100_000,
    env: { ...process.env, SITECODE_HOME: home, SITECODE_REGISTRY: '' },
  });
  expect(stdout, stderr).toBe('finished\n');
  expect(inspectPdf(readFileSync(join(home, 'labels.pdf'))).barcodes(1)).toEqual(['45678', '45679', '45680']);
}

// What @electron/fuses looks for in the executable: a marker, a version, a count, and a digit for each fuse.
const FUSE_MARKER = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX';
const STAND_IN_RUNTIME = `${FUSE_MARKER}\x01\x09101100011`;

describe.runIf(hasPtys && canReadPdfs)('against a double of Electron', () => {
  test('the built main and preload bundles do the main job, locked down', () => expectMainJob(ROOT));

  test.runIf(process.platform === 'linux')(
    'the packed app has its fuses set, only this system’s native files, and does the main job',
    () => {
      const folder = scratchFolder();
      const [runtime, packed, extracted] = [
        join(folder, 'runtime'),
        join(folder, 'linux-unpacked'),
        join(folder, 'app'),
      ];
      mkdirSync(join(runtime, 'resources'), { recursive: true });
      writeFileSync(join(runtime, 'electron'), STAND_IN_RUNTIME, { mode: 0o755 });
      const builder = spawnSync(
        process.execPath,
        [
          'node_modules/electron-builder/cli.js',
          '--linux',
          '--dir',
          `-c.electronDist=${runtime}`,
          `-c.directories.output=${folder}`,
        ],
        { cwd: ROOT, encoding: 'utf8' },
      );
      expect(builder.status, builder.stdout + builder.stderr).toBe(0);

      expect(readFileSync(join(packed, 'sitecode'), 'latin1').slice(-9)).toBe('010011001');
      const archive = join(packed, 'resources/app.asar');
      const natives = readdirSync(`${archive}.unpacked`, { recursive: true, encoding: 'utf8' }).filter((path) =>
        path.endsWith('.node'),
      );
      expect(natives.length).toBeGreaterThanOrEqual(2);
      expect(natives.filter((path) => !path.includes(`linux-${process.arch}`))).toEqual([]);
      expect(
        listPackage(archive, { isPack: false }).filter((path) =>
          /node_modules\/(node-(linux|win|darwin|bin)|electron\/)|^\/(test|core)/.test(path),
        ),
      ).toEqual([]);
      extractAll(archive, extracted);
      expectMainJob(extracted);
    },
  );
});
