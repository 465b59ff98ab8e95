import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { span } from '#core/formats/format';
import { withoutPassword } from '#db/engines/postgres-address';
import { Chip } from '#main/drivers/antenna';
import { Cli } from '../support/cli.ts';
import { asSuperuser, Desk, ENGINES, hasPostgres, newLocation } from '../support/desk.ts';
import { scratchFolder } from '../support/files.ts';
import { TEST_KEY } from '../support/locking.ts';
import { POSTGRES_PASSWORD } from '../support/postgres.ts';

describe.each(ENGINES)('several desks on %s', (engine) => {
  async function twoDesks() {
    const location = await newLocation(engine);
    const at = (workstation: string) => Desk.open(engine, { location, actor: { operator: 'admin', workstation } });
    return [await at('front'), await at('back')] as const;
  }

  test('eight processes allocating at once all succeed and never overlap', async () => {
    const cli = new Cli(await newLocation(engine));
    writeFileSync(join(cli.folder, 'key'), TEST_KEY.toString('hex'));
    cli.environment = { SITECODE_PASSPHRASE_FILE: 'key' };
    await Promise.all(span(1, 8).map((site) => cli.json(`site add S${site}`)));
    const batches = await Promise.all(
      span(1, 8).map((site) =>
        cli.json<{ first: string }>(`batch allocate --site S${site} --facility 42 --count 1000`),
      ),
    );
    expect(batches.map(({ first }) => Number(first)).sort((a, b) => a - b)).toEqual(
      span(0, 7).map((index) => index * 1000 + 1),
    );
    expect(await cli.json('check')).toEqual({ ok: true, problems: [] });
  });

  test('two desks programming one batch never take the same number, nor each other’s unconfirmed one', async () => {
    const desks = await twoDesks();
    const { id: batchId } = await desks[0].allocate(await desks[0].site('HQ'), 11);
    Object.assign(await desks[0].plugIn(), { pullAfterWrites: 2 }).lay(new Chip());
    expect((await desks[0].call('programming.write', { batchId })).result).toBe('unconfirmed');
    expect((await desks[1].call('programming.status', { batchId })).pending).toBeNull();
    const written = await Promise.all(
      desks.map(async (desk) => {
        const antenna = await desk.plugIn();
        const chips = span(1, 5).map(() => new Chip());
        for (const chip of chips) {
          antenna.lay(chip);
          await desk.call('programming.write', { batchId, pending: 'spoil' });
        }
        return chips.map(({ blocks }) => blocks.join());
      }),
    );
    expect(new Set(written.flat()).size).toBe(10);
    expect((await desks[1].call('batches.get', { id: batchId })).states).toEqual({ spoiled: 1, ready: 10 });
  });

  test('one desk hears of another’s changes', async () => {
    const [front, back] = await twoDesks();
    let heard = 0;
    await back.call('sites.list', {});
    back.subscribe(({ name }) => name === 'registry.changed' && heard++);
    back.keepWatch();
    let sites = 0;
    await expect.poll(() => front.site(`Site ${sites++}`).then(() => heard), { interval: 400 }).toBeGreaterThan(0);
  });
});

test.each([
  ['postgres://u:p%40ss@h/d', 'postgres://u@h/d'],
  ['postgres://u:p@s:s@h:5432/d', 'postgres://u@h:5432/d'],
  ['postgres://ann@corp.example:pw@h/d', 'postgres://ann@corp.example@h/d'],
  ['postgres://ann@corp.example@h:5432/d', 'postgres://ann@corp.example@h:5432/d'],
  ['postgres://h:5432/d?user=ann@corp&sslpassword=x&password=y', 'postgres://h:5432/d?user=ann@corp'],
  ['postgres://u:a/b?c@h/d', 'postgres://u@h/d'],
  ['postgresql://h:5432/d?password=x&user=u', 'postgresql://h:5432/d?user=u'],
])('%s is shown as %s', (address, shown) => {
  expect(withoutPassword(address)).toBe(shown);
});

