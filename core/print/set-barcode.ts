import { quoted } from '../text.ts';
import { boundsOf, overlap, turnedBounds, type Rectangle } from './geometry.ts';
import { SYMBOLOGIES, type Element, type ElementOf } from './layout.ts';
import type { Mark, Typesetter } from './marks.ts';
import { MM_PER_INCH } from './stock.ts';

/** Bars are whole dots of a 300 dpi printer wide, so that they print evenly. */
const DOT_MM = MM_PER_INCH / 300;
/** The quiet zone is in modules, and a module's narrowest and widest in millimetres. */
const BARCODE_RULES = {
  linear: { quiet: 10, narrowest: 2 * DOT_MM, widest: 6 * DOT_MM },
  square: { quiet: 4, narrowest: 3 * DOT_MM, widest: Infinity },
};
const SHORTEST_BARS_MM = 3;

const covers = (above: Element, area: Rectangle): boolean =>
  !(above.kind === 'box' && !above.filled) && overlap(boundsOf(above), area);

/** The element's box includes the quiet zones. */
export function setBarcode(
  { x, y, width, height, symbology, rotation }: ElementOf<'barcode'>,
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
  if (above.some((element) => covers(element, turnedBounds(clear, rotation))))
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
