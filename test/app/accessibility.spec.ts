import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import { SCREENS } from '#core/screens';
import { test } from '../support/app.ts';

const PATHS = [...SCREENS.map(({ path }) => path), '/batches/new', '/import'];

async function seriousFindings(page: Page, where: string) {
  await expect(page.getByRole('heading', { level: 1, includeHidden: true })).toBeAttached();
  await expect(page.getByLabel('Loading')).toHaveCount(0);
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map((animation) => animation.finished)));
  const { violations } = await new AxeBuilder({ page })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .map(({ id, nodes }) => `${where}: ${id} ${nodes[0]?.html.slice(0, 200)} ${nodes[0]?.any[0]?.message ?? ''}`);
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious on any screen or tab of the demo, ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await app.start('--demo');
    const findings: string[] = [];
    for (const path of [...PATHS, '/batches/11']) {
      await app.go(path);
      findings.push(...(await seriousFindings(page, path)));
      for (const tab of (await page.getByRole('tab').all()).slice(1)) {
        await tab.click();
        findings.push(...(await seriousFindings(page, `${path} ${await tab.innerText()}`)));
      }
    }
    await app.go('/verify');
    await app.click('118:7, reported lost');
    await app.sees('Do not use');
    findings.push(...(await seriousFindings(page, 'a verdict')));
    await app.click('Open card');
    await app.sees('Reported lost: ');
    expect([...findings, ...(await seriousFindings(page, 'a card'))]).toEqual([]);
  });
}

test('nor on an empty registry', async ({ app, page }) => {
  await app.start();
  const findings: string[] = [];
  for (const path of PATHS) {
    await app.go(path);
    findings.push(...(await seriousFindings(page, path)));
  }
  expect(findings).toEqual([]);
});
