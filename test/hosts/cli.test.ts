import { copyFileSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Chip } from '#main/drivers/antenna';
import { Cli } from '../support/cli.ts';
import { fixturePath, vectorRows } from '../support/files.ts';
import { inspectPdf } from '../support/pdf.ts';
import { deviceOnPty, ptyPair } from '../support/pty.ts';
import { canReadPdfs, hasPtys } from '../support/tools.ts';

async function withBatch(count: number) {
  const cli = new Cli();
  await cli.json('site add HQ --region North');
  await cli.json('code add --site hq --facility 42');
  expect(await cli.json(`batch allocate --site HQ --count ${count}`)).toMatchObject({
    id: 1,
    first: '1',
    last: String(count),
    count,
  });
  return cli;
}

describe.runIf(hasPtys && canReadPdfs)('over a pty', () => {
  test('the main job: allocate, program through a kill, print and verify', async () => {
    const cli = await withBatch(3);
    const { port, antenna, unplug } = await deviceOnPty('proxmark3');
    onTestFinished(unplug);
    const device = `--device proxmark3 --port ${port} --listen-ms 80`;
    const chips = [new Chip(), new Chip()] as const;

    let encoder = cli.stream(`batch encode 1 ${device}`);
    expect(await encoder.next()).toEqual({ event: 'ready' });
    antenna.lay(chips[0]);
    expect([await encoder.press(), await encoder.press()]).toMatchObject([
      { event: 'card', card: '1', result: 'encoded' },
      { result: 'refused' },
    ]);
    antenna.lay(null);
    expect(await encoder.press()).toMatchObject({ card: null, result: 'refused' });
    const pulled = new Chip();
    for (const keys of ['', 'r']) {
      antenna.lay(pulled);
      antenna.pullAfterWrites = 2;
      expect(await encoder.press(keys)).toMatchObject({ card: '2', result: 'unconfirmed' });
    }
    antenna.lay(pulled);
    const writes = antenna.writes;
    expect([await encoder.press('card'), antenna.writes]).toMatchObject([{ result: 'unconfirmed' }, writes]);
    encoder.child.kill('SIGKILL');
    await encoder.code;

    encoder = cli.stream(`batch encode 1 ${device}`);
    await encoder.next();
    antenna.lay(chips[1]);
    expect([await encoder.press(), await encoder.code]).toMatchObject([{ card: '3', result: 'encoded' }, 0]);
    expect(await cli.json('cards --batch 1')).toEqual(
      ['ready', 'spoiled', 'ready'].map((state, index) => ({
        format: 'H10301',
        facility: '42',
        card: `${index + 1}`,
        printed: `${index + 1}`,
        site: 'HQ',
        state,
        holder: null,
      })),
    );

    await cli.json('print 1 --layout avery-5160 --out labels.pdf');
    expect(inspectPdf(readFileSync(join(cli.folder, 'labels.pdf'))).barcodes(1)).toEqual(['1', '3']);

    antenna.lay(null);
    const reader = cli.stream(`verify --batch 1 --count 2 ${device}`);
    expect(await reader.next()).toEqual({ event: 'ready' });
    for (const [chip, card] of [
      [chips[0], '1'],
      [chips[1], '3'],
    ] as const) {
      antenna.lay(chip);
      expect(await reader.next()).toEqual({
        event: 'scan',
        verdict: 'ok',
        warnings: [],
        partial: false,
        format: 'H10301',
        facility: '42',
        card,
        site: 'HQ',
        state: 'ready',
        holder: null,
      });
    }
    expect([await reader.next(), await reader.code]).toEqual([
      { event: 'summary', expected: 2, seen: 2, missing: [] },
      0,
    ]);
  });

  test('an encoder is tested, and then programs hands-free until it meets a finished card', async () => {
    const cli = await withBatch(3);
    const { port, antenna, unplug } = await deviceOnPty('proxmark3');
    onTestFinished(unplug);
    const device = `--device proxmark3 --port ${port}`;
    const [first, second] = [new Chip(), new Chip()];
    antenna.lay(first);
    expect(await cli.json(`test-encoder ${device} --out report.txt`)).toMatchObject({ verdict: 'works' });
    expect(readFileSync(join(cli.folder, 'report.txt'), 'utf8')).toContain('After writing, samples in base64');

    const encoder = cli.stream(`batch encode 1 ${device} --auto`);
    await encoder.next();
    expect(await encoder.next()).toMatchObject({ card: '1', result: 'encoded' });
    antenna.lay(second);
    expect(await encoder.next()).toMatchObject({ card: '2', result: 'encoded' });
    antenna.lay(first);
    expect([await encoder.next(), await encoder.code]).toMatchObject([{ card: '1', result: 'refused' }, 1]);
  });

  test('“simulate” plays an encoder with a stack of blanks, and a pulled cable is exit 3', async () => {
    const cli = await withBatch(3);
    const { port, farPort, unplug } = await ptyPair();
    const simulator = cli.stream(`simulate chameleon --port ${farPort}`);
    await simulator.next();
    const encoder = cli.stream(`batch encode 1 --device chameleon --port ${port}`);
    await encoder.next();
    expect([await encoder.press(), await encoder.press()]).toMatchObject([
      { card: '1', result: 'encoded' },
      { card: '2', result: 'encoded' },
    ]);
    await unplug();
    encoder.child.stdin.write('\n');
    expect([await encoder.code, await encoder.stderr, await simulator.code]).toEqual([
      3,
      expect.stringContaining('unplugged'),
      0,
    ]);
  });
});

