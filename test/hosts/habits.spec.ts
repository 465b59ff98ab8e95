import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { test } from '../support/app.ts';

test('Ctrl+P prints what is in view, and the manual opens beside the app', async ({ app, page, context }) => {
  await app.cli.json('site add HQ');
  await app.cli.json('batch allocate --site HQ --facility 42 --count 3');
  await app.start();
  await expect(page.getByRole('heading', { name: 'Overview' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+P');
  await expect(app.button('Print batch')).toBeVisible();

  await app.go('/batches/1');
  await expect(page.getByRole('tab', { name: 'Program', selected: true })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+P');
  await expect(app.button('Print')).toBeEnabled();
  const viewer = context.waitForEvent('page');
  await page.keyboard.press('ControlOrMeta+P');
  await viewer;

  const opening = context.waitForEvent('page');
  await page.getByRole('link', { name: 'Manual' }).click();
  const manual = await opening;
  await expect(manual.getByRole('heading', { level: 1 })).toHaveCount(1);
  await manual.getByRole('link', { name: 'Installing', exact: true }).first().click();
  await manual.getByRole('link', { name: 'Silent install' }).first().click();
  await expect(manual.getByRole('heading', { level: 1 })).toHaveText('Installing');
  await expect(manual.getByRole('heading', { name: 'Silent install' })).toBeInViewport();
  expect(
    await manual.evaluate(() => ({
      deadLinks: [...document.links]
        .map(({ hash }) => decodeURIComponent(hash.slice(1)))
        .filter((id) => !document.getElementById(id)),
      missingPictures: [...document.images].filter(({ naturalWidth }) => naturalWidth === 0).map(({ src }) => src),
    })),
  ).toEqual({ deadLinks: [], missingPictures: [] });
  expect((await new AxeBuilder({ page: manual }).analyze()).violations).toEqual([]);
});
