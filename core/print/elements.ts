import type { Rectangle } from './geometry.ts';
import type { Element, ElementOf } from './layout.ts';
import { MM_PER_POINT } from './stock.ts';

const tenth = (value: number): number => Math.round(value * 10) / 10;
export const frameOf = ([x, y, width, height]: Rectangle): Pick<Element, 'x' | 'y' | 'width' | 'height'> => ({
  x: tenth(x),
  y: tenth(y),
  width: tenth(width),
  height: tenth(height),
});

/** Set as large as its box is high. */
export function textElement(text: string, box: Rectangle, style: Partial<ElementOf<'text'>> = {}): ElementOf<'text'> {
  return {
    kind: 'text',
    ...frameOf(box),
    text,
    points: Math.max(5, Math.floor(box[3] / 1.2 / MM_PER_POINT)),
    bold: false,
    align: 'left',
    colour: '#000000',
    ...style,
  };
}

export const barcodeElement = (box: Rectangle): ElementOf<'barcode'> => ({
  kind: 'barcode',
  ...frameOf(box),
  text: '{printed}',
  symbology: 'code128',
});

export const boxElement = (box: Rectangle, style: Partial<ElementOf<'box'>> = {}): ElementOf<'box'> => ({
  kind: 'box',
  ...frameOf(box),
  colour: '#12395b',
  filled: true,
  ...style,
});
