import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, type Locator, type Page } from '@playwright/test';
import { PNG } from 'pngjs';
import { test, type App } from '../support/app.ts';
import { inspectPdf } from '../support/pdf.ts';
import { painted, plainPng } from '../support/pictures.ts';
import { canReadPdfs, chromiumOptions } from '../support/tools.ts';

test.use({
  launchOptions: chromiumOptions('--use-fake-device-for-media-stream', '--use-fake-ui-for-media-stream'),
});
test.skip(!canReadPdfs);

const [RED, BLUE] = [
  [200, 30, 30],
  [30, 30, 200],
];
const hueOf = (colour: number[]) =>
  ['red', 'green', 'blue'].find((_, index) =>
    colour.every((part, other) => other === index || part + 60 < (colour[index] ?? 0)),
  );

async function expectAccessible(page: Page) {
  await page.evaluate(() => Promise.allSettled(document.getAnimations().map(({ finished }) => finished)));
  const { violations } = await new AxeBuilder({ page }).include('[role=dialog]').analyze();
  expect(violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')).toEqual([]);
}

function hand(target: Locator, how: 'drop' | 'paste', bytes: Buffer) {
  return target.evaluate(
    (element, { how, bytes }) => {
      const data = new DataTransfer();
      data.items.add(new File([new Uint8Array(bytes)], 'photo.png'));
      element.dispatchEvent(
        how === 'drop'
          ? new DragEvent(how, { dataTransfer: data, bubbles: true })
          : new ClipboardEvent(how, { clipboardData: data, bubbles: true }),
      );
    },
    { how, bytes: [...bytes] },
  );
}

async function startWithCards(app: App, rows: string) {
  writeFileSync(join(app.cli.folder, 'cards.csv'), `Facility,Card,Holder,Employee id\n${rows}`);
  await app.cli.json('site add Lab');
  await app.cli.json('import cards.csv --site Lab --format H10301');
  await app.start();
}

test('a photo is taken with the camera, a card given, and the badge printed and verified', async ({ app, page }) => {
  await startWithCards(app, '77,901,,');
  await app.cli.json('person add Ada --department Research');
  await app.go('/people/1');
  await app.click('Add photo');
  await app.click('Use camera');
  await expect(app.button('Take photo')).toBeEnabled();
  const stream = await page
    .locator('video')
    .evaluateHandle((video: HTMLVideoElement) => video.srcObject as MediaStream);
  await expectAccessible(page);
  await app.click('Take photo');
  await app.click('Save photo');
  await expect(page.getByRole('img', { name: 'Photo of Ada' })).toBeVisible();
  expect(await stream.evaluate(({ active }) => active)).toBe(false);

  await app.click('Give a card');
  await app.click('Give');
  await app.sees('Ada has 77:901');
  await app.click('Print badge');
  await app.sees('Set the printer to CR80 card (85.6 × 54 mm), one-sided');
  await expectAccessible(page);
  const pdf = inspectPdf(await app.saved('Save PDF'));
  // Chromium's camera films a green field.
  expect([pdf.pages(), hueOf(pdf.colourAt(1, 6, 35)), pdf.barcodes(1), pdf.text()]).toEqual([
    1,
    'green',
    ['901'],
    expect.stringMatching(/Ada.*Research/s),
  ]);

  await app.go('/verify');
  await app.scan('77:901');
  const photo = page.getByRole('region', { name: 'Verdict' }).getByRole('img', { name: 'Photo of Ada' });
  expect((await photo.boundingBox())?.height).toBeGreaterThan(300);
  await app.scan('77:902');
  await expect(photo).toBeHidden();
});

test('photos are loaded from a folder, dropped, pasted and cropped, and a selection printed', async ({ app, page }) => {
  await startWithCards(app, '77,1,Ada Ash,E1\n77,2,Ben Birch,E2\n77,3,Cy Cedar,E3');
  const folder = join(app.cli.folder, 'photos');
  mkdirSync(folder);
  for (const [name, colour] of Object.entries({ E1: RED, 'Birch, Ben': BLUE, Nobody: RED }))
    writeFileSync(join(folder, `${name}.png`), plainPng(colour));
  await app.go('/people');
  await app.click('Import photos');
  await page.locator('input[webkitdirectory]').setInputFiles(folder);
  await expect(page.getByRole('region', { name: 'Matches' })).toContainText(
    /Ben Birch.*by name.*Ada Ash.*by employee id.*Fits nobody/,
  );
  await expectAccessible(page);
  await app.click('Store 2 photos');
  await app.sees('Stored 2 photos.');
  await app.click('Done');

  await app.go('/cards');
  await page.getByRole('checkbox').first().click();
  await app.click('Print');
  await app.sees('1 card has no photo: 3 (Cy Cedar)');
  await app.click('Add photo');
  await hand(page.getByText('Drop or paste a JPEG or PNG here'), 'drop', Buffer.from('not a picture'));
  await app.sees('The picture is damaged');
  const blueAtTheRight = PNG.sync.write(painted(300, 80, (x) => (x < 230 ? RED : BLUE)));
  await hand(app.button('Choose file'), 'paste', blueAtTheRight);
  await page.getByRole('application').hover({ position: { x: 400, y: 100 } });
  await page.mouse.down();
  await page.mouse.move(10, 300);
  await page.mouse.up();
  await app.click('Save photo');
  await expect(app.button('Save photo')).toBeHidden();
  await expect(page.getByText('has no photo')).toBeHidden();

  const pdf = inspectPdf(await app.saved('Save PDF'));
  expect(
    [1, 2, 3].map((number) => [/Ada|Ben|Cy/.exec(pdf.textOn(number))?.[0], hueOf(pdf.colourAt(number, 6, 20))]).sort(),
  ).toEqual([
    ['Ada', 'red'],
    ['Ben', 'blue'],
    ['Cy', 'blue'],
  ]);
});
