import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from '../support/app.ts';

const WORDS = 'four unrelated words';

test('a site gets its keys, and a DESFire card is pulled, finished and verified', async ({ app, page }) => {
  await app.start('--demo');
  await app.go('/sites');
  await app.click('More for North Depot');
  await page.getByRole('menuitem', { name: 'Smart cards' }).click();
  await app.sees('HID Signo');
  await app.click('Make keys');
  await app.field('New passphrase').fill(WORDS);
  await app.field('The same again').fill(WORDS);
  await app.click('Make keys');
  await app.click('Change');
  await app.field('File number').fill('2');
  await app.click('Save');
  await app.sees('Number 2, standard');
  const backup = join(app.cli.folder, 'depot.sitecode-keys');
  writeFileSync(backup, await app.saved('Save a backup'));
  await page.locator('main input[type=file]').setInputFiles(backup);
  await app.field('Passphrase of the card keys').fill(WORDS);
  await app.click('Read');
  await app.sees('Read back on');
  await app.click('Show the read key');
  await app.field('Passphrase of the card keys').fill(WORDS);
  await app.click('Show it');
  await app.sees(/([\dA-F]{4} ){7}[\dA-F]{4}/);
  await app.click('Done');
  await app.click('Lock');
  await app.sees('Locked');
  expect((await new AxeBuilder({ page }).analyze()).violations.map(({ id }) => id)).toEqual([]);

  await app.go('/batches/new');
  await app.choose('Site', 'North Depot');
  await app.choose('Card technology', 'MIFARE DESFire');
  await app.sees('Some cannot');
  await app.click('Allocate 50 cards');
  await app.click('Unlock the keys');
  await app.field('Passphrase of the card keys').fill(WORDS);
  await app.click('Unlock');
  await app.click('One smart blank');
  await page.getByRole('checkbox', { name: 'Pull it away mid-write' }).click();
  await app.click(/^Program this card/);
  await app.sees('lay this one down again to finish it');
  await app.click(/half written$/);
  await app.click(/^Program this card/);
  await app.sees('is on the card and reads back correctly');

  await app.go('/verify');
  await app.sees('The card is genuine');
  await app.click('An imitation of 233:1');
  await app.sees('Not genuine');
});

test('an imitation is not given or counted, and a card that is lost half written makes way for another', async ({
  app,
  page,
}) => {
  const alarm = 'has the serial number of 233:1, but not its key';
  await app.start('--demo');
  await app.go('/verify');
  await app.click('233:1, a DESFire card');
  await expect(app.button('Give')).toBeVisible();
  await app.click('An imitation of 233:1');
  await app.sees(alarm);
  await expect(app.button('Give')).toBeHidden();

  await app.go('/stocktake');
  await app.choose('Site', 'Data Centre');
  await expect(page.getByRole('listitem').filter({ hasText: alarm })).toBeVisible();
  await app.click('233:1, a DESFire card');
  await app.sees('233:1 is counted');
  await app.click('An imitation of 233:1');

  await app.go('/people');
  await app.click('Give a card');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(alarm);
  await app.choose('Site', 'Data Centre');
  await app.click('Program one now');
  await app.click('One smart blank');
  await page.getByRole('checkbox', { name: 'Pull it away mid-write' }).click();
  await app.click(/^Program this card/);
  await app.click('Spoil 233:21');
  await app.click('Spoil');
  await app.sees('233:22');
  await app.click('One smart blank');
  await app.click(/^Program this card/);
  await expect(page.getByRole('group', { name: 'Card: chosen' })).toContainText('233:22');
});

test('a site learns how its doors cut a serial number, and two cards that differ elsewhere collide', async ({
  app,
  page,
}) => {
  await app.cli.json('site add HQ');
  await app.start();
  await app.go('/sites/1/smart-cards');
  await app.tab('Serial numbers');
  await app.field('One card’s serial number').fill('04 43 EB 61 E0 25 80');
  await app.field('What the access system shows for it').fill('67:1160');
  await app.click('Learn');
  await app.click('Use this');
  await app.sees('They read the first 3 bytes, counting the tag 88, reversed, as H10301');
  await app.field('Serial numbers').fill('0443EB61E02580\n04431122334480');
  await app.click('Enrol 2 cards');
  await app.sees('1 new conflict');
  await page.getByRole('button', { name: '67:1160' }).first().click();
  await app.sees('04 43 EB 61 E0 25 80');
});
