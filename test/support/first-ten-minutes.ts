import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { App } from './app.ts';
import { ROOT } from './tools.ts';

function sampleList(): string {
  const page = readFileSync(join(ROOT, 'docs/first-ten-minutes.md'), 'utf8');
  return /```text\s+([^`]+)/.exec(page)?.[1]?.replace(/^ +/gm, '') ?? '';
}

/** Does what docs/first-ten-minutes.md says, and stops wherever that page has a picture. */
export async function followFirstTenMinutes(app: App, atPicture?: (name: string) => Promise<void>): Promise<void> {
  const { page } = app;
  const follow = (name: string) => page.getByRole('link', { name, exact: true }).first().click();

  await app.field('Site name').fill('Head Office');
  await atPicture?.('welcome');
  await app.click('Import the cards I already have');

  await app.sees('Drop files here, or paste rows');
  await page.context().grantPermissions(['clipboard-write']);
  await page.evaluate((rows) => navigator.clipboard.writeText(rows), sampleList());
  await page.keyboard.press('ControlOrMeta+V');
  await app.click('Standard 26-bit (H10301)');
  await app.sees('42:1001');
  await atPicture?.('import');
  await app.click('Import to Head Office');

  await follow('Settle the conflicts');
  await app.sees('42:1002: this number is on 2 cards');
  await atPicture?.('duplicate');

  await follow('Overview');
  await app.click('Give a card');
  await app.field('Person').fill('Elif Demir');
  await app.sees('as a new person');
  await page.keyboard.press('Enter');
  await app.sees('Employee id');
  await app.sees('Next spare');
  await atPicture?.('give');
  await app.click('Give');
  await app.sees('Elif Demir has 42:1004');
  await app.click('Done');

  await follow('Verify');
  await app.scan('42:1004');
  await app.sees('Issued to Elif Demir');
  await atPicture?.('verify');
  await app.scan('42:1002');
  await app.sees('Duplicate');

  await follow('Overview');
  await follow('New batch');
  await app.sees('42:1006–1055');
  await atPicture?.('batch');
  await app.click('Allocate 50 cards');
  await app.tab('Order');
}
