import { remembered } from '#core/collections';
import { refuse } from '#core/failure';
import { looksLikeFormat } from '#core/lists/column-values';
import { readHeading } from '#core/lists/heading';
import { LIMITS } from '#core/lists/mapping';
import { quantity } from '#core/text';
import { sheetOf, type Sheet } from './rows.ts';

type Json = string | boolean | null | Json[] | JsonRecord;
interface JsonRecord {
  [key: string]: Json;
}

const DEEPEST = 6;

const isRecord = (value: Json): value is JsonRecord =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A number keeps its own digits, which a double would round. */
const parse = (text: string): Json =>
  JSON.parse(text, (_key, value: unknown, context?: { source: string }) =>
    typeof value === 'number' ? context?.source : value,
  ) as Json;

function parseWholeOrLines(text: string): Json {
  for (const attempt of [
    (): Json => parse(text),
    (): Json =>
      text
        .trim()
        .split(/\s*\n\s*/)
        .map(parse),
  ]) {
    try {
      return attempt();
    } catch {
      continue;
    }
  }
  return refuse('This seems to be JSON, but it is damaged or cut short. Export it again.');
}

/** `{ cards: [{ number }] }` gives the column “cards 1 number”. */
function* cellsOf(value: Json, path: string[]): Generator<[heading: string, text: string]> {
  if (value === null) return;
  if (typeof value !== 'object') yield [path.join(' '), String(value)];
  else if (path.length > DEEPEST) yield [path.join(' '), JSON.stringify(value)];
  else if (!Array.isArray(value))
    for (const [key, inner] of Object.entries(value)) yield* cellsOf(inner, [...path, key]);
  else if (value.every((item) => typeof item === 'string')) yield [path.join(' '), value.join(';')];
  else for (const [index, item] of value.entries()) yield* cellsOf(item, [...path, String(index + 1)]);
}

const isFlat = (value: Json): boolean =>
  isRecord(value)
    ? Object.values(value).every((inner) => inner === null || typeof inner !== 'object')
    : !Array.isArray(value);

/** A facility code or a format that stands beside a list holds for its records. */
function sharedBy(record: JsonRecord): JsonRecord {
  const cells = Object.entries(record).flatMap(([key, value]) => (isFlat(value) ? [...cellsOf(value, [key])] : []));
  return Object.fromEntries(
    cells.slice(0, LIMITS.columns).filter(([heading, text]) => {
      const { role, ordinal } = readHeading(heading);
      return !ordinal && (role === 'facility' ? /^\d+$/.test(text) : role === 'format' && looksLikeFormat(text));
    }),
  );
}

function* listsIn(value: Json, path: string[], shared: JsonRecord = {}): Generator<[name: string, records: Json[]]> {
  const name = path.join(' ') || 'Records';
  if (Array.isArray(value) && value.some(isRecord))
    yield [name, value.map((item) => (isRecord(item) ? { ...shared, ...item } : item))];
  if (!isRecord(value) || path.length > DEEPEST) return;
  const entries = Object.entries(value);
  // Records may also be filed under a number or an id each.
  if (entries.length > 0 && entries.every(([key, record]) => /\d/.test(key) && isRecord(record)))
    yield [name, entries.map(([key, record]) => ({ ...shared, 'Filed under': key, ...(record as JsonRecord) }))];
  else {
    const around = { ...shared, ...sharedBy(value) };
    for (const [key, inner] of entries) yield* listsIn(inner, [...path, key], around);
  }
}

function sheetFrom(name: string, records: Json[]): Sheet {
  const columns = new Map<string, number>();
  const rows = records.map((record, index) => {
    const cells: string[] = [];
    for (const [heading, text] of cellsOf(record, [])) cells[remembered(columns, heading, () => columns.size)] = text;
    if (columns.size > LIMITS.columns)
      refuse(`The records have more than ${quantity(LIMITS.columns)} different fields. Export fewer.`);
    return { line: index + 2, cells };
  });
  return sheetOf(name, [{ line: 1, cells: [...columns.keys()] }, ...rows]);
}

/** Each list of records is a sheet, with the names of their fields as its first row. */
export function openJson(text: string): Sheet[] {
  const lists = [...listsIn(parseWholeOrLines(text), [])];
  if (lists.length === 0)
    refuse('This is JSON, but it holds no list of records. Export the cards as a list, or as CSV.');
  return lists.map(([name, records]) => sheetFrom(name, records));
}