test('encode and decode keep their JSON', async () => {
  const cli = new Cli();
  expect(await cli.json('encode --facility 123 --card 45678')).toMatchObject({
    format: 'H10301',
    facility: '123',
    card: '45678',
    fields: { facility: '123', card: '45678' },
    notations: { 'hid-raw': '2006F764DD' },
    t5577: ['00107060', '1D555955', '5569AA6A', '6965A6A6'],
  });
  copyFileSync(fixturePath('vectors/formats.csv'), join(cli.folder, 'formats.csv'));
  const table = await cli.json<{ binary: string }[]>('encode --from formats.csv');
  expect(table.map(({ binary }) => binary)).toEqual(vectorRows('formats.csv').map(({ binary }) => binary));
  expect(await cli.json('decode --format w37-1 --notation hid-raw FFFFFFFFF')).toMatchObject([
    {
      input: 'FFFFFFFFF',
      readings: [{ notation: 'hid-raw', format: 'H10302', facility: null, card: '34359738367', valid: true }],
    },
  ]);
  expect(await cli.json('formats')).toContainEqual(
    expect.objectContaining({ id: 'W37-3', aliases: ['P10004'], bits: 37, confirmed: false }),
  );
});

test('exit codes', async () => {
  const cli = await withBatch(2);
  writeFileSync(join(cli.folder, 'bad.csv'), 'FC,Card\n42,70000\n42,1');
  const codes = {
    'decode 10000000100000000000000011': 1,
    'verify --notation pair --batch 1 42:1': 1,
    'verify --notation pair 42:2': 0,
    'card mark 42:1 issued --holder Ada': 0,
    'card mark 42:1 allocated': 2,
    'encode --facility 256 --card 1': 2,
    'batch allocate --site Nowhere --count 1': 2,
    'batch allocate --site HQ --facility 43 --count 1': 2,
    'batch allocate --site HQ --count 1.5': 2,
    'import bad.csv --site HQ': 2,
    'batch encode 1 --device proxmark3 --port missing': 3,
    'backup cli.sitecode': 2,
    frobnicate: 2,
    'card register 2 --site HQ --facility 42': 0,
    conflicts: 1,
    check: 0,
  };
  for (const [command, code] of Object.entries(codes)) {
    const result = await cli.run(command);
    expect([command, result.code, result.stderr]).toEqual([
      command,
      code,
      code < 2 ? expect.any(String) : expect.stringMatching(/\w/),
    ]);
  }
});

test('only a list that is too large is to be split', async () => {
  const cli = await withBatch(1);
  const path = join(cli.folder, 'large');
  writeFileSync(path, '');
  truncateSync(path, 201 * 2 ** 20);
  expect((await cli.run('logo large')).stderr).toContain('larger than 4 MB. Choose a smaller file.');
  expect((await cli.run('import large --site HQ')).stderr).toContain('larger than 200 MB. Split it');
});

test('cards --json is one document, however many pages it is written in', async () => {
  const cli = new Cli();
  await cli.json('site add HQ');
  expect(await cli.json('cards')).toEqual([]);
  await cli.json('batch allocate --site HQ --facility 42 --count 12000');
  const cards = await cli.json<{ card: string }[]>('cards');
  expect(cards.map(({ card }) => card)).toEqual(Array.from({ length: 12_000 }, (_, index) => String(index + 1)));
});
