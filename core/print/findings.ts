import type { CardNotes } from '../contract/print.ts';
import { counted, listed, quantity } from '../text.ts';

export const andMore = ({ count, first }: CardNotes): string[] =>
  count > first.length ? [`${quantity(count - first.length)} more`] : [];

export const withoutPhotoText = (notes: CardNotes): string =>
  `${counted(notes.count, 'card has', 'cards have')} no photo: ${listed([...notes.first, ...andMore(notes)])}.`;

export const unprintableText = (notes: CardNotes): string =>
  [
    `${counted(notes.count, 'card')} cannot be printed.`,
    ...notes.first,
    ...andMore(notes).map((more) => `And ${more}.`),
  ].join(' ');
