import type { Format } from '../formats/format.ts';
import { encodedCard, writeAll } from '../notations/reading.ts';
import { printedOrOwn, type Card } from '../model.ts';

export interface LabelVerdict {
  matches: boolean;
  explanation: string;
}

/** Whether a barcode belongs on this card: it holds the printed number, or the card in any notation that a layout can print. */
export function judgeLabel(card: Card, barcode: string, format: Format): LabelVerdict {
  const printed = printedOrOwn(card);
  const spellings = Object.entries(writeAll(encodedCard(format, card.frame))).filter(
    ([notation]) => notation !== 'card-only',
  );
  // Another card's printed number may well equal this card's own number, so a bare number must be the printed one.
  const matches = [printed, ...spellings.map(([, text]) => text).filter((text) => text !== String(card.card))].includes(
    barcode.trim(),
  );
  return {
    matches,
    explanation: matches
      ? `The label ${printed} belongs on this card.`
      : `The label says ${barcode.trim()}, but this card is ${printed}. Take the label off.`,
  };
}
