import { now } from './clock.ts';

/** Groups thousands. For quantities only: a card number is never grouped. */
export function quantity(amount: number | bigint): string {
  return String(amount).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(amount: number | bigint, singular: string, plural = `${singular}s`): string {
  return `${quantity(amount)} ${String(amount) === '1' ? singular : plural}`;
}

export function listed(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Keeps a quoted value short enough to sit in a sentence. */
export function quoted(text: string): string {
  return `“${text.length > 48 ? `${text.slice(0, 47)}…` : text}”`;
}

const PLAIN_WORDS = /^[!-~]+(?: [!-~]+)*$/;

/** One spelling for text that looks the same: composed accents, single spaces, no padding. */
export function tidy(text: string): string {
  return PLAIN_WORDS.test(text)
    ? text
    : text
        .normalize('NFC')
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim();
}

/** For searching: letter case and accents do not count. */
export function folded(text: string): string {
  return (PLAIN_WORDS.test(text) ? text : tidy(text).normalize('NFD').replace(/\p{M}/gu, '')).toLowerCase();
}

/** In most other scripts a mark is a vowel or a sound of its own: राम is not रमा, nor カト ガド. */
const ACCENTS =
  /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Hebrew}\p{sc=Arabic}])\p{M}+|\p{Variation_Selector}/gu;

/** For telling whether two names are the same. Letter case and accents do not count, but every other mark does. */
export function spelling(text: string): string {
  return (PLAIN_WORDS.test(text) ? text : tidy(text).normalize('NFD').replace(ACCENTS, '')).toLowerCase();
}

/** Date and minute in this computer's time zone, in the order that sorts. */
export function localTime(at: string | Date): string {
  const time = new Date(at);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000).toISOString().slice(0, 16).replace('T', ' ');
}

export const today = (): string => localTime(now()).slice(0, 10);

/** The day that is so many days from today. */
export function dayFromToday(days: number): string {
  return new Date(Date.parse(today()) + days * 86_400_000).toISOString().slice(0, 10);
}

/** Notepad or PowerShell may have saved a file with a byte-order mark, or as UTF-16. */
export function savedText(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(bytes);
}
