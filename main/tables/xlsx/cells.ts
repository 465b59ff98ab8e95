import { damaged, unescaped, type Archive, type Attributes, type XmlListener } from './archive.ts';
import { HIDDEN_DIGITS_REMARK, STRUCK_REMARK } from '../rows.ts';
import { StringPool } from '../string-pool.ts';

/** What a workbook keeps apart from its sheets, and a cell refers to by position. */
export interface Lookups {
  strings: Pick<StringPool, 'at'>;
  styles: Style[];
  /** The day that a date cell counts from, in milliseconds. */
  epoch: number;
}

export interface Style {
  isDate: boolean;
  /** What a cell in this style shows and its value does not say. */
  remark: string | undefined;
}

const DAY_MS = 86_400_000;

/** Gathers the text of one cell or shared string. It may come in runs, and with a phonetic guide that is no part of it. */
export class CellValue implements XmlListener {
  /** A cell may have both a value and inline text. */
  readonly #parts = { v: '', t: '' };
  #within: 'v' | 't' | undefined;
  #inGuide = false;

  open(tag: string): void {
    this.#inGuide ||= tag === 'rPh';
    this.#within = !this.#inGuide && (tag === 't' || tag === 'v') ? tag : undefined;
  }

  text(text: string): void {
    if (this.#within) this.#parts[this.#within] += text;
  }

  close(tag: string): void {
    this.#inGuide &&= tag !== 'rPh';
    this.#within = undefined;
  }

  /** The part that the cell's type calls for. The other stands in, unless it would be taken for a string's position. */
  take(type = 'inlineStr'): string {
    const { v: value, t: inline } = this.#parts;
    const text = type === 'inlineStr' ? inline || value : value || (type === 's' ? '' : inline);
    this.#parts.v = this.#parts.t = '';
    const character = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
    return (text.includes('_x') ? text.replace(/_x([\dA-Fa-f]{4})_/g, character) : text).trim();
  }
}

export async function readStrings(archive: Archive, path: string): Promise<StringPool> {
  const [strings, value] = [new StringPool(), new CellValue()];
  await archive.read(path, {
    open: (tag) => value.open(tag),
    text: (text) => value.text(text),
    close: (tag) => (tag === 'si' ? strings.push(value.take()) : value.close(tag)),
  });
  return strings;
}

/** ECMA-376 part 1, 18.8.30. */
const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

const isDatePattern = (pattern: string): boolean =>
  /[dmyhs]/i.test(pattern.replace(/"[^"]*"|\[[^\]]*]|[\\_*].|Standard/g, ''));

/** `"077-"00000` shows 1001 as 077-01001. */
const addsDigits = (pattern: string): boolean => /[1-9]/.test(pattern.replace(/\[[^\]]*]|[_*]./g, ''));

export async function readStyles(archive: Archive, path: string): Promise<Style[]> {
  const patterns = new Map<string | undefined, string>();
  const formats: Attributes[] = [];
  const isStruckFont: boolean[] = [];
  let section = '';
  await archive.read(path, {
    open(tag, attributes) {
      if (/^(numFmts|fonts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) section = tag;
      if (section === 'numFmts' && tag === 'numFmt')
        patterns.set(attributes().numFmtId, unescaped(attributes().formatCode ?? ''));
      if (section === 'fonts' && tag === 'font') isStruckFont.push(false);
      if (section === 'fonts' && tag === 'strike')
        isStruckFont[isStruckFont.length - 1] = !/^(0|false)$/.test(attributes().val ?? '');
      if (section === 'cellXfs' && tag === 'xf') formats.push({ ...attributes() });
    },
  });
  return formats.map(({ numFmtId, fontId }) => {
    const pattern = patterns.get(numFmtId);
    const isDate = pattern === undefined ? isBuiltInDate(Number(numFmtId)) : isDatePattern(pattern);
    const ofDigits = !isDate && addsDigits(pattern ?? '') ? HIDDEN_DIGITS_REMARK : undefined;
    return { isDate, remark: isStruckFont[Number(fontId ?? 0)] ? STRUCK_REMARK : ofDigits };
  });
}

/** A number cell keeps 15 digits. One that needs more is passed on in scientific notation, which is what it is. */
export function numberText(digits: string): string {
  if (/^\d{1,15}$/.test(digits) || Number.isNaN(Number(digits))) return digits;
  return Math.abs(Number(digits)) < 1e15
    ? String(Number(Number(digits).toPrecision(15)))
    : Number(digits).toExponential().toUpperCase();
}

/** A date is named as one, so that `4-2001` turned into April 2001 is never read as card 36982. */
export function cellText(value: string, { t: type = 'n', s: style }: Attributes, lookups: Lookups): string {
  if (value === '') return '';
  if (type === 's') return lookups.strings.at(Number(value)) ?? damaged();
  if (type === 'b') return String(value === '1' || value === 'true');
  if (type === 'd') return `date ${value.slice(0, 10)}`;
  if (type !== 'n') return value;
  if (!lookups.styles[Number(style ?? 0)]?.isDate) return numberText(value);
  const day = new Date(lookups.epoch + Number(value) * DAY_MS).toJSON() as string | null;
  return `date ${day?.split('T')[0] ?? value}`;
}
