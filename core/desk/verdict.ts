import { unique } from '../collections.ts';
import { frameKey } from '../formats/frame.ts';
import type { Reading } from '../notations/reading.ts';
import { listed } from '../text.ts';
import { codeLabel, type Card, type Code } from '../model.ts';
import { isDead } from '../cards/states.ts';

export type Verdict =
  | 'ok'
  | 'revoked'
  | 'duplicate'
  | 'unknown'
  | 'foreign'
  | 'wrong-card'
  | 'wrong-site'
  | 'wrong-batch'
  | 'repeat'
  | 'ambiguous'
  | 'bad-parity'
  | 'unreadable';

export const VERDICT_TITLES: Record<Verdict, string> = {
  ok: 'OK',
  revoked: 'Do not use',
  duplicate: 'Duplicate',
  unknown: 'Never allocated',
  foreign: 'Not ours',
  'wrong-card': 'Not genuine',
  'wrong-site': 'Wrong site',
  'wrong-batch': 'Wrong batch',
  repeat: 'Already scanned',
  ambiguous: 'Cannot tell',
  'bad-parity': 'Bad parity',
  unreadable: 'Unreadable',
};

export interface Evidence {
  readings: Reading[];
  /** Whether the reader sent a whole frame, even one of a length that no format has. */
  framed: boolean;
  /** A card answered and gave no bits: why not. */
  unreadable?: string;
  /** What the card is known to be, if it is not in the registry, where its frame alone would mislead. */
  stranger?: string;
  /** How the card differs in technology from the one that has its number. */
  otherTechnology?: string;
  /** Why this card is not what it claims to be, whatever its number. */
  alarm?: string;
  /** It has proved that it holds the site's key. */
  genuine?: boolean;
  expected: { name: string; example: string };
  matches: Card[];
  codes: readonly Code[];
  siteId?: number;
  batchId?: number;
  seenBefore(card: Card): boolean;
}

export interface Judgement {
  verdict: Verdict;
  explanation: string;
  card: Card | null;
  reading: Reading | null;
}

export interface Scan extends Judgement {
  input: string;
  at: string;
  /** The reader sent less than the whole frame. */
  partial: boolean;
  /** Somebody gave the number, and no reader did. */
  typed: boolean;
  /** What is doubtful about a card whose verdict may still be good. */
  warnings: string[];
  serial?: string;
  /** Left out for a card that has no way to prove it. */
  genuine?: boolean;
  matches: Card[];
}

function judgeStranger({ readings, framed, unreadable, stranger, codes, expected }: Evidence): Judgement {
  const valid = readings.filter((reading) => reading.valid);
  const verdict = (name: Verdict, explanation: string, reading?: Reading): Judgement => ({
    verdict: name,
    explanation,
    card: null,
    reading: reading ?? null,
  });
  if (unreadable) return verdict('unreadable', unreadable);
  if (stranger) return verdict('foreign', stranger, valid[0] ?? readings[0]);
  if (readings.length === 0) {
    return framed
      ? verdict('foreign', 'This card is of a format that is not in use here.')
      : verdict(
          'unreadable',
          `This is not written as “${expected.name}”, as in ${expected.example}. Choose how it is written, or let Sitecode learn your reader under Settings.`,
        );
  }
  if (valid.length === 0)
    return verdict(
      'bad-parity',
      'The parity is wrong, so a door would ignore this card. Scan it again; if it fails again, do not issue it.',
      readings[0],
    );
  for (const reading of valid) {
    const { facility } = reading.fields;
    const code = codes.find(
      (ours) =>
        ours.siteId !== null &&
        ours.format === reading.format &&
        (facility === undefined || ours.facility === facility),
    );
    if (code)
      return verdict(
        'unknown',
        `${facility === undefined ? 'No card here has this number' : `${codeLabel(code)} is ours, but this number was never allocated`}. Find out where the card came from.`,
        reading,
      );
  }
  return verdict('foreign', 'No site here uses this format and facility code.', valid[0]);
}

function judgeNumber(evidence: Evidence): Judgement {
  const existing = evidence.matches.filter((card) => !card.destroyed);
  const cards = existing.length > 0 ? existing : evidence.matches.slice(0, 1);
  const [card] = cards;
  if (!card) return judgeStranger(evidence);

  const reading = evidence.readings.find((candidate) => candidate.format === card.format) ?? null;
  const verdict = (name: Verdict, explanation: string): Judgement => ({
    verdict: name,
    explanation,
    card: cards.length === 1 ? card : null,
    reading,
  });
  if (unique(cards.map((match) => frameKey(match.frame))).length > 1) {
    return verdict(
      'ambiguous',
      `The reader sent too little to tell ${cards.length} cards apart. Use a reader that sends the whole card, or choose the format.`,
    );
  }
  if (cards.length > 1)
    return verdict(
      'duplicate',
      `${cards.length} cards have this number, at ${listed(unique(cards.map((match) => match.site)))}. Settle it under Conflicts.`,
    );
  if (isDead(card.state))
    return verdict(
      'revoked',
      `This card is recorded as ${card.destroyed ? 'destroyed' : card.state}. Keep it, and check that the access system no longer accepts it.`,
    );
  if (evidence.siteId !== undefined && card.siteId !== evidence.siteId)
    return verdict('wrong-site', `This card belongs to ${card.site}.`);
  if (evidence.batchId !== undefined && card.batchId !== evidence.batchId)
    return verdict('wrong-batch', `This card belongs to batch ${card.batchId}. Set it aside.`);
  // Another kind of card with the same number. The verdict names no card, so that the check does not count ours as seen.
  if (evidence.batchId !== undefined && evidence.otherTechnology)
    return { ...verdict('wrong-batch', `${evidence.otherTechnology} Set it aside.`), card: null };
  if (evidence.seenBefore(card))
    return verdict(
      'repeat',
      'This number was already scanned in this check. If this is a second card, the box holds a duplicate.',
    );
  return verdict(
    'ok',
    card.holder ? `Issued to ${card.holder} at ${card.site}.` : `A card of ${card.site}, with no holder.`,
  );
}

/** Its `card` and `matches` are what it passes itself off as, so no task may take it for them. */
export const isImitation = ({ verdict }: Judgement): boolean => verdict === 'wrong-card';

export function judge(evidence: Evidence): Judgement {
  const judgement = judgeNumber(evidence);
  if (evidence.alarm) return { ...judgement, verdict: 'wrong-card', explanation: evidence.alarm };
  return evidence.genuine && judgement.verdict === 'ok'
    ? { ...judgement, explanation: `${judgement.explanation} The card is genuine.` }
    : judgement;
}
