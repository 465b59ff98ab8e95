import { expect } from '@playwright/test';
import { Chip } from '#main/drivers/antenna';
import { test } from '../support/app.ts';
import { cardOf, emCard } from '../support/cards.ts';
import { deviceOnPty } from '../support/pty.ts';
import { hasPtys } from '../support/tools.ts';

test('an encoder is tested, and hands-free asks once about factory IDs and stops at a used card', async ({
  app,
  page,
}) => {
  test.skip(!hasPtys);
  const { port, antenna, unplug } = await deviceOnPty('proxmark3');
  await app.cli.json('site add HQ');
  await app.cli.json('code add --site HQ --facility 42');
  await app.start();
  await app.go('/settings');
  await app.click('Connect a device');
  await app.field('Port').fill(port);
  await app.click('Connect');
  antenna.lay(new Chip());
  await app.click('Test this encoder');
  await app.sees('It works.');
  await expect(page.getByRole('img', { name: /^The signal/ })).toHaveCount(2);
  expect(String(await app.saved('Save the report'))).toContain('Verdict: works');

  await app.go('/batches/new');
  await app.choose('Card technology', 'Indala 26 (unconfirmed)');
  await page.getByRole('checkbox', { name: 'Use this unconfirmed technology anyway' }).click();
  await app.click('Allocate 50 cards');

  const [first, second] = [new Chip(emCard(0x3c00d4e1f2n)), new Chip(emCard(0x3c00d4e1f3n))];
  antenna.lay(first);
  await app.click(/^Hands-free/);
  await app.click('Yes, write over them');
  await app.sees('Lift this card');
  antenna.lay(second);
  await app.sees(/a minute, .* left/);
  expect([first.signal, second.signal]).toEqual([cardOf('indala', 42n, 1n), cardOf('indala', 42n, 2n)]);

  const used = new Chip(cardOf('awid', 15n, 259n));
  antenna.lay(used);
  await app.sees('Hands-free has stopped. This card holds an access number (AWID)');
  expect(used.signal).toEqual(cardOf('awid', 15n, 259n));
  await app.click(/^Program this card/);
  await app.click('Overwrite it');
  await app.sees('42:3 is on the card');
  await unplug();
});
