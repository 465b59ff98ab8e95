import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { fromHex, toHex } from '#main/drivers/bytes';
import { diversify } from '#main/drivers/desfire/cipher';
import { DesfireChip } from '#main/drivers/desfire/simulator';
import { Cli } from '../support/cli.ts';
import { deviceOnPty } from '../support/pty.ts';
import { hasPtys, which } from '../support/tools.ts';
import { AID, doorKeyOf, FIRST_FILE, KEYS, PASSPHRASE, sitAtReader } from './reader.ts';

async function pn532OnPty() {
  const { port, antenna, unplug } = await deviceOnPty('pn532');
  onTestFinished(unplug);
  return { port, field: antenna.field };
}

test.runIf(hasPtys)('keys, a batch and a check, from the command line', async () => {
  const [cli, { port, field }] = [new Cli(), await pn532OnPty()];
  const device = `--device pn532 --port ${port}`;
  await cli.run('site add HQ');
  await cli.run('batch allocate --site HQ --facility 67 --start 1000 --count 1 --technology desfire');
  writeFileSync(join(cli.folder, 'words'), `${PASSPHRASE}\r\n`);
  writeFileSync(join(cli.folder, 'own'), `Read key: ${KEYS.read.toLowerCase()}\n`);
  cli.environment = { SITECODE_KEYS_PASSPHRASE_FILE: 'words' };
  expect(await cli.run('keys create --site HQ --backup words')).toMatchObject({ code: 2 });
  const made = await cli.run('keys create --site HQ --backup hq.keys --import own');
  expect(made).toMatchObject({
    code: 0,
    stdout: expect.not.stringContaining(KEYS.read),
    stderr: expect.stringMatching(/Some cannot.*Try one card/),
  });
  const shown = await cli.json<{ aid: string }>('keys show --site HQ');
  expect(shown).toMatchObject({
    aid: expect.stringMatching(/^[\dA-E][\dA-F]{5}$/),
    file: 1,
    readKeyNumber: 1,
    readKey: KEYS.read,
    diversification: 'uid-aid',
  });

  const chip = new DesfireChip();
  const encoding = cli.stream(`batch encode 1 ${device}`);
  expect(await encoding.next()).toEqual({ event: 'ready' });
  field.lay(chip);
  field.pullAfter = 60;
  expect(await encoding.press()).toMatchObject({ event: 'card', card: '1000', result: 'unconfirmed' });
  field.lay(chip);
  expect([await encoding.press(), await encoding.code]).toMatchObject([{ card: '1000', result: 'encoded' }, 0]);
  const input = Buffer.concat([chip.serial, fromHex(shown.aid).reverse()]);
  expect(chip.applications.get(shown.aid)?.keys[1]?.bytes).toEqual(diversify(fromHex(KEYS.read), input));

  const checking = cli.stream(`verify --batch 1 --count 1 ${device}`);
  expect([await checking.next(), await checking.next(), await checking.next(), await checking.code]).toMatchObject([
    { event: 'ready' },
    { verdict: 'ok', card: '1000', genuine: true, serial: toHex(chip.serial) },
    { event: 'summary', seen: 1 },
    0,
  ]);
  cli.environment = {};
  expect(await cli.run('keys show --site HQ')).toMatchObject({ code: 2, stdout: '' });
});

test.runIf(hasPtys)(
  'an empty line spoils the number of a lost card, even after a restart, and n lets it wait',
  async () => {
    const [cli, { port, field }] = [new Cli(), await pn532OnPty()];
    await cli.run('site add HQ');
    await cli.run('batch allocate --site HQ --facility 67 --count 4 --technology desfire');
    writeFileSync(join(cli.folder, 'words'), PASSPHRASE);
    cli.environment = { SITECODE_KEYS_PASSPHRASE_FILE: 'words' };
    await cli.run('keys create --site HQ --backup hq.keys');
    const start = () => cli.stream(`batch encode 1 --device pn532 --port ${port}`);
    let encoding = start();
    async function press(keys: string, chip = new DesfireChip(), pullAfter = Infinity) {
      field.lay(chip);
      field.pullAfter = pullAfter;
      const { result, card } = await encoding.press(keys);
      return `${result} ${card}`;
    }

    const mislaid = new DesfireChip();
    await encoding.next();
    expect([await press('', mislaid, 60), await press('n'), await press('', new DesfireChip(), 60)]).toEqual([
      'unconfirmed 1',
      'encoded 2',
      'unconfirmed 3',
    ]);
    await encoding.stop();
    encoding = start();
    await encoding.next();
    expect([await press(''), await press('', mislaid), await encoding.code]).toEqual(['encoded 4', 'encoded 1', 0]);
    const cards = await cli.json<{ state: string }[]>('cards');
    expect(cards.map(({ state }) => state)).toEqual(['ready', 'ready', 'spoiled', 'ready']);
  },
);

test.runIf(hasPtys && which('mifare-desfire-info'))(
  'libfreefare reads a card that we issued, with the door’s key and no other',
  async () => {
    const [{ press }, { port, field }] = [await sitAtReader(), await pn532OnPty()];
    const chip = new DesfireChip();
    await press(chip);
    field.lay(chip);
    const env = { ...process.env, LIBNFC_DEVICE: `pn532_uart:${port}`, LIBNFC_AUTO_SCAN: 'false' };
    const read = (key: Buffer) =>
      promisify(execFile)(
        process.execPath,
        [join(import.meta.dirname, 'freefare.js'), AID, '1', '1', toHex(key), '16'],
        { env },
      );
    expect((await read(doorKeyOf(chip))).stdout.trim()).toBe(FIRST_FILE);
    await expect(read(Buffer.alloc(16))).rejects.toThrow(/authenticate_aes.* failed/);
  },
);
