import { spawnSync } from 'node:child_process';
import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Desk } from '../support/desk.ts';
import { scratchFolder } from '../support/files.ts';
import { ADMINISTRATOR, filesHolding } from '../support/locking.ts';
import { ROOT } from '../support/tools.ts';

test.runIf(process.platform !== 'win32').each([
  ['lock.enable', 'sqlite', ['off', 'new key']],
  ['lock.changeKey', 'locked', ['old key', 'new key']],
  ['lock.disable', 'locked', ['old key', 'off']],
] as const)('killed at any rename of %s, it is whole or absent', async (job, engine, outcomes) => {
  const start = await Desk.open(engine);
  await start.register(await start.site('Harbourside'), 42n, 1n, 2n);
  await start.call('backups.daily', {});
  await start.close();
  writeFileSync(`${start.workspace.address}.damaged-2020`, engine === 'sqlite' ? 'Harbourside' : '');

  const seen: string[] = [];
  for (let step = 1; ; step++) {
    const folder = scratchFolder();
    cpSync(dirname(start.workspace.address), folder, { recursive: true });
    const location = join(folder, 'test.sitecode');
    const script = join(ROOT, 'test/lock/killed.ts');
    const { signal, status, stderr } = spawnSync(process.execPath, [script, location, job, String(step)]);
    if (!signal) {
      expect(status, String(stderr)).toBe(0);
      break;
    }
    const desk = await Desk.open('sqlite', { location });
    const { state } = await desk.call('lock.status', {});
    if (state === 'closed') await desk.call('lock.unlock', ADMINISTRATOR);
    // What unlocking does for the leftovers, the daily backup does for a desk that the keychain opens.
    else await desk.call('backups.daily', {});
    seen.push({ off: 'off', open: 'old key', closed: 'new key' }[state]);
    expect([await desk.problems(), await desk.states()]).toEqual([[], ['42:1 ready', '42:2 ready']]);
    for (const backup of (await desk.call('backups.list', {})).backups)
      await desk.call('backups.preview', { backup: { name: backup.name } });
    if (state !== 'off') expect(filesHolding(/Harbourside/, folder)).toEqual([]);
  }
  expect(seen.filter((state, place) => state !== seen[place - 1])).toEqual(outcomes);
});
