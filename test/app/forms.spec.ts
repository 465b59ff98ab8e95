import { expect } from '@playwright/test';
import { test } from '../support/app.ts';

test('a form drops or refuses what it cannot use', async ({ app, page }) => {
  await app.cli.json('site add HQ');
  await app.cli.json('card register 1-8 --site HQ --facility 42');
  await app.start();

  await page.getByRole('group', { name: 'Facility codes' }).getByRole('button').nth(42).click();
  await app.field('First').fill('65530');
  await app.field('Last').fill('99999999999');
  await expect(page.getByRole('link', { name: 'Allocate' })).toHaveAttribute('href', /start=65530&count=6$/);
  await app.field('First').fill('65536');
  await expect(app.button('Reserve')).toBeDisabled();

  await app.go('/settings');
  await app.click('Connect a device');
  await app.choose('Device', /OSDP/);
  await app.field('Baud rate').fill('19200');
  await app.choose('Device', /TWN4/);
  await expect(app.field('Baud rate')).toHaveValue('');
  await app.click('Cancel');

  await app.tab('Registry');
  await app.field('Address').fill('postgres://localhost/sitecode?host=/nowhere');
  await app.field('Password').fill('plum ladder');
  await app.click('Connect');
  await app.sees('To use that password, write the address as postgres://user@server/database');
});
