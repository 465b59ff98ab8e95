import { existsSync, mkdtempSync, readFileSync, rmSync, statfsSync } from 'node:fs';
import { freemem, tmpdir } from 'node:os';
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

const [MEMORY_DISK, ROOM_NEEDED] = ['/dev/shm', 4 * 2 ** 30];

/** Thousands of registries are each flushed to disk, which costs nothing in memory. The packed app must run there too. */
export function quickestPlace(): string {
  if (process.platform !== 'linux' || !existsSync(MEMORY_DISK)) return tmpdir();
  const { bavail, bsize } = statfsSync(MEMORY_DISK);
  const runsPrograms = !/ \/dev\/shm .*noexec/.test(readFileSync('/proc/mounts', 'utf8'));
  return runsPrograms && Math.min(bavail * bsize, freemem()) >= ROOM_NEEDED ? MEMORY_DISK : tmpdir();
}

let scratchRoot: string | undefined;

/** The test runners set SITECODE_SCRATCH and remove it, because their workers are ended without an exit event. */
export function scratchFolder(): string {
  if (!scratchRoot) {
    const root = (scratchRoot = mkdtempSync(join(process.env.SITECODE_SCRATCH ?? tmpdir(), 'sitecode-test-')));
    if (!process.env.SITECODE_SCRATCH) process.once('exit', () => removeScratch(root));
  }
  return mkdtempSync(join(scratchRoot, 't'));
}
