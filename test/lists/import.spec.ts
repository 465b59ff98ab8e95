import { expect } from '@playwright/test';
import { fixtureFile } from '../support/files.ts';
import { test } from '../support/app.ts';

test('from dropped files to a settled conflict', async ({ app, page }) => {
  async function drop(name: string) {
    const bytes = [...fixtureFile(`imports/${name}`).bytes];
    const dataTransfer = await page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(file.bytes)], file.name));
        return transfer;
      },
      { name, bytes },
    );
    await page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });
  }

  await app.start();
  await app.field('Site name').fill('Office');
  await app.click('Import the cards I already have');
  await drop('ict-protege-wx.csv');
  await app.sees('PINs are never read');
  await app.click('Standard 26-bit (H10301)');
  await app.click('Import to Office');
  await app.sees('Imported 20 cards to Office');

  await app.click('New site');
  await app.field('Site name').fill('Lab');
  await app.click('Add site');
  await drop('rhombus-users.csv');
  await app.sees('It would reveal 1 conflict');
  expect((await app.saved('Save with reasons')).toString()).toContain('19,R:ABD20417,');
  await app.click('Import to Lab');
  await page.getByRole('link', { name: 'Settle the conflicts' }).click();

  await app.sees('H10301 123:4501: this number is on 2 cards, at Office and Lab');
  await page
    .getByRole('row', { name: /Quinn Müller/ })
    .getByRole('button', { name: 'Mark destroyed' })
    .click();
  await app.click('Record as destroyed');
  await expect(app.button('Replace')).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('button', { name: /^Duplicate/ })).toBeHidden();
  expect((await app.cli.run('conflicts')).code).toBe(0);
});

test('a doubtful column, an unknown status and a new holder are asked about before the import', async ({
  app,
  page,
}) => {
  const choose = (text: string) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'cards.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
  const answer = (question: string, name: string) =>
    page.getByRole('group', { name: question }).getByRole('button', { name, exact: true }).click();

  await app.cli.run('site add Office');
  await app.cli.run('code add --site Office --facility 42');
  await app.start();
  await app.go('/import');
  await choose('Name,Card,Windscreen,Status\nAda Quill,1001,2001,Active\nBen Orr,1002,,Nicked');
  await app.sees('2 questions about this file');
  await expect(app.button('Import to Office')).toBeDisabled();
  await answer('Column Windscreen', 'Card number');
  await app.sees('42:1001, 42:2001');
  await expect(app.button('Import to Office')).toBeDisabled();
  await answer('Status Nicked', 'Lost');
  await app.click('Import to Office');
  await app.sees('Imported 3 cards to Office');

  await choose('Name,Card,Windscreen,Status\nAda Quill,1001,,Active\nCy Vane,1003,,Nicked\nDi Moss,,2001,Active');
  await app.sees('42:1003 lost');
  await expect(app.button('Import to Office')).toBeDisabled();
  await answer('Card 42:2001', 'Handed on');
  await app.click('Import to Office');
  await app.sees('Imported 1 card to Office');
  const cards = await app.cli.json<Record<string, string>[]>('cards');
  expect(cards.map(({ card, state, holder }) => `${card} ${state} ${holder}`)).toEqual([
    '1001 issued Ada Quill',
    '1002 lost Ben Orr',
    '1003 lost Cy Vane',
    '2001 issued Di Moss',
  ]);
});
