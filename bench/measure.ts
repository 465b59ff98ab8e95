import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const besideThis = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export const FOLDER = mkdtempSync(join(tmpdir(), 'sitecode-bench-'));
process.on('exit', () => rmSync(FOLDER, { recursive: true, force: true }));

let files = 0;
export const freshPath = (extension = 'sitecode'): string => join(FOLDER, `${files++}.${extension}`);

export interface Run {
  ms: number;
  megabytes: number;
}

/** A whole process, from its start to its exit. */
export function run(command: string, args: string[], input = ''): Run {
  const started = performance.now();
  const { status, stderr } = spawnSync(command, args, {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    env: { ...process.env, SITECODE_HOME: FOLDER },
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
  return { ms: performance.now() - started, megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024 };
}

export function sitecode(registry: string, command: string, input?: string): Run {
  return run(
    process.execPath,
    [
      '--import',
      new URL('peak-memory.js', import.meta.url).href,
      besideThis('../bin/sitecode.js'),
      ...command.split(' '),
      '--registry',
      registry,
    ],
    input,
  );
}

export const floor = (rows: number): Run => run(process.execPath, [besideThis('floor.js'), freshPath(), String(rows)]);

export function middle<T>(items: T[], size: (item: T) => number): T {
  return items.toSorted((left, right) => size(left) - size(right))[items.length >> 1] as T;
}

export const medianOf = (times: number, measure: () => Run): Run =>
  middle(Array.from({ length: times }, measure), ({ ms }) => ms);

export function report(
  work: string,
  figure: number,
  unit: string,
  target: { atMost: number } | { atLeast: number },
  detail = '',
): void {
  const met = 'atMost' in target ? figure <= target.atMost : figure >= target.atLeast;
  const wanted = 'atMost' in target ? `at most ${target.atMost}` : `at least ${target.atLeast}`;
  console.log(
    `${met ? 'ok    ' : 'MISSED'} ${work}: ${figure.toFixed(figure < 100 ? 1 : 0)} ${unit} (${wanted}) ${detail}`,
  );
  if (!met) process.exitCode = 1;
}

export const against = (ours: Run, theirs: Run): string =>
  `${ours.ms.toFixed(0)} ms against ${theirs.ms.toFixed(0)} ms`;

export function newRegistry(): string {
  const registry = freshPath();
  sitecode(registry, 'site add HQ');
  return registry;
}