describe.runIf(hasPostgres)('PostgreSQL', () => {
  test('a registry moves there and back whole, and only one of the two is ever writable', async () => {
    const local = await Desk.open('sqlite');
    const site = await local.site('HQ');
    await local.import(site, 'Format,FC,Card,Name\nH10301,42,1,Zoë\nH10301,42,1,Bram\nW56-0,,72057594037927935,');
    const cards = await local.cards();
    const location = await newLocation('postgres');
    await local.call('registry.move', { location });
    await expect(local.allocate(site, 1)).rejects.toThrow(/read-only/);

    const shared = await Desk.open('postgres', { location });
    expect([await shared.cards(), await shared.problems(), (await shared.openConflicts()).length]).toEqual([
      cards,
      [],
      1,
    ]);
    await shared.allocate(site, 1);
    const occupied = await Desk.open('sqlite');
    await occupied.site('Other');
    await expect(shared.call('registry.move', { location: occupied.workspace.address })).rejects.toThrow(
      /already holds a registry/,
    );
    await shared.call('registry.move', { location: local.workspace.address });
    await expect(shared.allocate(site, 1)).rejects.toThrow(/read-only/);
    expect([(await local.allocate(site, 1)).first, await local.problems()]).toEqual([3n, []]);
  });

  test('a lost connection is explained and recovers, and the password shows nowhere', async () => {
    const location = await newLocation('postgres');
    const desk = await Desk.open('sqlite');
    await desk.call('registry.open', { location });
    const site = await desk.site('HQ');
    const database = new URL(location).pathname.slice(1);
    await asSuperuser(`alter database ${database} allow_connections false`);
    await asSuperuser(`select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${database}'`);
    const lost = await desk.allocate(site, 1).catch((error: Error) => error.message);
    expect(lost).toMatch(/connection to the registry at postgres:\/\/sitecode@localhost.* is down/);
    await asSuperuser(`alter database ${database} allow_connections true`);
    expect((await desk.allocate(site, 1)).first).toBe(1n);

    const wrong = await new Cli(location.replace(POSTGRES_PASSWORD, `${POSTGRES_PASSWORD}x`)).run('site list');
    expect(wrong).toMatchObject({ code: 3, stderr: expect.stringContaining('did not accept') });
    const shown = [
      lost,
      wrong.stderr,
      JSON.stringify(await desk.call('registry.status', {})),
      readFileSync(join(desk.workspace.options.dataFolder, 'settings.json')),
    ];
    expect(shown.join()).not.toContain(POSTGRES_PASSWORD);
  });
});

test.runIf(ENGINES.includes('postgres'))('scans are answered while many writes wait for another desk', async () => {
  const first = await Desk.open('postgres');
  await first.register(await first.site('HQ'), 42n, 1n, 8n);
  const second = await Desk.open('postgres', { location: first.workspace.address });
  const cards = await second.cards();
  let writes: Promise<unknown>[] = [];
  await first.workspace.registry.write(async () => {
    writes = cards.map(({ id }) => second.call('cards.mark', { id, state: 'revoked' }));
    expect(await second.scan('42:1')).toMatchObject({ verdict: 'ok' });
  });
  await Promise.all(writes);
});

test('a new registry that another process has just remembered is no copy of itself', async () => {
  const desk = await Desk.open('sqlite');
  await desk.site('HQ');
  const { memory, location } = desk.workspace;
  vi.spyOn(memory, 'of').mockReturnValueOnce({ location });
  expect(await desk.workspace.standing()).toBeNull();
});

test('a missing certificate file is named as the cause', async () => {
  const location = `postgres://ann@localhost/cards?host=${scratchFolder()}&sslmode=verify-full&sslrootcert=gone.pem`;
  await expect((await Desk.open('postgres', { location })).cards()).rejects.toThrow(/certificate file/);
});
