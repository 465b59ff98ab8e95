import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { test, type App } from '../support/app.ts';
import { seriousFindings } from '../support/axe.ts';
import { Keys } from '../support/keys.ts';

const passesAxe = async ({ page }: App, where: string) => expect(await seriousFindings(page, where)).toEqual([]);

async function prepare({ cli }: App, files: Record<string, string>, ...commands: string[]) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cli.folder, name), text);
  for (const command of commands) await cli.json(command);
}

async function cardsOf({ cli }: App) {
  const cards = await cli.json<Record<string, string | null>[]>('cards');
  return cards.map(({ facility, card, state, holder }) => `${facility}:${card} ${state} ${holder ?? ''}`.trim());
}

test('by keyboard alone: a starter, a loan, a loss, a find, a leaver and a stolen box', async ({ app, page }) => {
  await prepare(app, {}, 'site add HQ', 'card register 1-8 --site HQ --facility 42');
  await app.start();
  await app.sees('Nothing to enrol');
  const keys = new Keys(page);

  await keys.start('give');
  await keys.enter('Person', 'Ada Moss');
  await app.sees('A new person');
  await passesAxe(app, 'give');
  await keys.enter('Employee id', 'E7');
  await app.sees('Ada Moss has 42:1');
  await passesAxe(app, 'given');
  await keys.confirm('Done');

  await keys.start('lend');
  await keys.enter('Person', 'e7');
  await keys.enter('Card', '42:5');
  await passesAxe(app, 'lend');
  await keys.confirm('Lend');
  await app.sees('Ada Moss has 42:5 until');
  await keys.start('take back');
  await keys.enter('Card', '42:4');
  await app.sees('42:4 of HQ is ready.');
  await keys.enter('Card', '42:5');
  await app.sees('42:5 is back from Ada Moss');

  await keys.start('lost');
  await keys.enter('Lost card', 'moss');
  await app.sees('Next spare');
  await passesAxe(app, 'lost');
  await keys.enter('New card');
  await app.sees('Ada Moss now has 42:2');

  await keys.start('found');
  await keys.enter('Card', '42:1');
  await passesAxe(app, 'found');
  await keys.enter('Reason', 'In her coat');
  await app.sees('42:1 is back in stock');

  await keys.start('Ada');
  await app.sees('In her coat');
  await keys.push('Has left');
  await app.sees('Revoked, and to collect');
  await passesAxe(app, 'has left');
  await keys.push('End their cards');
  await app.sees('Ada Moss has left');

  await keys.start('Cards');
  await keys.tabTo(app.field('Select 42:6'));
  await keys.press('Shift+ArrowDown');
  await keys.press('Shift+ArrowDown');
  await app.sees('3 of 8 selected');
  await keys.tabTo(app.button('Mark lost'), 'Shift+Tab');
  await keys.press('Enter');
  await app.sees('Mark 3 cards lost?');
  await passesAxe(app, 'stolen box');
  await keys.enter('Note', 'Taken from reception');
  await app.sees('3 cards are lost.');

  await keys.start('to do');
  await keys.push('Done: remove 42:2 at HQ');
  await app.sees('Remove 5');
  expect(await cardsOf(app)).toEqual([
    '42:1 ready',
    '42:2 revoked Ada Moss',
    '42:3 ready',
    '42:4 ready',
    '42:5 ready',
    '42:6 lost',
    '42:7 lost',
    '42:8 lost',
  ]);
});

test('by keyboard alone: an overlap is planned and settled', async ({ app, page }) => {
  const files = {
    'hq.csv': 'Facility,Card,Name\n42,1,Ada\n42,2,Bo\n42,3,\n42,4,',
    'depot.csv': 'Facility,Card,Name\n42,1,Cy\n42,2,\n42,3,\n42,4,',
  };
  await prepare(
    app,
    files,
    'site add HQ',
    'site add Depot',
    'import hq.csv --site HQ --format H10301',
    'import depot.csv --site Depot --format H10301',
  );
  await app.start();
  await app.sees('1 open conflict');
  const keys = new Keys(page);
  await keys.start('Conflicts');
  await keys.push('Make a plan');
  await expect(page.getByRole('radio', { name: /^HQ.*least work/ })).toBeChecked();
  await passesAxe(app, 'making a plan');
  await keys.push('Start the plan');
  await app.sees('0 of 1 person swapped');
  await passesAxe(app, 'a plan');

  await keys.push('Open batch 3', 'link');
  await keys.tabTo(page.getByRole('tab', { name: 'Program' }));
  for (const tab of ['Order', 'Print', 'Check']) {
    await keys.press('ArrowRight');
    await expect(page.getByRole('tab', { name: tab })).toBeFocused();
  }
  await keys.press('Enter');
  await keys.push('Check it anyway');
  await app.sees('0 of 1 seen');
  await keys.tabTo(app.field('Card'));
  await keys.enter('Card', '42:5');
  await app.sees('1 of 1 seen');

  await keys.start('Conflicts');
  await keys.push('All are destroyed');
  await keys.push('Record as destroyed');
  await app.sees('3 of 3 spares destroyed');
  await keys.push('Scan old cards');
  await keys.enter('Old card', '42:1');
  await app.sees('Destroy it, and give Cy 42:5');
  await passesAxe(app, 'a swap');
  // A second scan is no answer.
  await page.keyboard.type('42:2\n');
  expect(await cardsOf(app)).toContain('42:1 issued Cy');
  await keys.confirm('Swap');
  await app.sees('Cy now has 42:5');
  expect(await cardsOf(app)).toEqual(expect.arrayContaining(['42:1 issued Ada', '42:1 revoked Cy', '42:5 issued Cy']));
  expect((await app.cli.run('conflicts')).code).toBe(0);
});

