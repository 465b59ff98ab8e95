import { tidy } from '../text.ts';
import { wordList } from './languages/vocabulary.ts';
import type { ImportChoices, StatusMeaning } from './mapping.ts';
import { fromSpreadsheetText } from './spreadsheet-text.ts';
import { isOnlyStatus, meaningOfStatus } from './status-words.ts';

const BETWEEN_CARDS = new RegExp(`[;\\n&]|\\s(?:\\+|${[...wordList((language) => language.and)].join('|')})\\s`, 'i');
const FULL_WIDTH = /[\uff01-\uff5e]/g;
/** `42;1001` may as well be a facility code and its card. */
export const SHORT_THEN_LONG = /^\d{1,3} ?; ?\d{4,}$/;
const WHOLE_CARDS = /^\w+[:/-]\d+(?:(?: ?, ?| )\w+[:/-]\d+)+$/;
/** `1002 (lost), 1003` */
const REMARKED_CARDS = /^\d{4,}(?: ?\([\p{L} ]+\))?(?: ?[,/] ?\d{4,}(?: ?\([\p{L} ]+\))?)+$(?<=\(.*)/u;
const SERIALS = /^(?=.*[a-f])[\da-f]{8,}(?: ?, ?[\da-f]{8,})+$/i;

function split(part: string, commas: ImportChoices['commas'], mayBeFacility: (digits: string) => boolean): string[] {
  if (WHOLE_CARDS.test(part) || SERIALS.test(part)) return part.split(/[, ]+/);
  if (REMARKED_CARDS.test(part)) return part.split(/(?<=[\d)]) ?[,/] ?(?=\d)/);
  const numbers = /^\d+(?:(?: ?[,|/] ?| )\d+)+$/.test(part) ? part.split(/\D+/) : [];
  const [first = '', second = ''] = numbers;
  const areAlike = numbers.every(({ length }) => length >= 4) && (numbers.length > 2 || first.length === second.length);
  // Four digits, a space and four more may be one number in groups, and a slash may join a printed number to its own.
  if (numbers.length > 0 && areAlike && !mayBeFacility(first) && (commas === 'list' || (!commas && /[,|]/.test(part))))
    return numbers;
  // Thousands have no space after their comma.
  if (!commas && /^\d+(, \d+)+$/.test(part) && !mayBeFacility(first)) return numbers;
  if (commas !== 'list') return [part];
  return numbers.length === 2 && first.length === second.length && /[/|]/.test(part) ? numbers : part.split(/ ?, ?/);
}

/** A cell's text for each of its cards, without the marks that systems and spreadsheets put before a number. */
export function partsOf(
  cell: string,
  commas: ImportChoices['commas'],
  mayBeFacility: (digits: string) => boolean,
): string[] {
  if (/^\d+$/.test(cell)) return [cell];
  const text = fromSpreadsheetText(cell).replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'));
  if (commas !== 'list' && SHORT_THEN_LONG.test(text)) return [commas === 'pair' ? text.replace(';', ',') : text];
  return text
    .split(BETWEEN_CARDS)
    .flatMap((part) => split(tidy(part), commas, mayBeFacility))
    .map((part) => part.replace(/^(?:'|1?# ?|n[or]\. ?|n[°º] ?)(?=\d)/i, ''))
    .filter(Boolean);
}

/** `1001 (lost)` is a card and its status. Any other remark stays in the text, which is then rejected. */
export function withoutStatus(part: string): { text: string; status?: { wording: string; means: StatusMeaning } } {
  if (/\d$/.test(part)) return { text: part };
  const [, text, wording] = /^(\S{0,40}\d)(?: ?[(-] ?| )(\p{L}[\p{L} /]{2,40})\)?$/u.exec(part) ?? [];
  const means = wording && isOnlyStatus(wording) ? meaningOfStatus(wording) : undefined;
  return text && wording && means ? { text, status: { wording, means } } : { text: part };
}
