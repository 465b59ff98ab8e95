import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { Failure, messageOf, refuse, systemCode } from '#core/failure';
import type { NamedFile, Sink } from '#core/report';

export const EXIT = { found: 1, refused: 2, failed: 3 } as const;

export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item));

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const tell = (text: string): void => void process.stderr.write(`${text}\n`);

export type Cell = string | number | bigint | boolean | null | undefined;

export function table(rows: readonly Record<string, Cell>[]): string {
  const headings = Object.keys(rows[0] ?? {});
  if (headings.length === 0) return 'None.';
  const text = (cell: Cell): string =>
    typeof cell === 'boolean' ? (cell ? 'yes' : 'no') : String(cell ?? '').replace(/\p{Cc}/gu, ' ');
  const lines = [
    headings.map((heading) => heading.toUpperCase()),
    ...rows.map((row) => headings.map((heading) => text(row[heading]))),
  ];
  const widths = headings.map((_, column) =>
    lines.reduce((widest, line) => Math.max(widest, line[column]?.length ?? 0), 0),
  );
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function inputLines(): AsyncIterable<string> {
  return createInterface({ input: process.stdin, crlfDelay: Infinity });
}

/** The values on the command line, or else one a line from standard input. */
export async function* valuesFrom(given: readonly string[]): AsyncGenerator<string> {
  if (given.length > 0) yield* given;
  else for await (const line of inputLines()) if (line.trim()) yield line.trim();
}

export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.once(signal, () => resolve())));
}

export function readInput(path: string, largest: number): NamedFile {
  try {
    if (statSync(path).size > largest)
      refuse(`${path} is larger than ${largest / 2 ** 20} MB. Split it into smaller files.`);
    return { name: basename(path), bytes: readFileSync(path) };
  } catch (error) {
    if (error instanceof Failure) throw error;
    return refuse(
      systemCode(error) === 'ENOENT'
        ? `There is no file ${path}. Check the path.`
        : `${path} cannot be read (${messageOf(error)}). Check the path.`,
    );
  }
}

/** Streams to a draft beside the target, so that a failure leaves an earlier file as it was. */
export async function writeOutput<T>(path: string, registry: string, write: (sink: Sink) => Promise<T>): Promise<T> {
  if (existsSync(path) && existsSync(registry) && realpathSync(path) === realpathSync(registry))
    refuse(`${path} is the registry itself. Choose another file.`);
  const draft = `${path}.${process.pid}.part`;
  let file: number | undefined;
  let problem: Error | undefined;
  try {
    const opened = (file = openSync(draft, 'w', 0o600));
    // A stream may call the sink from a tick of its own, where a throw would not be caught.
    const result = await write((bytes) => {
      try {
        if (!problem) writeFileSync(opened, bytes);
      } catch (error) {
        problem = error as Error;
      }
    });
    if (problem) throw problem;
    fsyncSync(opened);
    renameSync(draft, path);
    return result;
  } catch (error) {
    if (error instanceof Failure || !systemCode(error)) throw error;
    throw new Failure(
      'storage',
      `${path} could not be written (${systemCode(error)}). Check that its folder exists and the disk has room.`,
    );
  } finally {
    if (file !== undefined) {
      closeSync(file);
      rmSync(draft, { force: true });
    }
  }
}
