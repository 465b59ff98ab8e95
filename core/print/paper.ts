import { A4, CR80, LETTER, slotsPerPage, type Pair, type Stock } from './stock.ts';
import type { PrintLayout } from './layout.ts';

const NAMED_PAPER: [name: string, size: Pair][] = [
  ['A4', A4],
  ['US Letter', LETTER],
  ['CR80 card', CR80],
  ['CR80 card, portrait', [CR80[1], CR80[0]]],
];

export function paperName({ page }: Stock): string {
  const size = `${page.map((mm) => Math.round(mm * 10) / 10).join(' × ')} mm`;
  const named = NAMED_PAPER.find(([, known]) => Math.hypot(known[0] - page[0], known[1] - page[1]) < 0.3);
  return named ? `${named[0]} (${size})` : size;
}

function sidesName({ stock, back }: PrintLayout): string {
  if (back.length === 0) return 'one-sided';
  return slotsPerPage(stock) > 1 ? 'two-sided, flipped on the long edge' : 'two-sided';
}

/** A printer that is set to other paper shrinks the page to it without a word. */
export const paperAdvice = (layout: PrintLayout): string =>
  `Set the printer to ${paperName(layout.stock)}, ${sidesName(layout)}, at actual size.`;
