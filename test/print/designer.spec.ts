import { expect } from '@playwright/test';
import type { PrintLayout } from '#core/print/layout';
import { inspectPdf } from '../support/pdf.ts';
import { png } from '../support/png.ts';
import { canReadPdfs } from '../support/tools.ts';
import { test } from '../support/app.ts';

test('a badge is designed, and a batch printed with it', async ({ app, page }) => {
  test.skip(!canReadPdfs);
  await app.cli.json('site add Lab');
  await app.cli.json('batch allocate --site Lab --facility 77 --count 2 --printed-start 900');
  await app.start();
  await app.go('/print?layout=cr80');
  await expect(page.getByRole('group', { name: 'The design' })).toContainText('900');

  await app.click('Add QR');
  const top = await app.field('Top (mm)').inputValue();
  await page.locator('[data-name^=QR]').hover();
  await page.mouse.down();
  await page.mouse.move(700, 480, { steps: 5 });
  await page.mouse.up();
  await expect(app.field('Top (mm)')).not.toHaveValue(top);
  await app.click('Undo');
  await expect(app.field('Top (mm)')).toHaveValue(top);
  for (const [label, mm] of Object.entries({ Left: '2', Top: '15', Width: '16', Height: '16' }))
    await app.field(`${label} (mm)`).fill(mm);
  await app.button('QR: Printed number').press('Shift+ArrowRight');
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

test('elements are copied, lined up and restacked, and unsaved work outlives the app', async ({ app, page }) => {
  const layers = page.getByRole('list', { name: 'Layers, front first' }).getByRole('button');
  const exported = async () => JSON.parse(String(await app.saved('Export'))) as PrintLayout;
  await app.start();
  await app.go('/print');
  await app.click('Gallery');
  await app.click('Avery 5371');
  await app.choose('Side', 'Back');
  await app.click('Add Box');
  await app.click('Add Photo');
  await app.choose('Shape', 'Round');
  await app.field('Rotation (°)').fill('180');
  await app.click('Box');
  await page.keyboard.press('ControlOrMeta+c');
  await page.keyboard.press('ControlOrMeta+v');
  await expect(layers).toHaveText(['Box', 'Photo', 'Box']);
  await app.field('Left (mm)').fill('61');
  await app.click('Send backward');
  await expect(layers).toHaveText(['Photo', 'Box', 'Box']);
  await page.keyboard.press('ControlOrMeta+a');
  await app.click('Align bottoms');
  await app.click('Distribute across');

  const design = page.getByRole('group', { name: 'The design' });
  const fitted = (await design.boundingBox())?.width ?? 0;
  await app.click('Zoom in');
  await expect.poll(async () => (await design.boundingBox())?.width).toBeGreaterThan(1.4 * fitted);

  const made = await exported();
  expect(made.back).toMatchObject([
    { kind: 'box', x: 2, y: 18.5 },
    { kind: 'box', x: 61, y: 18.5 },
    { kind: 'photo', x: 33, y: 5.5, height: 21, shape: 'round', rotation: 180 },
  ]);
  await app.go('/sites');
  await app.sees('Add site');
  await page.goto('about:blank');
  await app.stop();
  await app.start();
  await app.go('/print');
  await app.sees('Draft, kept on this computer');
  expect(await exported()).toEqual(made);
});
