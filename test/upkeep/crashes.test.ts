import { spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { span } from '#core/formats/format';
import { Cli } from '../support/cli.ts';
import { Desk } from '../support/desk.ts';
import { scratchFolder } from '../support/files.ts';
import { isWindows, LAUNCHER, ROOT } from '../support/tools.ts';

const POINTS = 8;

/** Five allocated cards and one issued after the backup was taken. */
async function startingPoint() {
  const desk = await Desk.open('sqlite');
  const site = await desk.site('HQ');
  await desk.allocate(site, 5);
  await desk.register(site, 42n, 100n);
  const backup = (await desk.call('backups.export', {})).bytes;
  await desk.mark('42:100', 'issued', 'Ada');
  await desk.close();
  return { path: desk.workspace.address, backup };
}

async function stateOf(location: string, job: string): Promise<string> {
  if (job === 'migrate') {
    const database = new Database(location);
    const state = JSON.stringify([
      database.pragma('user_version'),
      database.pragma('integrity_check'),
      database
        .prepare("select region, (select count(*) from sqlite_schema where name = 'later') from site")
        .raw()
        .all(),
    ]);
    database.close();
    return state;
  }
  const desk = await Desk.open('sqlite', { location });
  expect(await desk.problems()).toEqual([]);
  return JSON.stringify((await desk.call('overview.get', {})).states, ['allocated', 'unconfirmed', 'ready', 'issued']);
}

test.each(['allocate', 'import', 'program', 'migrate', 'restore'])(
  'killed at any point of “%s”, it is whole or absent',
  async (job) => {
    const { path, backup } = await startingPoint();
    async function killedAt(step: number) {
      const location = join(scratchFolder(), 'registry');
      copyFileSync(path, location);
      writeFileSync(`${location}.saved`, backup);
      const { stdout, stderr, signal, status } = spawnSync(
        process.execPath,
        [join(ROOT, 'test/support/crash.ts'), location, job, String(step)],
        { encoding: 'utf8' },
      );
      // Windows reports a killed process only by its exit code.
      expect(signal ?? status, stderr).toBe(step === 0 ? 0 : isWindows ? 1 : 'SIGKILL');
      return { stdout, state: await stateOf(location, job) };
    }

    const [before, after] = [await stateOf(path, job), await killedAt(0)];
    expect(after.state).not.toBe(before);
    const steps = Number(/steps (\d+)/.exec(after.stdout)?.[1]);
    const midWrite = JSON.stringify({ allocated: 4, unconfirmed: 1, issued: 1 });
    const seen = new Set<string>();
    for (const step of new Set([
      ...span(1, POINTS).map((point) => Math.ceil((point * steps) / POINTS)),
      steps - 1,
      steps - 2,
    ])) {
      const { stdout, state } = await killedAt(step);
      seen.add(state);
      const allowed = stdout.includes('done')
        ? [after.state]
        : stdout.includes('wrote a block')
          ? [midWrite, after.state]
          : [before, after.state, ...(job === 'program' ? [midWrite] : [])];
      expect(allowed, `step ${step} of ${steps}`).toContain(state);
    }
    expect([...seen]).toEqual(expect.arrayContaining([before, after.state]));
  },
);

test.skipIf(isWindows)('when the disk takes no more, the work is refused whole and the rest is kept', async () => {
  const { path } = await startingPoint();
  const cramped = new Cli(path, ['bash', '-c', 'ulimit -f 600; exec "$0" "$@"', process.execPath, LAUNCHER]);
  writeFileSync(
    join(cramped.folder, 'big.csv'),
    `FC,Card\n${span(1, 60_000)
      .map((card) => `7,${card}`)
      .join('\n')}`,
  );
  for (const command of ['batch allocate --site HQ --count 60000', 'import big.csv --site HQ']) {
    expect(await cramped.run(command)).toMatchObject({ code: 3, stderr: expect.stringContaining('is full') });
  }
  expect(await cramped.json('batch allocate --site HQ --count 1')).toMatchObject({ first: '101' });
  expect(await stateOf(path, 'allocate')).toBe('{"allocated":6,"issued":1}');
});
