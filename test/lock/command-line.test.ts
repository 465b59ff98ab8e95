import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Cli } from '../support/cli.ts';
import { filesHolding } from '../support/locking.ts';

test('a script locks a registry, adds a guard, and restores its backup elsewhere', async () => {
  const [cli, elsewhere] = [new Cli(), new Cli()];
  function as(desk: Cli, operator: string, secret: string | Buffer) {
    writeFileSync(join(desk.folder, 'secret'), secret);
    desk.environment = { SITECODE_OPERATOR: operator, SITECODE_PASSPHRASE_FILE: 'secret' };
    return desk;
  }
  await cli.run('site add Harbourside');
  await cli.run('batch allocate --site Harbourside --facility 42 --count 2');
  const { recoveryKey } = await as(cli, 'ottoline', 'plum ladder fjörd\n').json<{ recoveryKey: string }>('lock enable');
  writeFileSync(join(cli.folder, 'guard'), 'night shift lantern');
  as(cli, 'ottoline', Buffer.from('\ufeffplum ladder fjörd\r\n', 'utf16le'));
  expect(await cli.run('operator add gus --role verifier --new-passphrase-file guard')).toMatchObject({ code: 0 });
  await cli.run('backup saved.sitecode');
  expect(filesHolding(/Harbourside|ottoline/, cli.folder)).toEqual([]);

  cli.environment = {};
  expect(await cli.run('cards')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('SITECODE_PASSPHRASE_FILE'),
  });
  as(cli, 'gus', 'night shift lantern');
  expect(await cli.run('verify --notation pair', '42:1')).toMatchObject({ code: 0 });
  expect(await cli.run('card mark 42:1 revoked')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Only an issuer'),
  });

  const restore = ['restore', join(cli.folder, 'saved.sitecode')];
  expect(await elsewhere.run(restore)).toMatchObject({ code: 2 });
  expect(await as(elsewhere, '', recoveryKey).run(restore)).toMatchObject({ code: 0 });
  expect(await as(elsewhere, 'gus', 'night shift lantern').json('cards')).toHaveLength(2);
  expect(filesHolding(/Harbourside/, elsewhere.folder)).toEqual([]);
});

test('a locking that is refused leaves no sheet, and never replaces one', async () => {
  const cli = new Cli();
  const file = (name: string) => join(cli.folder, name);
  const refusal = async (command: string) => {
    const { code, stderr } = await cli.run(command);
    expect([code, existsSync(file('new.pdf'))], stderr).toEqual([2, false]);
    return stderr;
  };
  cli.environment = { SITECODE_OPERATOR: 'ottoline', SITECODE_PASSPHRASE_FILE: 'secret' };
  writeFileSync(file('secret'), 'short');
  expect(await refusal('lock enable --sheet new.pdf')).toMatch(/at least 8/);
  writeFileSync(file('secret'), 'plum ladder fjörd');
  await cli.run('lock enable --sheet sheet.pdf');
  const sheet = readFileSync(file('sheet.pdf'));
  expect(await refusal('lock change-key --sheet sheet.pdf')).toMatch(/exists/);
  expect(readFileSync(file('sheet.pdf'))).toEqual(sheet);
  expect(await refusal('lock enable --sheet new.pdf')).toMatch(/locked already/);
});
