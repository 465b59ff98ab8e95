// Rewrites what the manual takes from the product: the formats page, and the pictures.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { App } from '../test/support/app.ts';
import { followFirstTenMinutes } from '../test/support/first-ten-minutes.ts';
import { chromiumOptions, ROOT } from '../test/support/tools.ts';
import { formatsPage } from './formats-page.ts';

const SETTLING_MS = 900;

writeFileSync(join(ROOT, 'docs/formats.md'), await formatsPage());

const browser = await chromium.launch(chromiumOptions('--font-render-hinting=none'));

async function shoot({ page }: App, name: string): Promise<void> {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(SETTLING_MS);
  await page.screenshot({ path: join(ROOT, `docs/images/${name}.png`) });
}

async function withApp(flags: string, width: number, height: number, work: (app: App) => Promise<void>): Promise<void> {
  const app = new App(await browser.newPage({ viewport: { width, height } }));
  await app.start(flags);
  try {
    await work(app);
  } finally {
    await app.page.close();
    await app.stop();
  }
}

const OF_THE_DEMO: [name: string, path: string, button?: string][] = [
  ['overview', '/'],
  ['program', '/batches/11', 'A stack of blanks'],
  ['verify', '/verify', '118:3'],
  ['person', '/people/7'],
  ['conflicts', '/conflicts'],
  ['designer', '/print?batch=9', 'Holder'],
];

try {
  await withApp('', 1120, 640, (app) => followFirstTenMinutes(app, (name) => shoot(app, `first-${name}`)));
  await withApp('--demo', 1280, 720, async (app) => {
    for (const [name, path, button] of OF_THE_DEMO) {
      await app.go(path);
      if (button) await app.page.getByRole('button', { name: button }).click();
      await shoot(app, name);
    }
  });
} finally {
  await browser.close();
}
