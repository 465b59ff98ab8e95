import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test, type App } from '../support/app.ts';
import { Cli } from '../support/cli.ts';

// Each test follows one situation of docs/recovery.md.

async function depotWithABackup(cli: Cli) {
  await cli.json('site add Depot');
  await cli.json('batch allocate --site Depot --facility 57 --count 10');
  await cli.json('backup saved.sitecode');
  return join(cli.folder, 'saved.sitecode');
}

async function confirmRestore(app: App, preview: string | RegExp) {
  await app.sees(preview);
  await app.page.getByRole('dialog').getByRole('button', { name: 'Restore' }).click();
  await app.click('Done');
}

const nextNumber = async ({ cli }: App) =>
  (await cli.json<{ first: string }>('batch allocate --site Depot --facility 57 --count 1')).first;

test('a damaged registry offers its last good backup, and says what may be missing', async ({ app }) => {
  await depotWithABackup(app.cli);
  writeFileSync(app.cli.registry, 'Something else was saved over this file.');
  await app.start();
  await app.sees('Restore the last good backup');
  await app.click('Restore');
  await confirmRestore(app, 'nothing since the backup was carried forward');
  await app.go('/sites');
  await app.sees('Depot');
});

test('a new computer restores from Welcome, for every login', async ({ app }) => {
  const backup = await depotWithABackup(new Cli());
  app.cli.environment = { SITECODE_REGISTRY: '', SITECODE_COMMON_HOME: join(app.cli.folder, 'common') };
  await app.start();
  await app.field('One registry for every login of this computer').check();
  await app.page.locator('input[type=file]').setInputFiles(backup);
  await confirmRestore(app, 'Batch 1, with 10 cards, will come back.');
  await app.sees('On record');
  app.cli.environment.SITECODE_HOME = join(app.cli.folder, 'another-login');
  expect(await nextNumber(app)).toBe('11');
});

test('an older copy can be read, says what it is, and takes changes only on the user’s word', async ({ app }) => {
  await depotWithABackup(app.cli);
  const older = join(app.cli.folder, 'older');
  copyFileSync(app.cli.registry, older);
  await nextNumber(app);
  copyFileSync(older, app.cli.registry);
  await app.start();
  await app.sees('This is an older copy of the registry');
  await app.sees('On record');
  await app.click('Go on from this copy');
  await app.sees('may issue them again');
  await app.click('Go on from this copy');
  await app.sees('register or import them before you allocate');
  await expect(app.page.getByText('This is an older copy')).toBeHidden();
});

test('an opened backup offers reading and exporting, and nothing that would change it', async ({ app, page }) => {
  await depotWithABackup(app.cli);
  await app.start('--registry saved.sitecode');
  await expect(page).toHaveTitle('Overview · saved · Sitecode');
  const changing =
    /^(New batch|Import|Add |Give a card|Register|Reserve|Reorder|Stocktake|Program|Order|Print|Tick|Erase|Lock)/;
  const screens = {
    '/': 'On record',
    '/sites': 'Reserved ranges',
    '/batches': 'Where it stands',
    '/batches/1': 'Select all 10',
    '/people': 'No people yet',
    '/cards': 'Reconcile',
    '/todo': 'Nothing to enrol',
    '/settings': 'Audit log',
    '/batches/new': 'On record',
    '/import?mode=reconcile': 'Drop files here',
    '/import': 'On record',
  };
  for (const [path, text] of Object.entries(screens)) {
    await app.go(path);
    await app.sees(text);
    await expect(page.locator('a, button').getByText(changing), path).toHaveCount(0);
  }
  await app.go('/cards');
  await expect(app.button('Export')).toBeVisible();
  await app.go('/settings?tab=registry');
  await app.sees('Connect to a server');
  await expect(app.button('Move this registry there')).toHaveCount(0);
});

test('a backup that was opened by mistake is restored into the live registry', async ({ app }) => {
  await depotWithABackup(app.cli);
  await nextNumber(app);
  await app.start('--registry saved.sitecode');
  await app.click('Restore this backup');
  await confirmRestore(app, 'Batch 2, with 1 card, will stay');
  expect(await nextNumber(app)).toBe('12');
  await app.go('/verify');
  await app.scan('57:3');
  await app.sees('Take care');
  await app.sees('no card should bear it');
});
