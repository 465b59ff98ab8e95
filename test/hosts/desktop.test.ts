import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/files.ts';
import { assertOwnContents, pack } from '../support/packing.ts';
import { inspectPdf } from '../support/pdf.ts';
import { canReadPdfs, hasPtys, ROOT } from '../support/tools.ts';

/** Gives the data folder, which is named as a relative path. */
function runOnDouble(script: string, appFolder: string) {
  const home = scratchFolder();
  const { stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'test/support', script), appFolder], {
    cwd: home,
    encoding: 'utf8',
    timeout: 100_000,
    env: { ...process.env, SITECODE_HOME: '.', SITECODE_REGISTRY: '' },
  });
  expect(stdout, stderr).toBe('finished\n');
  return home;
}

function expectMainJob(appFolder: string) {
  const labels = readFileSync(join(runOnDouble('desktop-job.ts', appFolder), 'labels.pdf'));
  expect(inspectPdf(labels).barcodes(1)).toEqual(['45678', '45679', '45680']);
}

describe('against a double of Electron', () => {
  const canDoMainJob = hasPtys && canReadPdfs;

  test('the app keeps the habits of a desktop', () => void runOnDouble('desktop-habits.ts', ROOT));

  test.runIf(canDoMainJob)('the built main and preload bundles do the main job, locked down', () =>
    expectMainJob(ROOT),
  );

  test.runIf(canDoMainJob && process.arch === 'x64')(
    'the packed app has its fuses set, only this system’s native files, and does the main job',
    () => {
      const [packed, extracted] = [pack('linux'), scratchFolder()];
      expect(readFileSync(join(packed, 'sitecode'), 'latin1').slice(-9)).toBe('000011001');
      assertOwnContents(join(packed, 'resources'), 'linux', 'x64');
      extractAll(join(packed, 'resources/app.asar'), extracted);
      expectMainJob(extracted);
    },
  );
});
