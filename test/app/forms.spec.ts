import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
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

test('a choice names whom it is about, and a choice of no cards says so', async ({ app, page }) => {
  writeFileSync(join(app.cli.folder, 'twins.csv'), 'Name,Facility,Card\nBram Visser,42,1002\nDev Patel,42,1002');
  await app.cli.json('site add HQ');
  await app.cli.json('import twins.csv --site HQ --format H10301');
  await app.cli.json('batch allocate --site HQ --count 20');
  await app.start();

  await app.go('/conflicts');
  await app.click('Make a plan');
  for (const name of ['Bram Visser', 'Dev Patel']) await app.sees(new RegExp(`^${name}, at HQ, keeps the number$`));
  await app.click('Cancel');

  await app.go('/batches/2');
  await app.tab('Print');
  await expect(app.field('Only these cards')).toHaveAttribute('placeholder', /1003-1007$/);
  await app.field('Only these cards').fill('3, 7-12');
  await app.sees('No card of this batch has such a number.');

  await app.go('/people/2');
  await app.sees('Print badge');
  await page.keyboard.press('ControlOrMeta+p');
  await expect(page.getByRole('dialog')).toContainText('Dev Patel');
});
