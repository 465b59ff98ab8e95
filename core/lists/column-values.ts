import { unique } from '../collections.ts';
import { daysIn } from './dates.ts';
import { formatsCalled, USUAL_LENGTH } from './format-names.ts';
import type { Role } from './mapping.ts';
import { meaningOfStatus, mentionsAnEnd, saysNothing, yesOrNo } from './status-words.ts';

/** The fraction of the values that pass, from 0 to 1. */
export const share = (values: readonly string[], test: (value: string) => unknown): number =>
  values.filter(test).length / Math.max(1, values.length);

const isDate = (value: string): boolean => !/^\d+$/.test(value) && daysIn(value).length > 0;

/** Digits or hex with any punctuation, as one card or several are written. */
export const looksLikeCards = (value: string): boolean =>
  /\p{N}/u.test(value) &&
  /^(0x|W?H10301|FC|CN|[()_\p{N}a-f\s,;:/|.#'’+&\p{Pd}])+$/iu.test(value.slice(0, 60)) &&
  !isDate(value);

export const looksLikeFormat = (value: string): boolean => /\p{L}/u.test(value) && formatsCalled(value).length > 0;
export const looksLikeName = (value: string): boolean => /^\p{L}[\p{L}\p{M}\s.,'’-]+$/u.test(value);
export const looksLikeId = (value: string): boolean => /^[a-z]{0,3}[-_]?\d[\d./-]*[a-z]?$|^[\da-f-]{32,}$/i.test(value);
/** Whether the values run 1, 2, 3, as row numbers do. */
export const countsRows = (values: readonly string[]): boolean =>
  values.length > 1 &&
  share(
    values.slice(0, 100).map((value, row) => String(Number(value) - row)),
    (start) => start === '1',
  ) === 1;

/** Facility codes are numbers that repeat, and are not ticks. */
export function mayBeFacilityCodes(values: readonly string[]): boolean {
  const different = unique(values);
  const areTicks = different.includes('0') && different.every((value) => yesOrNo(value) !== undefined);
  const allDiffer = values.length >= 8 && different.length > values.length * 0.75;
  return share(values, (value) => /^\d{1,7}(\.0)?$/.test(value)) >= 0.5 && !areTicks && !allDiffer;
}

/** The roles that one value would suit, names apart. */
function rolesSuiting(value: string): Role[] {
  if (saysNothing(value)) return [];
  if (looksLikeFormat(value)) return ['format'];
  if (isDate(value)) return ['expires', 'lost', 'revoked'];
  if (yesOrNo(value) !== undefined)
    return ['enabled', 'disabled', 'lost', ...(/\d/.test(value) ? ['facility' as const] : [])];
  if (USUAL_LENGTH.test(value)) return ['facility', 'format', 'card'];
  if (/^\d{1,3}(\.0)?$/.test(value)) return ['facility', 'card', 'state'];
  if (/^\d{1,7}(\.0)?$/.test(value)) return ['card', 'formerCard', 'printed', 'facility', 'employeeId'];
  if (looksLikeCards(value)) return ['card', 'formerCard', 'printed', 'employeeId'];
  if (mentionsAnEnd(value) || meaningOfStatus(value)) return ['state'];
  return /\d{3}/.test(value) && !value.includes('@') ? ['card', 'employeeId'] : [];
}

export const rolesSuitingAny = (values: readonly string[]): Role[] => unique(unique(values).flatMap(rolesSuiting));
