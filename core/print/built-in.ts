import { BADGES } from './badges.ts';
import { barcodeElement, textElement } from './elements.ts';
import type { Element, PrintLayout } from './layout.ts';
import { designSize, STOCKS, type Stock } from './stock.ts';

function labelElements(stock: Stock): Element[] {
  const [width, height] = designSize(stock);
  const [side, top] = [stock.margin, Math.min(3, height * 0.12)];
  const [inner, tall] = [width - 2 * side, height - 2 * top];
  const number = { bold: true, align: 'center' } as const;
  if (height < 22)
    return [
      barcodeElement([side, top, inner, tall * 0.58]),
      textElement('{printed}', [side, top + tall * 0.62, inner, tall * 0.38], number),
    ];
  const caption = Math.min(5, tall * 0.2);
  return [
    textElement('{site}', [side, top, inner, caption], { align: 'center' }),
    barcodeElement([side, top + caption + tall * 0.05, inner, tall * 0.62 - caption]),
    textElement('{printed}', [side, top + tall * 0.72, inner, tall * 0.28], number),
  ];
}

function badgeElements(stock: Stock): Element[] {
  const [width, height] = designSize(stock);
  const inner = width - 10;
  return [
    { kind: 'box', x: 0, y: 0, width, height: 14, colour: '#12395b', filled: true },
    textElement('{site}', [5, 4, inner, 6.5], { bold: true, align: 'center', colour: '#ffffff' }),
    textElement('{holder}', [5, 14 + (height - 44) / 2, inner, 8], { bold: true, align: 'center' }),
    barcodeElement([5, height - 21, inner, 10]),
    textElement('{printed}', [5, height - 10, inner, 5.5], { align: 'center' }),
  ];
}

/** These show the printed number and never the facility code: the two together are enough to forge a card. */
function builtInLayout(stock: Stock): PrintLayout {
  const isBadge = stock.id.startsWith('cr80') || stock.id === 'avery-5395';
  return {
    id: stock.id,
    name: stock.name,
    stock,
    front: isBadge ? badgeElements(stock) : labelElements(stock),
    back: [],
  };
}

export const BUILT_IN_LAYOUTS: PrintLayout[] = [...STOCKS.map(builtInLayout), ...BADGES];
