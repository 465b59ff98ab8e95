import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { test, type App } from '../support/app.ts';

const PASSPHRASE = 'plum ladder quiet';

/** For each screen, something that an issuer does have, and then what only an administrator has. */
const SCREENS: Record<string, [string, ...string[]]> = {
  '/': ['New batch', 'Import cards', 'Keep a second copy'],
  '/sites': ['More for HQ', 'Add site', 'Add code', 'Register existing cards', 'Edit HQ', 'Reserve', 'Give up 100–199'],
  '/sites/1/smart-cards': ['DESFire', 'Serial numbers', 'Make keys'],
  '/batches/1': ['Reorder', 'Undo', 'Export'],
  '/batches/3': ['Reorder', 'Cancel batch'],
  '/cards': ['Stocktake', 'Import', 'Export', 'Reconcile'],
  '/conflicts': ['Mark destroyed', 'Acknowledge'],
  '/formats': ['Convert', 'Custom formats'],
};

const control = (page: Page, name: string) =>
  (['button', 'link', 'tab'] as const)
    .map((role) => page.getByRole(role, { name, exact: true }))
    .reduce((either, other) => either.or(other));

async function signIn(app: App, operator: string) {
  await app.field('Operator').fill(operator);
  await app.field('Passphrase').fill(PASSPHRASE);
  await app.click('Unlock');
  await expect(app.button('Lock')).toBeVisible();
}

async function handOver(app: App, operator: string) {
  await Promise.all([app.page.waitForEvent('load'), app.click('Lock')]);
  expect(app.page.url()).not.toContain('?');
  await signIn(app, operator);
}

test('an issuer and a guard are offered only what they may do', async ({ app, page }) => {
  test.slow();
  writeFileSync(join(app.cli.folder, 'secret'), PASSPHRASE);
  app.cli.environment = { SITECODE_OPERATOR: 'Ottoline', SITECODE_PASSPHRASE_FILE: 'secret' };
  for (const command of [
    'site add HQ',
    'site add Annex',
    'code add --site HQ --facility 42 --range 100-199',
    'card register 7-8 --facility 42 --site HQ',
    'card register 8 --facility 42 --site Annex',
    'batch allocate --site HQ --count 2',
    'card mark 42:7 issued --holder Xanthippe',
    'lock enable',
    'operator add Ivy --role issuer --new-passphrase-file secret',
    'operator add Gus --role verifier --new-passphrase-file secret',
  ])
    expect((await app.cli.run(command)).code, command).toBeLessThan(2);
  await app.start();

  async function visitAll(isAdministrator: boolean) {
    for (const [path, [shared, ...reserved]] of Object.entries(SCREENS)) {
      await app.go(path);
      await expect(control(page, shared).first()).toBeVisible();
      for (const name of reserved)
        await expect(control(page, name).first(), `${name} on ${path}`).toBeVisible({ visible: isAdministrator });
    }
  }
  await signIn(app, 'Ottoline');
  await visitAll(true);
  await handOver(app, 'Ivy');
  await visitAll(false);

  await app.go('/formats?number=42:7');
  await handOver(app, 'Gus');
  await app.scan('9:9');
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('9:9');
  await expect(control(page, 'Explain this number')).toBeHidden();
  await page.keyboard.press('Control+k');
  await expect(page.getByRole('option')).toHaveText(['Verify', 'Settings']);
  await page.keyboard.type('42:7');
  await expect(page.getByRole('option')).toHaveText([/Xanthippe/]);
  await page.keyboard.press('Enter');
  const drawer = page.getByRole('dialog', { name: 'Card 42:7' });
  await expect(drawer).toContainText('Xanthippe');
  await expect(drawer.getByRole('link')).toHaveCount(0);
  await expect(drawer).not.toContainText('Every spelling');
  await app.go('/settings');
  await expect(control(page, 'Connect a device')).toBeVisible();
  await expect(control(page, 'Save a log for support')).toBeHidden();
});
