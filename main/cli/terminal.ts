import { createInterface } from 'node:readline';
import { eastAsianWidth } from 'get-east-asian-width';

export const EXIT = { found: 1, refused: 2, failed: 3 } as const;

export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item));

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
/** Waits for a slow reader, so that the rest does not pile up in memory. */
export const printPart = (text: string): Promise<void> =>
  new Promise((resolve) => process.stdout.write(text, () => resolve()));
export const tell = (text: string): void => void process.stderr.write(`${text}\n`);

export type Cell = string | number | bigint | boolean | null | undefined;

/** In a terminal's cells: a Chinese letter takes two, and a loose accent none. */
function widthOf(text: string): number {
  let width = 0;
  for (const letter of text.replace(/[\p{Mn}\p{Cf}]/gu, '')) width += eastAsianWidth(letter.codePointAt(0) ?? 0);
  return width;
}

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
    lines.reduce((widest, line) => Math.max(widest, widthOf(line[column] ?? '')), 0),
  );
  return lines
    .map((line) =>
      line
        .map((cell, column) => cell + ' '.repeat((widths[column] ?? 0) - widthOf(cell)))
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

/** One Ctrl+C arrives from the terminal, from npm and from the launcher. Only a later one ends the process outright. */
export function untilInterrupted(): Promise<void> {
  return new Promise((resolve) => {
    const onSignal = (): void => {
      resolve();
      setTimeout(() => process.off('SIGINT', onSignal).off('SIGTERM', onSignal), 2000).unref();
    };
    process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  });
}
