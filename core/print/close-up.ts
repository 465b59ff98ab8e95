import type { Element, ElementOf } from './layout.ts';

type Text = ElementOf<'text'>;

/** Boxes that are this near are lines of one block. */
const REACH_MM = 1.5;

const isUprightText = (element: Element): element is Text => element.kind === 'text' && !element.rotation;
const closesUp = (element: Element): element is Text => isUprightText(element) && element.closeUp === true;

const liesJustAbove = (upper: Text, lower: Text): boolean =>
  upper.y < lower.y &&
  Math.abs(upper.y + upper.height - lower.y) <= REACH_MM &&
  upper.x < lower.x + lower.width &&
  lower.x < upper.x + upper.width;

/** Moves each text that asks for it up into the place of the blank lines above it. */
export function closedUp(elements: readonly Element[], isBlank: (text: Text) => boolean): readonly Element[] {
  if (!elements.some(closesUp)) return elements;
  const texts = elements.filter(isUprightText);
  function riseOf(text: Text): number {
    const above = text.closeUp ? texts.filter((other) => liesJustAbove(other, text)) : [];
    const rises = above.map((other) => riseOf(other) + (isBlank(other) ? text.y - other.y : 0));
    return rises.length > 0 ? Math.min(...rises) : 0;
  }
  return elements.map((element) => (closesUp(element) ? { ...element, y: element.y - riseOf(element) } : element));
}
