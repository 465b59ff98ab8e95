import { expect } from '@playwright/test';
import { span } from '#core/formats/format';
import { Chip } from '#main/drivers/antenna';
import { inspectPdf } from '../support/pdf.ts';
import { deviceOnPty } from '../support/pty.ts';
import { canReadPdfs, hasPtys } from '../support/tools.ts';
import { test } from '../support/app.ts';

test('from an empty registry: allocate 50, program, print and verify them', async ({ app, page }) => {
  test.skip(!hasPtys || !canReadPdfs);
  const { port, antenna, unplug } = await deviceOnPty('proxmark3');
  await app.start();
  await app.field('Site name').fill('Head Office');
  await page.keyboard.press('Enter');
  await app.sees('No site or known neighbour uses it.');
  await app.field('Facility code').fill('42');
  await app.sees('42:1–50');
  await app.click('Allocate 50 cards');

  await app.click('Connect a device');
  await app.field('Port').fill(port);
  await app.click('Connect');
  await expect(app.button(/Program this card/)).toBeFocused();

  const chips = span(1, 50).map(() => new Chip());
  await page.keyboard.press('Space');
  await app.sees('There is no card on the encoder');
  antenna.lay(chips[0] ?? null);
  antenna.pullAfterWrites = 2;
  await page.keyboard.press('Space');
  await app.sees('This number is unconfirmed');
  for (const [index, chip] of chips.entries()) {
    antenna.lay(chip);
    if (index < 3) await page.keyboard.press(['r', 'Space', 'h'][index] ?? '');
    await page.getByText(`42:${index + 1} is on the card and reads back correctly.`).waitFor();
  }
  await app.click('Print the labels');
  await expect(page.getByRole('img', { name: 'The first page' })).toContainText('Head Office');
  const pdf = inspectPdf(await app.saved('Save PDF'));
  expect([...pdf.barcodes(1), ...pdf.barcodes(2)].map(Number).sort((a, b) => a - b)).toEqual(span(1, 50));

  antenna.lay(null);
  await app.click('Next: check the cards');
  await app.sees('0 of 50 seen');
  for (const [index, chip] of chips.entries()) {
    antenna.lay(chip);
    await page.getByText(`${index + 1} of 50 seen`).waitFor();
  }
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText(/OK\s*42:50/);
  await app.click('Finish the check');
  await app.sees('Finished. Every card was seen.');
  await unplug();
});

test('an order is received on a sample and handed out, and a lost card is replaced', async ({ app, page }) => {
  await app.cli.json('site add Depot');
  await app.cli.json('batch allocate --site Depot --facility 57 --count 10');
  await app.start();
  await app.go('/batches/1?step=order');
  await app.field('Supplier').fill('Example Supply');
  await app.click('Record the order');
  await app.click('Scan the box');
  await app.sees('0 of 10 seen');
  await app.scan('9001');
  await app.click('Start again');
  await expect(app.button('Start again')).toBeHidden();
  await app.scan('57:1');
  await app.click('Receive on this sample');
  await app.click('Receive the box');
  await app.sees('Received on a sample.');
  await page.reload();
  await app.tab('Check');
  await app.sees('1 of 10 seen');
  await app.sees('scans no longer count');

  await app.tab('Hand out');
  await app.field('Names, one a line').fill('Ada <b>Birchall</b>\nBram Elmsley');
  await app.click('Scan a card for each name');
  await app.scan('57:9');
  await app.sees('Ada <b>Birchall</b> has 57:9.');
  await app.click('Stop');
  await app.click('Issue 1 card in order');
  await app.sees('Issued 1 card.');
  await app.click('Reorder');
  await app.sees('57:11–20');

  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('dialog').getByRole('textbox').fill('birchall');
  await page.keyboard.press('Enter');
  await app.click('Lost');
  await app.field('New card').press('Enter');
  await app.sees('now has 57:2');
  expect(await app.cli.json('cards')).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ card: '1', holder: 'Bram Elmsley' }),
      expect.objectContaining({ card: '9', state: 'lost' }),
    ]),
  );
});

test('a number typed for a batch that was never made does not make a card ready', async ({ app }) => {
  await app.cli.json('site add HQ');
  await app.cli.json('batch allocate --site HQ --facility 42 --count 2');
  await app.start();
  await app.go('/batches/1?step=check');
  await app.scan('42:1');
  await app.sees('42:1');
  expect(await app.cli.json('cards')).toMatchObject([{ state: 'allocated' }, { state: 'allocated' }]);
  await app.click('Check it anyway');
  await app.sees('0 of 2 seen');
});

test('a keyboard-style reader is heard on a Belgian layout, and a label is checked against its card', async ({
  app,
  page,
}) => {
  await app.cli.json('site add HQ');
  await app.cli.json('card register 37171 --site HQ --facility 20');
  await app.start();
  await app.go('/settings');
  await app.field('Facility code').fill('20');
  await app.field('Card number').fill('37171');
  await app.field('Scan with a keyboard-style reader').fill(`ààà&"'è!ç&`);
  await page.keyboard.press('Enter');
  await app.sees('It sends “Decimal, no parity”');

  await app.go('/verify');
  await page.getByRole('checkbox', { name: /scan the barcode/ }).click();
  await page.evaluate(() => {
    const press = (key: string, code: string) =>
      document.body.dispatchEvent(new KeyboardEvent('keydown', { key, code, bubbles: true }));
    [...`ààà&"'è!ç&`].forEach((key, index) => press(key, `Digit${'0001347891'[index]}`));
    press('Enter', 'Enter');
  });
  await app.sees('Now scan its label.');
  await app.field('Its label').fill('37172');
  await page.keyboard.press('Enter');
  await app.sees('Wrong label');

  await page.goto('about:blank');
  await app.stop();
  await app.start();
  await app.go('/verify');
  await expect(app.field('Typed as')).toHaveText('Decimal, no parity');
  await app.scan('1347891');
  await app.click('Open card');
  await expect(page.getByRole('dialog')).toBeVisible();
  await page.getByRole('dialog').evaluate((drawer) => {
    for (const key of [...'1347892', 'Enter'])
      drawer.dispatchEvent(new KeyboardEvent('keydown', { key, code: `Digit${key}`, bubbles: true }));
  });
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText('Never allocated');
});
