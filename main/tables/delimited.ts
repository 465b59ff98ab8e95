import Papa from 'papaparse';
import { LIMITS, type Row } from '#core/lists/mapping';
import { assertRowLimit, tooLong, type Chunk } from './rows.ts';

const DELIMITERS = ['\t', ';', ',', '|'];
/** Small enough that a chunk's rows are garbage before the collector has to move them. */
const CHUNK_LENGTH = 2 ** 15;

const LONGEST_ROW = 2 ** 18;

function parse(text: string, delimiter: string, isLast: boolean): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, !isLast) as Papa.ParseResult<string[]>;
}

/** The one that splits most rows into the same number of cells. */
function guessDelimiter(text: string): string {
  const merit = (delimiter: string): number => {
    const widths = parse(text.slice(0, 20_000), delimiter, true)
      .data.map((cells) => cells.length)
      .filter((width) => width > 1);
    return Math.max(0, ...[...Map.groupBy(widths, (width) => width).values()].map((alike) => alike.length));
  };
  return DELIMITERS.toSorted((left, right) => merit(right) - merit(left))[0] ?? ',';
}

function countNewlines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** Papa Parse sees a quote only at the very start of a cell, so one after padding is unwrapped here. */
function trimmed(cell: string): string {
  const text = cell.trim();
  return text !== cell && /^"[^"]*"$/.test(text) ? text.slice(1, -1).trim() : text;
}

export function readDelimited(source: string): { delimiter: string; chunks: () => Generator<Chunk> } {
  // A CR before an LF is trimmed with its cell, which saves a copy of the whole file.
  const unified = source.replace(/\r(?!\n)/g, '\n');
  const [declaration = '', declared] = /^"?sep=(.)"?[^\n]*\n/i.exec(unified) ?? [];
  const text = unified.slice(declaration.length);
  const delimiter = declared ?? guessDelimiter(text);
  const lineCount = countNewlines(unified);
  assertRowLimit(lineCount);

  function* chunks(): Generator<Chunk> {
    let line = declared ? 2 : 1;
    for (let start = 0, length = CHUNK_LENGTH; start < text.length;) {
      const isLast = start + length >= text.length;
      const piece = text.slice(start, start + length);
      const { data, errors, meta } = parse(piece, delimiter, isLast);
      const hasQuotes = piece.includes('"');
      const rows: Row[] = [];
      data.forEach((cells, index) => {
        // A broken quote swallows the rows after it, which would lose their cards without a word.
        if (
          errors.length > 0 &&
          errors.some(
            (error) =>
              error.row === index && (error.code === 'MissingQuotes' || cells.some((cell) => cell.includes('\n'))),
          )
        )
          tooLong(line);
        const row = {
          line: line++,
          cells: (hasQuotes ? cells.map((cell) => cell.replaceAll('\r\n', '\n')) : cells).map(trimmed),
        };
        for (const cell of cells) {
          if (cell.length > LIMITS.cellLength) tooLong(row.line);
          if (hasQuotes) line += countNewlines(cell);
        }
        if (row.cells.some(Boolean)) rows.push(row);
      });
      if (!isLast && meta.cursor === 0 && (length *= 2) > LONGEST_ROW) tooLong(line);
      start = isLast ? text.length : start + meta.cursor;
      yield { rows, lineCount };
    }
  }
  return { delimiter, chunks };
}
