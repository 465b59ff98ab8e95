import { writeFileSync } from 'node:fs';
import { test } from '../support/app.ts';

test('a damaged registry offers its last good backup', async ({ app }) => {
  await app.cli.json('site add Depot');
  await app.cli.json('code add --site Depot --facility 57');
  writeFileSync(app.cli.registry, 'Something else was saved over this file.');
  await app.start();
  await app.sees('Restore the last good backup');
  await app.click('Restore');
  await app.click('Restore');
  await app.sees('nothing since the backup was carried forward');
  await app.go('/sites');
  await app.sees('Depot');
});
