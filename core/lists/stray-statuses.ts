import type { Holder } from '../model.ts';
import { readHeading } from './heading.ts';
import { askedStatus, NO_STATUS, type Status, type StatusRules } from './status.ts';
import { END_STEMS, isOnlyStatus, meaningOfStatus, mentionsAnEnd, mentionsAStop } from './status-words.ts';

// A status that stands outside any column for it is asked about, never assumed: Perdue is a surname too.

const REMARK = new RegExp(`(?:^|[([*]|- )((?:${END_STEMS.source})[^)\\]*]*)`, 'i');

function remarkIn(text: string | undefined): string | undefined {
  const remark = text && REMARK.exec(text)?.[1]?.trim();
  return remark && isOnlyStatus(remark) && mentionsAnEnd(remark) ? remark : undefined;
}

/** `Ben Orr (lost)`, `STOLEN` in place of a name, or a department called `Lost cards`. */
export function statusInHolder(holder: Holder | null, answerFor: StatusRules['answerFor']): Status {
  const remark = remarkIn(holder?.name) ?? remarkIn(holder?.department);
  return remark ? askedStatus(`Holder: ${remark}`, answerFor) : NO_STATUS;
}

/** What a sheet's name or a title, such as “Lost cards”, says of the cards under it. Undefined if it is not about them. */
export function statusInTitle(title: string, answerFor: StatusRules['answerFor']): Status | undefined {
  const isAboutCards = isOnlyStatus(title) || readHeading(title).has('card', 'fob', 'status');
  if (!isAboutCards || !/\p{L}/u.test(title)) return undefined;
  if (mentionsAStop(title)) return askedStatus(`Title: ${title}`, answerFor);
  return isOnlyStatus(title) && meaningOfStatus(title) !== 'live' ? undefined : NO_STATUS;
}
