import { expect } from '@playwright/test';
import { SCREENS } from '#core/screens';
import { test } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';

const PATHS = [...SCREENS.map(({ path }) => path), '/batches/new', '/import', '/todo', '/stocktake', '/people/import'];

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious on any screen or tab of the demo, ${colorScheme}`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await app.start('--demo');
    const findings: string[] = [];
    for (const path of [...PATHS, '/batches/11', '/people/7']) {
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