test('a card is programmed on the spot, and a scan starts the next task', async ({ app, page }) => {
  await app.start('--demo');
  await app.go('/verify');
  await app.click('118:7, reported lost');
  await app.click('Found');
  await page.getByRole('radio', { name: /destroyed/ }).click();
  await app.click('Record as destroyed');
  await app.sees('This card is recorded as destroyed');

  await app.go('/people/1');
  await app.click('Give a card');
  await app.click('Program one now');
  await app.click('One blank');
  await passesAxe(app, 'programming one');
  await app.click(/Program this card/);
  await expect(page.getByRole('group', { name: 'Card: chosen' })).toContainText('118:271');
  await app.click('Give');
  await app.sees('Ada Ashgrove has 118:271');
  await app.click('Print badge');
  await app.sees('It prints as you see it here.');
});

test('a staff list asks about a namesake and shows who has gone, and a stocktake finds a missing spare', async ({
  app,
  page,
}) => {
  await prepare(
    app,
    { 'cards.csv': 'Facility,Card,Name\n42,1,Ada Moss\n42,2,Bo Lind\n42,3,\n42,4,' },
    'site add HQ',
    'import cards.csv --site HQ --format H10301',
  );
  await app.start();
  await app.go('/people/import');
  await page.locator('input[type=file]').setInputFiles({
    name: 'staff.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('Name,Employee ID\nAda Moss,E1\nCy Holt,E2'),
  });
  await expect(app.button('Import')).toBeDisabled();
  await passesAxe(app, 'a staff list');
  await app.choose('Row 2 is', /^Ada Moss/);
  await app.click('Import');
  await app.sees('Added 1 person, and updated 1.');
  await app.click('Bo Lind has left');
  await app.sees('Revoked, and to collect');
  await app.click('End their cards');
  await app.sees('Everybody who holds a card is on this list.');

  await app.go('/stocktake');
  await app.choose('Batch', /^Batch 1/);
  for (const card of ['42:3', '42:1']) await app.scan(card);
  await app.sees('1 of 2 spares seen');
  await app.sees('Issued to Ada Moss');
  await passesAxe(app, 'a stocktake');
  await app.click('Mark them lost');
  await app.click('Mark 1 card lost');
  await app.sees('None is missing.');
});

test('a stocktake keeps count of what it marks lost, and erasing tells namesakes apart', async ({ app, page }) => {
  await prepare(
    app,
    {},
    'site add HQ',
    'card register 1-4 --site HQ --facility 42',
    'person add Ada',
    'person add Ada --department Stores',
    'issue --site HQ --person 2',
  );
  await app.start();
  await app.go('/stocktake');
  await app.scan('42:2');
  await app.click('Mark them lost');
  await app.click('Mark 2 cards lost');
  await app.sees('None is missing');
  await app.click('Record the result');
  await app.sees('The stocktake is in the history');
  await app.go('/settings');
  await app.tab('Audit log');
  await app.sees('1 of 3 spares seen, 2 marked lost');

  await app.tab('Erase a name');
  await app.field('Name or employee id').fill('Ada');
  await page.getByRole('listitem').filter({ hasText: 'Person 2 · Stores' }).getByRole('button').click();
  await app.sees(/^Person 2 · Stores\..*still hold 1 card/);
  await app.click('Erase person');
  await app.sees('The person is erased');
  expect(await app.cli.json('person list')).toMatchObject([{ name: 'Ada', department: null }]);
});
