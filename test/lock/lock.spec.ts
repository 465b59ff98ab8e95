import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { present } from '#core/collections';
import { test } from '../support/app.ts';
import { ADMINISTRATOR } from '../support/locking.ts';
import { inspectPdf } from '../support/pdf.ts';
import { which } from '../support/tools.ts';

test('a registry is locked at first run, unlocked, and signed in to by a guard', async ({ app, page }) => {
  test.skip(!which('pdftotext'), 'poppler-utils is not installed');
  async function signIn(operator: string, passphrase: string) {
    await app.field('Operator').fill(operator);
    await app.field('Passphrase').fill(passphrase);
    await app.click('Unlock');
  }
  async function choosePassphrase(passphrase: string) {
    await app.field('New passphrase').fill(passphrase);
    await app.field('The same again').fill(passphrase);
  }

  await app.start();
  await app.field('Site name').fill('Harbourside');
  await app.field('Lock it with a passphrase').check();
  await app.click('Make a first batch');
  await app.field('Your name').fill(ADMINISTRATOR.operator);
  await choosePassphrase(ADMINISTRATOR.passphrase);
  await expect(app.field('Group 3 of its key')).toBeDisabled();
  const pdf = await app.saved('Save as PDF');
  const groups = present(
    inspectPdf(pdf)
      .text()
      .match(/\b[0-9A-F]{8}\b/g),
  );
  await app.field('Group 3 of its key').fill(present(groups[2]));
  await app.field('Group 7 of its key').fill(present(groups[6]).toLowerCase());
  await app.click('Lock it');
  await expect(page.getByRole('heading', { name: 'New batch' })).toBeVisible();

  app.cli.environment = { SITECODE_PASSPHRASE_FILE: 'key' };
  writeFileSync(join(app.cli.folder, 'key'), groups.join(''));
  await app.cli.run('card register 7 --facility 42 --site Harbourside');
  await app.cli.run('card mark 42:7 issued --holder Xanthippe');
  await app.go('/settings?tab=lock');
  await app.click('Add an operator');
  await app.field('Name').fill('Gus');
  await choosePassphrase('night shift lantern');
  await app.click('Add');
  await expect(app.button('Remove Gus')).toBeVisible();
  await app.go('/cards');
  await app.sees('Xanthippe');

  await app.click('Lock');
  await app.sees('Sitecode is locked');
  expect(await page.content()).not.toMatch(/Xanthippe|Harbourside/);
  await signIn('Gus', 'not his passphrase');
  await app.sees(/do not unlock/);
  expect(
    (await new AxeBuilder({ page }).setLegacyMode().analyze()).violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    ),
  ).toEqual([]);
  await signIn('Gus', 'night shift lantern');
  await expect(page.getByRole('navigation', { name: 'Screens' }).getByRole('link')).toHaveText([
    'Verify',
    'Settings',
    'Manual',
  ]);
  await app.scan('42:7');
  await app.sees('Xanthippe');
  await app.go('/batches/new');
  await expect(page.getByRole('heading', { name: 'Verify', level: 1 })).toBeVisible();
  await app.go('/settings');
  await expect(page.getByRole('tab')).toHaveText(['Devices', 'You']);
});
