import { unique } from '../collections.ts';
import { folded } from '../text.ts';
import { LANGUAGES } from './languages/vocabulary.ts';

/** Databases write “no date” as the first day that they can hold, and none of those is later than this. */
const LATEST_EMPTY_DATE = '1970-01-02';
const YEAR_FIRST = /^(?:date )?(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)|^([12]\d{3})(\d\d)(\d\d)(?:t?\d{6}z?)?$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![\d./-])/;

let monthNames: string[][] | undefined;

function monthNamed(word: string): number {
  monthNames ??= LANGUAGES.flatMap(({ locale }) =>
    (['long', 'short'] as const).map((length) => {
      const names = new Intl.DateTimeFormat(locale, { month: length, timeZone: 'UTC' });
      return Array.from({ length: 12 }, (_, month) => folded(names.format(Date.UTC(2000, month))));
    }),
  );
  return Math.max(...monthNames.map((names) => names.findIndex((name) => name.startsWith(word)))) + 1;
}

function day(year: string, month: string | number, date: string): string[] {
  const fullYear = year.length > 2 ? year : `${Number(year) < 70 ? 20 : 19}${year}`;
  const text = `${fullYear}-${String(month).padStart(2, '0')}-${date.padStart(2, '0')}`;
  return (new Date(text).toJSON() as string | null)?.startsWith(text) ? [text] : [];
}

function withMonthName(text: string): string[] {
  const month = (text.match(/[a-z]{3,}/g) ?? []).map(monthNamed).findLast(Boolean);
  const [date, year, ...more] = text.replace(/\d+:[\d:]+/, '').match(/\d+/g) ?? [];
  return month && date && year && more.length === 0 ? day(year, month, date) : [];
}

/** The days, as YYYY-MM-DD, that a cell can mean: two for `01/02/2026`, the day-first one first. */
export function daysIn(cell: string): string[] {
  const text = folded(cell.slice(0, 60));
  if (!/\d/.test(text)) return [];
  if (/^\d{9,10}(\d{3})?$/.test(text))
    return [new Date(Number(text) * (text.length > 10 ? 1 : 1000)).toJSON().slice(0, 10)];
  const [, year, month, date] = YEAR_FIRST.exec(text)?.filter(Boolean) ?? [];
  if (year && month && date) return day(year, month, date);
  const [, first, , second, last] = YEAR_LAST.exec(text) ?? [];
  return first && second && last
    ? unique([...day(last, second, first), ...day(last, first, second)])
    : withMonthName(text);
}

function lastDayOf(year: string, month: number): string[] {
  return month >= 1 && month <= 12 ? [new Date(Date.UTC(Number(year), month, 0)).toJSON().slice(0, 10)] : [];
}

const NUMERIC_DATES = /\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?([-/.])\d\d?\1(?:\d{4}|\d\d)/g;

/** An expiry may also be a month, a year, a spreadsheet's count of days since 1900, or the end of a period. */
export function expiryDaysIn(cell: string): string[] {
  const text = folded(cell.slice(0, 60));
  const [start, end] = text.match(NUMERIC_DATES) ?? [];
  // A period with no end yet.
  if (start && !end && /^ ?\p{Pd}$/u.test(text.slice(start.length))) return [];
  const days = daysIn(end ?? cell);
  if (days.length > 0) return days;
  if (/^[3-7]\d{4}(\.\d+)?$/.test(text))
    return [new Date(Date.UTC(1899, 11, 30 + parseInt(text))).toJSON().slice(0, 10)];
  if (/^20\d\d$/.test(text)) return lastDayOf(text, 12);
  const [, month, year] = /^(\d\d?|[a-z]{3,})[-/. ]+(\d{4})$/.exec(text.replace(/^(\d{4})[-/](\d\d)$/, '$2/$1')) ?? [];
  return month && year ? lastDayOf(year, Number(month) || monthNamed(month)) : [];
}

export const isEmptyDate = (date: string): boolean => date <= LATEST_EMPTY_DATE;

/** Reads a column's dates. One `13/02/2026` among them shows that the day comes first in all. */
export function dateReader(sample: readonly string[], read = daysIn): (cell: string) => string[] {
  const parts = sample.map((cell) => YEAR_LAST.exec(cell) ?? []);
  const dayFirst = parts.some(([, first, mark]) => Number(first) > 12 || mark === '.');
  const monthFirst = parts.some(([, , , second]) => Number(second) > 12);
  return (cell) => {
    const days = read(cell);
    return days.length < 2 || dayFirst === monthFirst ? days : dayFirst ? days.slice(0, 1) : days.slice(1);
  };
}
