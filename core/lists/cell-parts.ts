import { tidy } from '../text.ts';
import { wordList } from './languages/vocabulary.ts';
import type { ImportChoices } from './mapping.ts';
import { fromSpreadsheetText } from './spreadsheet-text.ts';

const BETWEEN_CARDS = new RegExp(`[;\\n&]|\\s(?:\\+|${[...wordList((language) => language.and)].join('|')})\\s`, 'i');
const FULL_WIDTH = /[\uff01-\uff5e]/g;
/** `42;1001` may as well be a facility code and its card. */
export const SHORT_THEN_LONG = /^\d{1,3} ?; ?\d{4,}$/;
const WHOLE_CARDS = /^\w+[:/-]\d+(?:(?: ?, ?| )\w+[:/-]\d+)+$/;
const SERIALS = /^(?=.*[a-f])[\da-f]{8,}(?: ?, ?[\da-f]{8,})+$/i;

function split(part: string, commas: ImportChoices['commas'], mayBeFacility: (digits: string) => boolean): string[] {
  if (WHOLE_CARDS.test(part) || SERIALS.test(part)) return part.split(/[, ]+/);
  const numbers = /^\d+(?:(?: ?[,|/] ?| )\d+)+$/.test(part) ? part.split(/\D+/) : [];
  const [first = '', second = ''] = numbers;
  const areAlike = numbers.every(({ length }) => length >= 4) && (numbers.length > 2 || first.length === second.length);
  // Four digits, a space and four more may be one number in groups, and a slash may join a printed number to its own.
  if (numbers.length > 0 && areAlike && !mayBeFacility(first) && (commas === 'list' || (!commas && /[,|]/.test(part))))
    return numbers;
  return commas === 'list' ? part.split(/ ?, ?/) : [part];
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
    .map((part) => part.replace(/^(?:'|1?# ?)(?=\d)/, ''))
    .filter(Boolean);
}
