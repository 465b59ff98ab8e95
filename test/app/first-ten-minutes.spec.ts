import { expect } from '@playwright/test';
import { test } from '../support/app.ts';
import { followFirstTenMinutes } from '../support/first-ten-minutes.ts';

test('the manual’s first page can be followed, and meets no keys, roles or smart cards', async ({ app, page }) => {
  await app.start();
  await followFirstTenMinutes(app, async (picture) => {
    const shown = await page.locator('body').innerText();
    expect(shown, picture).not.toMatch(/\b(keys?|roles?|operators?|smart cards?|DESFire)\b/i);
  });
  await app.sees('Order from a supplier');
});
