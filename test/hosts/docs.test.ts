import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BUILT_IN_FORMATS } from '#core/formats/catalogue';
import { Antenna, Chip } from '#main/drivers/antenna';
import { formatsPage } from '../../scripts/formats-page.ts';
import { Cli } from '../support/cli.ts';
import { deviceOnPty } from '../support/pty.ts';
import { hasPtys, ROOT } from '../support/tools.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');

test.runIf(hasPtys)('the commands that the docs show all work, in order', async () => {
  const commands = PAGES.flatMap((page) => read(page).match(/(?<=^sitecode ).*/gm) ?? []);
  expect(commands.length).toBeGreaterThan(15);
  const antenna = Object.assign(new Antenna(), { feedsBlanks: true });
  antenna.lay(new Chip());
  const { port, unplug } = await deviceOnPty('proxmark3', {}, antenna);
  onTestFinished(unplug);
  const cli = new Cli();
  for (const command of commands) {
    const { code, stderr } = await cli.run(command.replace('/dev/ttyACM0', port), '\n\n');
    expect(code, `${command}: ${stderr}`).toBe(0);
  }
  expect(antenna.writes).toBe(8);
});

test('the docs agree with the catalogue', async () => {
  expect(read('docs/formats.md')).toBe(await formatsPage());
  expect(read('README.md')).toContain(`of the ${BUILT_IN_FORMATS.length} built-in formats`);
});

test('every link leads somewhere', () => {
  const targets = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([^)#]+)/g)].map(([, path = '']) => join(ROOT, dirname(page), path)),
  );
  expect(targets.length).toBeGreaterThan(10);
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});
