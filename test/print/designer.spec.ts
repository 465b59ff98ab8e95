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
  await app.field('Name of the layout').fill('Guest badge');
  await app.click('Print batch');

  const pdf = inspectPdf(await app.saved('Save PDF'));
  expect([pdf.pages(), pdf.barcodes(3), pdf.text()]).toEqual([
    4,
    ['77,2', '901'],
    expect.stringContaining('Bitte zurückgeben'),
  ]);
  expect(await app.cli.json('print 1 --layout guest-badge --out again.pdf')).toMatchObject({ count: 2 });
});
