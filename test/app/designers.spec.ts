import { expect } from '@playwright/test';
import { inspectPdf } from '../support/pdf.ts';
import { png } from '../support/png.ts';
import { canReadPdfs } from '../support/tools.ts';
import { test } from '../support/app.ts';

test('a badge is designed, and a batch printed with it', async ({ app, page }) => {
  test.skip(!canReadPdfs);
  await app.cli.json('site add Lab');
  await app.cli.json('batch allocate --site Lab --facility 77 --count 2 --printed-start 900');
  await app.start();
  await app.go('/print');
  await expect(page.getByRole('group', { name: 'The design' })).toContainText('900');

  await app.click('Add QR');
  const box = await page.getByRole('button', { name: 'barcode {printed}' }).last().boundingBox();
  await page.mouse.move((box?.x ?? 0) + 20, (box?.y ?? 0) + 20);
  await page.mouse.down();
  await page.mouse.move((box?.x ?? 0) + 60, (box?.y ?? 0) + 130, { steps: 5 });
  await page.mouse.up();
  await expect(app.field('Top (mm)')).not.toHaveValue('2');
  await app.click('Undo');
  await expect(app.field('Top (mm)')).toHaveValue('2');
  await app.field('Top (mm)').fill('15');
  await app.button('barcode {printed}').press('Shift+ArrowRight');
  await expect(app.field('Left (mm)')).toHaveValue('4');
  await app.field('Content').fill('{pair}');
  await app.sees('enough to forge the card');

  await app.choose('Side', 'Back');
  await app.click('Add Text');
  await app.field('Content').fill('Bitte zurückgeben');
  await page
    .locator('input[accept*=png]')
    .setInputFiles({ name: 'logo.png', mimeType: 'image/png', buffer: png(8, 8) });
  await expect(page.locator('svg image')).toHaveAttribute('href', /^data:image\/png/);
  await page
    .locator('input[accept=".json"]')
    .setInputFiles({ name: 'broken.json', mimeType: 'application/json', buffer: Buffer.from('{"id":') });
  await app.sees('broken.json is not a layout');
  await app.field('Name of the layout').fill('Visitor badge');
  await app.click('Print batch');

  const pdf = inspectPdf(await app.saved('Save PDF'));
  expect([pdf.pages(), pdf.barcodes(3), pdf.text()]).toEqual([
    4,
    ['77,2', '901'],
    expect.stringContaining('Bitte zurückgeben'),
  ]);
  expect(await app.cli.json('print 1 --layout visitor-badge --out again.pdf')).toMatchObject({ count: 2 });
});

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
