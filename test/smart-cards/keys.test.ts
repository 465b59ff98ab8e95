import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { present } from '#core/collections';
import { fromHex, toHex } from '#main/drivers/bytes';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { Desk, ENGINES } from '../support/desk.ts';
import { scratchFolder, textFile } from '../support/files.ts';
import { filesIn } from '../support/locking.ts';
import { pagesIn, spoilPage } from '../support/mishaps.ts';
import { inspectPdf } from '../support/pdf.ts';
import { canReadPdfs } from '../support/tools.ts';
import { KEYS, makeKeys, nextScan, PASSPHRASE, sitAtReader } from './reader.ts';

test('no card is issued until a backup of the present layout has been read back', async () => {
  const { desk, site, keySet, file: old, press } = await sitAtReader();
  const { layout } = present((await desk.call('keys.list', {}))[0]);
  const readBack = (file = old, passphrase = PASSPHRASE) =>
    desk.call('keys.import', { siteId: site, file, passphrase });
  await desk.call('keys.setLayout', { keySet, layout: { ...layout, file: 2 } });
  const file = await desk.call('keys.backUp', { keySet });
  const text = new TextDecoder().decode(file.bytes);
  await readBack();
  await expect(readBack(file, 'another passphrase')).rejects.toThrow(/not the passphrase/);
  await expect(readBack(textFile(text.slice(0, -20)))).rejects.toThrow(/damaged/);
  await expect(
    readBack(textFile(text.replace(/(?<="keys": ")./, (digit) => (digit === '0' ? '1' : '0')))),
  ).rejects.toThrow(/altered/);
  await expect(press(new DesfireChip())).rejects.toThrow(/No backup/);
  await readBack({ name: 'notepad', bytes: Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le') });
  expect(await press(new DesfireChip())).toBe('encoded 1000');
  await expect(desk.call('keys.setLayout', { keySet, layout })).rejects.toThrow(/can no longer change/);
});

test('keys that would protect nothing, or replace the site’s unasked, are refused', async () => {
  const { desk, site } = await sitAtReader();
  const create = (more: object) => desk.call('keys.create', { siteId: site, passphrase: PASSPHRASE, ...more });
  await expect(create({})).rejects.toThrow(/has card keys already/);
  await expect(create({ ...KEYS, read: KEYS.read.replace('C1', 'C2') })).rejects.toThrow(/check values differ/);
  await expect(create({ newVersion: true, read: '0'.repeat(32) })).rejects.toThrow(/factory key/);
  await expect(create({ newVersion: true, read: KEYS.read, cardMaster: KEYS.read })).rejects.toThrow(/are the same/);
  await expect(create({ newVersion: true, read: KEYS.read.slice(1) })).rejects.toThrow(
    /^The read key must be 32 hex digits, or two shares of 32. Correct/,
  );
  expect(await desk.call('keys.list', {})).toHaveLength(1);
});

test('no key is in any file, log or export, and showing the read key is logged', async () => {
  const { desk, keySet, file, press, scan } = await sitAtReader();
  const chip = new DesfireChip();
  await press(chip);
  await scan(chip);
  await expect(desk.call('keys.show', { keySet, passphrase: 'a wrong guess' })).rejects.toThrow(/not the passphrase/);
  expect(await desk.call('keys.show', { keySet, passphrase: PASSPHRASE })).toEqual({ readKey: KEYS.read });
  expect((await desk.call('audit.page', {})).filter(({ action }) => action === 'keys.shown')).toHaveLength(1);

  const log = new TextDecoder()
    .decode((await desk.call('devices.log', {})).bytes)
    .trim()
    .split('\n');
  expect(log.filter((line) => line.includes('90C4'))).toHaveLength(3);
  expect(log.filter((line) => !/^\S+Z card command 90[\dA-F]{2}, status 91[\dA-F]{2}$/.test(line))).toEqual([]);

  const places = [desk.workspace.options.dataFolder, dirname(desk.workspace.address)];
  const written = [
    file.bytes,
    (await desk.call('backups.export', {})).bytes,
    ...filesIn(...places).map((path) => readFileSync(path)),
  ];
  const keys = [
    ...Object.values(KEYS).map(fromHex),
    ...[...chip.applications.values()].flatMap((app) => app.keys.map(({ bytes }) => bytes)),
  ];
  const spellings = keys.flatMap((key) => [key, toHex(key), key.toString('hex'), key.toString('base64').slice(0, 20)]);
  expect(written.length).toBeGreaterThan(3);
  expect(
    [...spellings, PASSPHRASE].filter((secret) => written.some((bytes) => Buffer.from(bytes).includes(secret))),
  ).toEqual([]);
});

test('a checking station verifies with the read key alone, and cannot issue', async () => {
  const { desk, site, batch, keySet, press } = await sitAtReader();
  const chip = new DesfireChip();
  await press(chip);
  const file = await desk.call('keys.forChecking', {
    keySet,
    passphrase: PASSPHRASE,
    newPassphrase: 'the gate’s own words',
  });
  const gate = await Desk.open('sqlite', { location: desk.workspace.address, dataFolder: scratchFolder() });
  (await gate.plugIn({ kind: 'pn532' })).field.lay(chip);
  expect((await nextScan(gate)).explanation).toMatch(/Import its site’s card keys/);
  expect(await gate.call('keys.import', { siteId: site, file, passphrase: 'the gate’s own words' })).toMatchObject({
    access: 'reads',
  });
  expect(await nextScan(gate)).toMatchObject({ verdict: 'ok', genuine: true });
  await expect(gate.call('programming.write', { batchId: batch.id })).rejects.toThrow(/does not have/);
  await expect(gate.call('keys.shares', { keySet, passphrase: 'the gate’s own words' })).rejects.toThrow(
    /only the read/,
  );
  expect((await gate.call('audit.page', {})).map(({ action }) => action)).not.toContain('keys.shared');
});

test('only an administrator sees the read key, and locking the registry locks the card keys', async () => {
  const { desk, keySet } = await sitAtReader({ engine: 'locked' });
  const issuer = { operator: 'Gus', passphrase: 'words of an issuer' };
  await desk.call('operators.add', { name: issuer.operator, role: 'issuer', passphrase: issuer.passphrase });
  await desk.call('lock.now', {});
  await desk.call('lock.unlock', issuer);
  expect(await desk.call('keys.list', {})).toMatchObject([{ access: 'locked' }]);
  await expect(desk.call('keys.show', { keySet, passphrase: PASSPHRASE })).rejects.toThrow(/Only an administrator/);
});

describe.runIf(canReadPdfs)('on paper', () => {
  test('the sheet for the doors has the layout and the test card’s bits, and no key', async () => {
    const { desk, keySet, press } = await sitAtReader();
    await press(new DesfireChip(fromHex('04782E21801D80')));
    const text = inspectPdf((await desk.call('keys.doorSheet', { keySet })).bytes)
      .text()
      .replace(/\s+/g, ' ');
    for (const part of [
      '123456',
      '04 78 2E 21 80 1D 80 56 34 12',
      'A1 81 F4 40 00',
      '10100001100000011111010001',
      'HID Signo',
    ])
      expect(text).toContain(part);
    expect(text.replaceAll(' ', '')).not.toContain(KEYS.read);
  });

  test('two printed shares bring the keys back to a desk that has lost them', async () => {
    const { desk, site, keySet } = await sitAtReader();
    const [first = [], second = []] = (await desk.call('keys.shares', { keySet, passphrase: PASSPHRASE })).map(
      ({ bytes }) =>
        inspectPdf(bytes)
          .text()
          .match(/([\dA-F]{4} ){7}[\dA-F]{4}/g) ?? [],
    );
    expect([...first, ...second].filter((share) => Object.values(KEYS).includes(share.replaceAll(' ', '')))).toEqual(
      [],
    );
    const [cardMaster, applicationMaster, read] = first.map((share, index) => `${share} ${second[index]}`);
    const fresh = await Desk.open('sqlite', {
      location: desk.workspace.address,
      dataFolder: scratchFolder(),
      demo: true,
    });
    expect(
      await fresh.call('keys.create', {
        siteId: site,
        passphrase: 'some new words',
        cardMaster,
        applicationMaster,
        read,
      }),
    ).toMatchObject({ uid: keySet, access: 'issues' });
  });
});

const MISHAPS: [string, (typeof ENGINES)[number], string[]][] = [
  ...ENGINES.map((engine): (typeof MISHAPS)[number] => ['going back to an older backup', engine, []]),
  ['a bad page of bindings', 'sqlite', ['binding']],
  ['a bad page of key sets', 'sqlite', ['key_set']],
  ['bad pages of cards', 'sqlite', ['card', 'card_by_number', 'card_by_rare_state', 'card_revision_spare']],
];

test.each(MISHAPS)('a number stays bound to its card after %s, on %s', async (_mishap, engine, pages) => {
  const { desk, site, batch, field, press, scan } = await sitAtReader({ engine });
  const backup = await desk.call('backups.export', {});
  await makeKeys(desk, site, { newVersion: true });
  const [finished, pulled] = [new DesfireChip(), new DesfireChip()];
  await press(finished);
  field.pullAfter = 60;
  expect(await press(pulled)).toBe('unconfirmed 1001');
  await desk.workspace.close();
  const { address } = desk.workspace;
  for (const { name, pageno } of pages.length > 0 ? pagesIn(address) : [])
    if (pages.includes(name)) spoilPage(address, pageno);
  await desk.call('backups.restore', { backup });

  const { id } = await desk.call('checks.start', { batchId: batch.id });
  expect(await scan(finished, { checkId: id })).toMatchObject({ verdict: 'ok', genuine: true, warnings: [] });
  await desk.call('checks.finish', { id });
  expect([await press(new DesfireChip()), await press(pulled), await desk.problems()]).toEqual([
    'encoded 1002',
    'encoded 1001',
    [],
  ]);
});
