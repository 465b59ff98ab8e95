import { present } from '../collections.ts';
import { folded, spelling } from '../text.ts';
import type { Subject } from './fields.ts';
import type { ColourRule, Condition } from './layout.ts';

/** Each is dark enough to carry white text. */
const PALETTE = ['#14467a', '#0d6657', '#94400f', '#5b2d82', '#0c5c75', '#44611a', '#8d1f55', '#37399a'];

/** Letter case and accents do not count. */
const same = (one: string, other: string): boolean => spelling(one) === spelling(other);

export function holds({ test, value }: Condition, actual: string): boolean {
  if (test === 'filled' || test === 'empty') return (actual === '') === (test === 'empty');
  return same(actual, value) === (test === 'is');
}

const hashOf = (text: string): number =>
  [...folded(text)].reduce((hash, letter) => (hash * 31 + (letter.codePointAt(0) ?? 0)) % 65_521, 0);

/** Undefined where the element keeps its own colour. */
export function ruledColour(rule: ColourRule, actual: string, { card }: Subject): string | undefined {
  const listed = rule.colours.find(({ value }) => same(value, actual));
  if (listed || !rule.automatic || actual === '') return listed?.colour;
  // By its number, a site keeps its colour when it is renamed, and the first eight all differ.
  return present(PALETTE[(rule.field === 'site' ? card.siteId - 1 : hashOf(actual)) % PALETTE.length]);
}
