import { moved } from './arrange.ts';
import type { Element, ElementOf } from './layout.ts';

type Coloured = ElementOf<'text' | 'box' | 'line'>;

/** Changes one setting, and whatever else would keep the change from showing. */
export function withSetting(element: Element, name: string, value: unknown): Element {
  if (name === 'colourBy' && !('colour' in element)) return element;
  const changed: Element = { ...element, [name]: value };
  if (name === 'colour' && 'colour' in changed && changed.colourBy)
    return { ...changed, colourBy: { ...changed.colourBy, automatic: false } };
  if (name === 'shape' && value === 'round') {
    const side = Math.min(element.width, element.height);
    return moved({ ...changed, width: side, height: side }, [(element.width - side) / 2, (element.height - side) / 2]);
  }
  return changed;
}

/** An element's own colour is part of its rule where that is what the other values get. */
const colouringOf = ({ colour, colourBy }: Coloured): Partial<Pick<Coloured, 'colour' | 'colourBy'>> =>
  colourBy?.automatic ? { colourBy } : { colourBy, colour };

/** The element with the model's colours, if both go by the same field. It is the same object if nothing changes. */
export function colouredLike(model: Element, element: Element): Element {
  if (!('colour' in model && 'colour' in element && model.colourBy)) return element;
  const isUnlike =
    element.colourBy?.field === model.colourBy.field &&
    JSON.stringify(colouringOf(element)) !== JSON.stringify(colouringOf(model));
  return isUnlike ? { ...element, ...colouringOf(model) } : element;
}
