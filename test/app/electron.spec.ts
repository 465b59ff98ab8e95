import { _electron, expect, test } from '@playwright/test';
import { scratchFolder } from '../support/files.ts';
import { electronTrouble, ROOT } from '../support/tools.ts';

test('the real Electron programs, prints and verifies a demo card', async () => {
  test.skip(electronTrouble() !== undefined, electronTrouble());
  const electron = await _electron.launch({
    args: [ROOT, '--demo'],
    env: { ...process.env, SITECODE_HOME: scratchFolder() },
  });
  const page = await electron.firstWindow();
  const click = (name: string) => page.getByRole('button', { name, exact: true }).click();

  await page.getByRole('link', { name: /New starters/ }).click();
  expect(await page.evaluate(() => [location.origin, typeof require, typeof process])).toEqual([
    'sitecode://app',
    'undefined',
    'undefined',
  ]);
  await click('One blank');
  await page.keyboard.press('Space');
  await expect(page.getByText('118:41 is on the card')).toBeVisible();

  await page.getByRole('tab', { name: 'Print' }).click();
  await click('Print');
  // The viewer's own frame shows that the window is not just blank.
  await expect
    .poll(() =>
      electron.evaluate(({ BrowserWindow }) =>
        BrowserWindow.getAllWindows().flatMap((window) =>
          window.webContents.mainFrame.framesInSubtree.map(({ url }) => url),
        ),
      ),
    )
    .toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^sitecode:\/\/pdf\//),
        expect.stringMatching(/^chrome-extension:/),
      ]),
    );

  await page.getByRole('link', { name: 'Verify' }).click();
  await expect(page.getByRole('region', { name: 'Verdict' })).toContainText(/OK\s*118:41/);
  await electron.close();
});
