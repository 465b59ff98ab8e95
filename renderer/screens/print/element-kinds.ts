import { barcodeElement, boxElement, frameOf, textElement } from '#core/print/elements';
import { fieldLabel, fillFields } from '#core/print/fields';
import { SANS_FONT } from '#core/print/fonts';
import type { Rectangle } from '#core/print/geometry';
import type { Element } from '#core/print/layout';
import type { Pair } from '#core/print/stock';

export const KINDS = {
  text: { name: 'Text', icon: 'i-lucide-type' },
  photo: { name: 'Photo', icon: 'i-lucide-square-user-round' },
  logo: { name: 'Logo', icon: 'i-lucide-hexagon' },
  barcode: { name: 'Barcode', icon: 'i-lucide-barcode' },
  qrcode: { name: 'QR', icon: 'i-lucide-qr-code' },
  box: { name: 'Box', icon: 'i-lucide-square' },
  line: { name: 'Line', icon: 'i-lucide-minus' },
  image: { name: 'Picture', icon: 'i-lucide-image' },
};
type Kind = keyof typeof KINDS;

export const kindOf = (element: Element): (typeof KINDS)[Kind] =>
  KINDS[element.kind === 'barcode' && element.symbology === 'qrcode' ? 'qrcode' : element.kind];

export function nameOf(element: Element): string {
  const content = 'text' in element ? fillFields(element.text, fieldLabel).trim() : '';
  if (element.kind === 'text') return content || 'Empty text';
  return content ? `${kindOf(element).name}: ${content}` : kindOf(element).name;
}

/** An area of this shape, no larger than fits the label. */
export function areaOn([right, bottom]: Pair, width: number, height: number): Rectangle {
  const scale = Math.min(1, Math.max(1, right - 4) / width, Math.max(1, bottom - 4) / height);
  return [0, 0, width * scale, height * scale];
}

export const NEW_ELEMENTS: Record<Exclude<Kind, 'image'>, (label: Pair) => Element> = {
  text: (label) => textElement('Text', areaOn(label, 30, 5), { points: 10, font: SANS_FONT }),
  photo: (label) => ({ kind: 'photo', ...frameOf(areaOn(label, 21, 28)), shape: 'rounded' }),
  logo: (label) => ({ kind: 'logo', ...frameOf(areaOn(label, 24, 8)), align: 'left' }),
  barcode: (label) => barcodeElement(areaOn(label, 40, 7)),
  qrcode: (label) => ({ ...barcodeElement(areaOn(label, 16, 16)), symbology: 'qrcode' }),
  box: (label) => boxElement(areaOn(label, 24, 8)),
  line: (label) => ({ kind: 'line', ...frameOf(areaOn(label, 30, 0)), colour: '#000000', thickness: 0.3 }),
};
