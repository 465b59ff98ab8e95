import { present } from '../collections.ts';
import { barcodeElement, boxElement, frameOf, textElement } from './elements.ts';
import { SANS_FONT } from './fonts.ts';
import type { Rectangle } from './geometry.ts';
import type { Element, ElementOf, PrintLayout } from './layout.ts';
import { STOCKS, type Stock } from './stock.ts';

type Style = Partial<ElementOf<'text'>>;

// Names and numbers are pure black, which a card printer prints sharpest.
const [BLACK, WHITE, GREY, RULE] = ['#000000', '#ffffff', '#4b5563', '#d1d5db'];
const [VISITOR_RED, CONTRACTOR_AMBER] = ['#b91c1c', '#fbbf24'];
const SITE_COLOUR = { colour: '#14467a', colourBy: { field: 'site', colours: [], automatic: true } };
const IF_IT_ENDS: Style = { showIf: { field: 'until', test: 'filled', value: '' } };
const CENTRED: Style = { align: 'center' };
const NAME: Style = { bold: true, wrap: true, anchor: 'bottom' };
/** Its box is 4.2 mm high, so that a very long one fits as two lines of the smallest type. */
const DETAIL: Style = { wrap: true, closeUp: true };

const text = (content: string, box: Rectangle, points: number, style: Style = {}): Element =>
  textElement(content, box, { font: SANS_FONT, points, ...style });
const photo = (box: Rectangle, shape: ElementOf<'photo'>['shape']): Element => ({
  kind: 'photo',
  ...frameOf(box),
  shape,
});
const logo = (box: Rectangle, align: ElementOf<'logo'>['align']): Element => ({ kind: 'logo', ...frameOf(box), align });
const rule = (x: number, y: number, width: number): Element => ({
  kind: 'line',
  ...frameOf([x, y, width, 0]),
  colour: RULE,
  thickness: 0.2,
});
const numbered = (x: number, y: number, width: number): Element[] => [
  barcodeElement([x, y, width, 5.5]),
  text('{printed}', [x, y + 5.9, width, 3], 6.5, CENTRED),
];
const validUntil = (x: number, y: number, width: number, points: number): Element[] => [
  text('Valid until', [x, y, width, 2.8], 6, { colour: GREY, ...IF_IT_ENDS }),
  text('{until}', [x, y + 2.9, width, points / 2], points, { bold: true, ...IF_IT_ENDS }),
];

function returnIfFound({ label: [width, height] }: Stock): Element[] {
  const [inner, middle] = [width - 12, height / 2];
  return [
    boxElement([0, height - 9, width, 9.1], SITE_COLOUR),
    logo([(width - 30) / 2, middle - 21.5, 30, 7], 'center'),
    text('Found this card?', [6, middle - 11.5, inner, 6], 12, { bold: true, ...CENTRED, ...SITE_COLOUR }),
    text('Please return it to reception or security at {site}.', [(width - 42) / 2, middle - 4, 42, 16], 8, {
      wrap: true,
      anchor: 'top',
      ...CENTRED,
    }),
    text('Card {printed}', [6, height - 6.8, inner, 3.6], 7.5, { bold: true, colour: WHITE, ...CENTRED }),
  ];
}

function badge(id: string, name: string, stockId: string, front: Element[]): PrintLayout {
  const stock = present(STOCKS.find((candidate) => candidate.id === stockId));
  return { id, name, stock, front, back: returnIfFound(stock), backOnRequest: true };
}

export const BADGES: PrintLayout[] = [
  badge('cr80-photo', 'Photo badge', 'cr80', [
    boxElement([0, 0, 33, 54], SITE_COLOUR),
    photo([4, 4.5, 25, 33.3], 'rounded'),
    text('{site}', [3.5, 40, 26, 10], 8, { bold: true, wrap: true, colour: WHITE, ...CENTRED }),
    logo([37.5, 4.5, 32, 7], 'left'),
    text('{holder}', [37.5, 13.5, 44, 13], 15, NAME),
    text('{title}', [37.5, 27.4, 44, 4.2], 8.5, { ...DETAIL, bold: true, ...SITE_COLOUR }),
    text('{department}', [37.5, 31.9, 44, 4.2], 8, { ...DETAIL, colour: GREY }),
    rule(37.5, 38.5, 44),
    ...validUntil(37.5, 41.3, 16, 7.5),
    ...numbered(53.5, 41.5, 30),
  ]),
  badge('cr80-photo-portrait', 'Photo badge, portrait', 'cr80-portrait', [
    boxElement([0, 0, 54, 29], SITE_COLOUR),
    text('{site}', [4, 6.5, 46, 4.5], 9, { bold: true, wrap: true, colour: WHITE, ...CENTRED }),
    boxElement([11.5, 13, 31, 31], { colour: WHITE, radius: 15.5 }),
    photo([12.5, 14, 29, 29], 'round'),
    text('{holder}', [4, 44.5, 46, 10], 12.5, { ...NAME, ...CENTRED, anchor: 'middle' }),
    text('{title}', [4, 54.6, 46, 4.2], 8, { ...DETAIL, bold: true, ...CENTRED, ...SITE_COLOUR }),
    text('{department}', [4, 58.8, 46, 4.2], 7.5, { ...DETAIL, colour: GREY, ...CENTRED }),
    text('Valid until {until}', [4, 63, 46, 3.2], 6.5, { closeUp: true, ...CENTRED, ...IF_IT_ENDS }),
    logo([14, 67.6, 26, 4.6], 'center'),
    ...numbered(9, 74.4, 36),
  ]),
  badge('cr80-visitor', 'Visitor badge', 'cr80', [
    boxElement([0, 0, 85.6, 15], { colour: VISITOR_RED }),
    text('VISITOR', [5, 3, 40, 9.5], 22, { bold: true, colour: WHITE }),
    text('{site}', [46, 3.5, 34.6, 8.5], 8.5, { bold: true, wrap: true, align: 'right', colour: WHITE }),
    text('{holder}', [5, 18.5, 47.5, 16.5], 17, { ...NAME, anchor: 'middle' }),
    logo([57.6, 22.5, 23, 8.5], 'right'),
    rule(5, 37, 75.6),
    ...validUntil(5, 39.5, 40, 12),
    ...numbered(52.6, 40, 30),
    boxElement([0, 51, 85.6, 3], SITE_COLOUR),
  ]),
  badge('cr80-contractor', 'Contractor badge', 'cr80-portrait', [
    boxElement([0, 0, 12, 85.6], { colour: CONTRACTOR_AMBER }),
    text('CONTRACTOR', [-29, 38.8, 70.6, 8], 19, { bold: true, rotation: -90, colour: BLACK, ...CENTRED }),
    logo([16, 5.5, 26, 6], 'left'),
    photo([16, 14, 24, 30], 'rounded'),
    text('{holder}', [16, 45.2, 34.5, 10], 12, NAME),
    text('{department}', [16, 55.5, 34.5, 4.2], 7.5, { ...DETAIL, colour: GREY }),
    text('{site}', [16, 59.7, 34.5, 4.2], 7.5, { ...DETAIL, bold: true, ...SITE_COLOUR }),
    ...validUntil(16, 64.7, 34.5, 9),
    rule(16, 72.6, 34),
    ...numbered(15, 74.5, 36),
  ]),
];
