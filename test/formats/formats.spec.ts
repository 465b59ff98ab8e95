import { expect } from '@playwright/test';
import { test } from '../support/app.ts';

test('numbers are explained and converted, and formats identified and drawn', async ({ app, page }) => {
  await app.start();
  await app.go('/formats?number=2764857');
  await app.field('Another that may be the same card').fill('14012358');
  await app.sees(/Both are H10301 42:12345.*bits inverted/);

  await app.tab('Convert');
  await app.sees('2006F764DD');
  await app.click(/^Flip bit 25, card number/);
  await app.sees('Bit 26 odd over 14–25 fails');

  await app.tab('Convert a list');
  await app.field('Numbers, one a line').fill('123,45678\n42:12345');
  await expect(app.field('Converted')).toHaveValue('8106606\n2764857');

  await app.tab('Identify a format');
  await page.getByLabel(/^A card a line/).fill('10111101110110010011011101, 45678');
  await app.sees('1 printed number matched');

  await app.tab('Custom formats');
  await app.click('Paste a datasheet pattern');
  await app.field('Pattern').fill('EFFFFCCCCCCCCCCCCCCO');
  await app.click('Use this pattern');
  await app.choose('Mark bits as', 'Facility code');
  await app.click(/^Mark bit 6, card number/);
  await app.field('Short id').fill('Tiny20');
  await app.click('Save format');
  await app.sees('Saved Tiny20');
  expect(await app.cli.json('encode --format tiny20 --facility 31 --card 1')).toMatchObject({
    binary: '11111100000000000010',
  });
});
