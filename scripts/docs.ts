// Rewrites what the manual takes from the product: the formats page, and screenshots of the demo.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { Cli } from '../test/support/cli.ts';
import { CHROMIUM_OPTIONS, ROOT } from '../test/support/tools.ts';
import { formatsPage } from './formats-page.ts';

writeFileSync(join(ROOT, 'docs/formats.md'), await formatsPage());

const demo = new Cli().stream('serve --demo');
const { address } = await demo.next();
const browser = await chromium.launch(CHROMIUM_OPTIONS);
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });

async function shoot(name: string, path: string, button?: string): Promise<void> {
  await page.goto(`${String(address)}#${path}`);
  if (button) await page.getByRole('button', { name: button }).click();
  await page.waitForTimeout(900);
  await page.screenshot({ path: join(ROOT, `docs/images/${name}.png`) });
}

try {
  await shoot('overview', '/');
  await shoot('program', '/batches/11', 'A stack of blanks');
  await shoot('verify', '/verify', '118:3');
  await shoot('person', '/people/7');
  await shoot('conflicts', '/conflicts');
  await shoot('designer', '/print?batch=9', 'Holder');
} finally {
  await browser.close();
  await demo.stop();
}
