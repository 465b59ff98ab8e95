import { describe, expect, test } from 'vitest';
import { evidentNotation } from '#core/notations/evident';
import { Cli } from '../support/cli.ts';
import { Desk, ENGINES } from '../support/desk.ts';

describe.each(ENGINES)('a good scan on %s', (engine) => {
  test('warns of a card that the panels take for another, which is issued only once that is acknowledged', async () => {
    const desk = await Desk.open(engine);
    const site = await desk.site('Depot', { ignoresFacility: true });
    await desk.import(site, 'Facility,Card,Name\n42,7,Ada\n43,7,\n42,8,Ben');
    await expect(desk.mark('43:7', 'issued', 'Cy')).rejects.toMatchObject({ code: 'refused' });
    expect(await desk.scan('43:7')).toMatchObject({ verdict: 'ok', warnings: [expect.stringMatching(/same one/)] });
    expect((await desk.scan('42:8')).warnings).toEqual([]);
    const [conflict] = await desk.openConflicts();
    await desk.call('conflicts.acknowledge', { key: conflict?.key ?? '', reason: 'One person holds both' });
    await desk.mark('43:7', 'issued', 'Ada');
    expect(await desk.scan('43:7')).toMatchObject({ card: { holder: 'Ada' }, warnings: [expect.any(String)] });
  });

  test('warns of a number that no card of ours bears, until its batch has been exported', async () => {
    const desk = await Desk.open(engine);
    const batch = await desk.allocate(await desk.site('Depot'), 2);
    expect((await desk.scan('42:1')).warnings).toEqual([expect.stringMatching(/no card should bear it/)]);
    await desk.call('files.export', { batchId: batch.id, type: 'csv' });
    expect((await desk.scan('42:1')).warnings).toEqual([]);
  });
});

test('numbers typed into a batch check count, warn, and are logged as typed', async () => {
  const cli = new Cli();
  await cli.json('site add Depot');
  await cli.json('batch allocate --site Depot --facility 42 --count 2');
  const { code, stdout, stderr } = await cli.run('verify --batch 1 42:1 42:2 --json');
  expect([code, stderr]).toEqual([0, expect.stringContaining('42:2: This number was typed')]);
  expect(JSON.parse(stdout.split('\n')[0] ?? '')).toMatchObject({
    state: 'ready',
    warnings: expect.arrayContaining([expect.stringContaining('typed')]),
  });
  const desk = await Desk.open('sqlite', { location: cli.registry });
  const log = (await desk.call('audit.page', {})).map(({ summary }) => summary).join('\n');
  expect(log).toContain('2 of them typed and not read');
  expect(log).not.toContain('Read in');
});

test.each([
  ['42:1', 'pair'],
  ['123,45678', 'pair'],
  ['7B:45678', 'hex-pair'],
  ['10111101110110010011011101', 'binary'],
  ['12,345', undefined],
  ['8106606', undefined],
  ['2F764DD', undefined],
])('%s is evidently %s', (text, notation) => expect(evidentNotation(text)).toBe(notation));
