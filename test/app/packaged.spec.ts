import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { present } from '#core/collections';
import type { Bridge } from '#core/contract/bridge';
import { Cli } from '../support/cli.ts';
import { assertOwnContents } from '../support/packing.ts';

const program = process.env.SITECODE_PACKAGED_APP;

test('the packaged app opens a registry file, works from its archive, and shows its manual', async () => {
  test.skip(!program, 'SITECODE_PACKAGED_APP names no packaged app.');
  const path = resolve(program ?? '');
  const resources = join(dirname(path), process.platform === 'darwin' ? '../Resources' : 'resources');
  assertOwnContents(resources, process.platform, process.arch);
  const cli = new Cli();
  await cli.json('site add Depot');

  // Its fuses shut out Node's inspector, which Playwright's own launcher needs.
  const app = spawn(path, ['--remote-debugging-port=0', cli.registry], {
    env: { ...process.env, SITECODE_HOME: cli.folder },
  });
  const ended = once(app, 'exit');
  try {
    let said = '';
    app.stderr.on('data', (bytes: Buffer) => (said += bytes.toString()));
    await expect.poll(() => said, { timeout: 60_000 }).toMatch(/ws:\/\/\S+\s/);
    const browser = await chromium.connectOverCDP(/ws:\/\/\S+/.exec(said)?.[0] ?? '');
    const pageAt = async (address: RegExp) => {
      const find = () =>
        browser
          .contexts()
          .flatMap((context) => context.pages())
          .find((page) => address.test(page.url()));
      await expect.poll(find).toBeDefined();
      return present(find());
    };

    const page = await pageAt(/^sitecode:\/\/app\//);
    await page.getByRole('link', { name: 'Sites', exact: true }).click();
    await expect(page.getByText('Depot').first()).toBeVisible();
    const request = (name: string, input: object) =>
      page.evaluate((sent) => (window as unknown as { sitecode: Bridge }).sitecode.request(sent), {
        name,
        input,
        ticket: name,
      });
    expect(await request('sites.save', { name: 'Annex' })).toHaveProperty('value');
    expect(await request('devices.ports', {})).toHaveProperty('value');
    expect(await cli.json('site list')).toHaveLength(2);
    expect(readFileSync(join(cli.folder, 'sitecode.log'), 'utf8')).not.toContain('job thread');

    await page.getByRole('link', { name: 'Manual' }).click();
    await expect((await pageAt(/manual/)).getByRole('navigation', { name: 'Contents' })).toBeVisible();
  } finally {
    app.kill();
    await ended;
  }
});
