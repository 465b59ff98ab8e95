import { quoted } from '../text.ts';
import { fillFields, type Subject } from './fields.ts';
import { SYMBOLOGIES, type Element, type ElementOf, type Symbology } from './layout.ts';
import { designSize, MM_PER_POINT, type Stock } from './stock.ts';

export type Rectangle = [x: number, y: number, width: number, height: number];

/** Finished geometry in millimetres. The preview and the PDF both draw these and decide nothing themselves. */
export type Mark =
  | { kind: 'text'; x: number; baseline: number; size: number; text: string; bold: boolean; colour: string }
  | { kind: 'bars'; x: number; y: number; unitWidth: number; unitHeight: number; cells: Rectangle[] }
  | { kind: 'image'; area: Rectangle; source: string }
  | { kind: 'box'; area: Rectangle; colour: string; filled: boolean }
  | { kind: 'line'; area: Rectangle; colour: string; thickness: number };

export const BOX_OUTLINE_MM = 0.25;

export interface BarcodeSymbol {
  columns: number;
  rows: number;
  cells: Rectangle[];
}

/** What composing needs from a font and a barcode library. */
export interface Typesetter {
  /** The width of the text at size 1. */
  width(text: string, bold: boolean): number;
  unprintable(text: string, bold: boolean): string | undefined;
  /** Null if the symbology cannot hold this text. */
  barcode(symbology: Symbology, text: string): BarcodeSymbol | null;
}

export interface Composition {
  marks: Mark[];
  problems: string[];
}

// DejaVu Sans, as fractions of the type size.
const LINE_HEIGHT = 1.164;
const ASCENT = 0.928;
const SMALLEST_POINTS = 5;

/** In modules. The widths are whole dots of a 300 dpi printer, so that bars print evenly. */
const DOT_MM = 25.4 / 300;
const BARCODE_RULES = {
  linear: { quiet: 10, narrowest: 2 * DOT_MM, widest: 6 * DOT_MM },
  square: { quiet: 4, narrowest: 3 * DOT_MM, widest: Infinity },
};
const SHORTEST_BARS_MM = 3;
const TOLERANCE_MM = 0.01;

function setText(element: ElementOf<'text'>, text: string, typesetter: Typesetter): Mark | string {
  const { x, y, width, height, bold, colour, points, align } = element;
  const missing = typesetter.unprintable(text, bold);
  if (missing)
    return `${quoted(text)} has the character ${quoted(missing)}, which cannot be printed. Spell it in Latin, Greek or Cyrillic letters.`;
  const natural = typesetter.width(text, bold);
  const size = Math.min(points * MM_PER_POINT, width / natural, height / LINE_HEIGHT);
  if (size < Math.min(points, SMALLEST_POINTS) * MM_PER_POINT)
    return `${quoted(text)} does not fit its box even at ${SMALLEST_POINTS} pt. Make the box larger.`;
  const slack = { left: 0, center: 0.5, right: 1 }[align] * (width - natural * size);
  return {
    kind: 'text',
    x: x + slack,
    baseline: y + (height - size * LINE_HEIGHT) / 2 + size * ASCENT,
    size,
    text,
    bold,
    colour,
  };
}

/** The element's box includes the quiet zones. */
function setBarcode(
  { x, y, width, height, symbology }: ElementOf<'barcode'>,
  text: string,
  typesetter: Typesetter,
  above: readonly Element[],
): Mark[] | string {
  const symbol = typesetter.barcode(symbology, text);
  if (!symbol) return `${SYMBOLOGIES[symbology]} cannot hold ${quoted(text)}. Choose another kind of barcode.`;
  const square = symbology === 'qrcode';
  const { quiet, narrowest, widest } = BARCODE_RULES[square ? 'square' : 'linear'];
  const modules = symbol.columns + 2 * quiet;
  const unitWidth =
    Math.floor(Math.min((square ? Math.min(width, height) : width) / modules, widest) / DOT_MM + 1e-6) * DOT_MM;
  if (unitWidth < narrowest - 1e-6)
    return `The barcode of ${quoted(text)} is too dense to scan. Make it at least ${Math.ceil(modules * narrowest)} mm ${square ? 'square' : 'wide'}.`;
  if (height < SHORTEST_BARS_MM)
    return `The barcode is too short to scan. Make it at least ${SHORTEST_BARS_MM} mm high.`;
  const unitHeight = square ? unitWidth : height;
  const [clearWidth, clearHeight] = [modules * unitWidth, square ? modules * unitWidth : height];
  const clear: Rectangle = [x + (width - clearWidth) / 2, y + (height - clearHeight) / 2, clearWidth, clearHeight];
  if (above.some((element) => covers(element, clear)))
    return 'Something lies on top of a barcode or its quiet zone. Move it clear.';
  return [
    { kind: 'box', area: [x, y, width, height], colour: '#ffffff', filled: true },
    {
      kind: 'bars',
      x: x + (width - symbol.columns * unitWidth) / 2,
      y: y + (height - symbol.rows * unitHeight) / 2,
      unitWidth,
      unitHeight,
      cells: symbol.cells,
    },
  ];
}

function withBleed({ x, y, width, height }: Element, stock: Stock): Rectangle {
  const [right, bottom] = designSize(stock);
  const grow = (gap: number): number => (gap < TOLERANCE_MM ? stock.bleed : 0);
  return [
    x - grow(x),
    y - grow(y),
    width + grow(x) + grow(right - x - width),
    height + grow(y) + grow(bottom - y - height),
  ];
}

const covers = (above: Element, [x, y, width, height]: Rectangle): boolean =>
  !(above.kind === 'box' && !above.filled) &&
  above.x < x + width - TOLERANCE_MM &&
  x < above.x + above.width - TOLERANCE_MM &&
  above.y < y + height - TOLERANCE_MM &&
  y < above.y + above.height - TOLERANCE_MM;

export function compose(
  elements: readonly Element[],
  stock: Stock,
  subject: Subject,
  typesetter: Typesetter,
): Composition {
  const { marks, problems }: Composition = { marks: [], problems: [] };
  const [right, bottom] = designSize(stock);
  elements.forEach((element, index) => {
    const { x, y, width, height } = element;
    if (element.kind === 'image')
      marks.push({ kind: 'image', area: withBleed(element, stock), source: element.source });
    else if (element.kind === 'box')
      marks.push({ kind: 'box', area: withBleed(element, stock), colour: element.colour, filled: element.filled });
    else if (element.kind === 'line')
      marks.push({ kind: 'line', area: [x, y, width, height], colour: element.colour, thickness: element.thickness });
    else {
      const text = fillFields(element.text, subject, (field) =>
        problems.push(`${field} is not a field of a ${subject.format.id} card. Choose one from the list.`),
      )
        .normalize('NFC')
        .trim();
      if (text === '') return;
      if (Math.min(x, y, right - x - width, bottom - y - height) < -TOLERANCE_MM)
        problems.push(`The box of ${quoted(element.text)} runs off the label. Move it inside.`);
      const set =
        element.kind === 'text'
          ? setText(element, text, typesetter)
          : setBarcode(element, text, typesetter, elements.slice(index + 1));
      if (typeof set === 'string') problems.push(set);
      else marks.push(...[set].flat());
    }
  });
  return { marks, problems };
}
