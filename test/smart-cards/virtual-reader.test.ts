import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { installFromDebian } from '../../scripts/programs.ts';

vi.mock('node:child_process', () => ({ spawnSync: vi.fn() }));
vi.mock('node:fs', () => ({ existsSync: vi.fn() }));
vi.mock('../support/tools.ts', () => ({ ROOT: '.', which: () => 'found' }));
vi.spyOn(console, 'log').mockImplementation(() => undefined);

test.runIf(process.platform === 'linux').each([
  { diverts: true, isLeftOver: false, installed: 'socat vsmartcard-vpcd' },
  { diverts: false, isLeftOver: false, installed: 'socat' },
  { diverts: true, isLeftOver: true, installed: 'socat' },
])('the computer’s own pcscd never gets the virtual reader: %o', ({ diverts, isLeftOver, installed }) => {
  const lines: string[] = [];
  vi.mocked(existsSync).mockReturnValue(isLeftOver);
  vi.mocked(spawnSync).mockImplementation((_command, words = []) => {
    lines.push(words.join(' '));
    return { status: words.includes('dpkg-divert') && !diverts ? 2 : 0 } as ReturnType<typeof spawnSync>;
  });
  installFromDebian(['socat', 'vsmartcard-vpcd']);
  expect(lines.flatMap((line) => line.split('--no-install-recommends ').slice(1))).toEqual([installed]);
});
