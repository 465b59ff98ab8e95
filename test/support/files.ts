import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isWindows, ROOT } from './tools.ts';

export const fixturePath = (name: string) => join(ROOT, 'test/fixtures', name);
export const fixtureFile = (name: string) => ({ name, bytes: readFileSync(fixturePath(name)) });
export const fixtureJson = <T>(name: string) => JSON.parse(readFileSync(fixturePath(name), 'utf8')) as T;
export const textFile = (text: string, name = 'cards.csv') => ({ name, bytes: Buffer.from(text) });

export function vectorRows(name: string): Record<string, string>[] {
  const [headings = [], ...rows] = readFileSync(fixturePath(`vectors/${name}`), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(headings.map((heading, index) => [heading, cells[index] ?? ''])));
}

export interface Exchange {
  what: string;
  dir: 'host' | 'device';
  hex: string;
  scbk?: string;
  rndA?: string;
}
export const transcript = (name: string) => fixtureJson<Exchange[]>(`transcripts/${name}.json`);

export function removeScratch(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch (error) {
    // Windows keeps a file that a process still has open.
    if (!isWindows) throw error;
  }
}

let scratchRoot: string | undefined;

/** The test runners set SITECODE_SCRATCH and remove it, because their workers are ended without an exit event. */
export function scratchFolder(): string {
  if (!scratchRoot) {
    const root = (scratchRoot = mkdtempSync(join(process.env.SITECODE_SCRATCH ?? tmpdir(), 'sitecode-test-')));
    process.once('exit', () => removeScratch(root));
  }
  return mkdtempSync(join(scratchRoot, 't'));
}
