import { createRequire } from 'node:module';
import type Bwip from 'bwip-js/node';
import JsBarcode from 'jsbarcode';
import type { Rectangle } from '#core/print/geometry';
import type { Symbology } from '#core/print/layout';
import type { BarcodeSymbol } from '#core/print/marks';

const load = createRequire(import.meta.url);

/** JsBarcode's types leave out its bare encoders, which spare it going through its drawing options for every label. */
interface Encoders {
  getModule(name: string): new (text: string, options: object) => { encode(): { data: string } };
}

/** Joins each row's dark modules into bars. */
function symbolOf(modules: ArrayLike<string | number>, columns: number): BarcodeSymbol {
  const cells: Rectangle[] = [];
  let bar: Rectangle | null = null;
  for (let index = 0; index < modules.length; index++) {
    if (Number(modules[index]) === 0) bar = null;
    else if (bar && index % columns > 0) bar[2]++;
    else cells.push((bar = [index % columns, Math.floor(index / columns), 1, 1]));
  }
  return { columns, rows: modules.length / columns, cells };
}

// Scanners disagree about anything beyond ASCII in a linear code, and Code 39 has no small letters.
const LINEAR_ALPHABETS = { code128: /^[ -~]+$/, code39: /^[\dA-Z $%+./-]+$/ };

export function barcode(symbology: Symbology, text: string): BarcodeSymbol | null {
  if (symbology === 'qrcode') {
    // bwip-js is slow to load and per symbol, so it is kept for what JsBarcode lacks.
    const { raw } = load('bwip-js/node') as typeof Bwip;
    try {
      const [grid] = raw(symbology, text, {}) as { pixs: number[]; pixx: number }[];
      return grid ? symbolOf(grid.pixs, grid.pixx) : null;
    } catch {
      return null;
    }
  }
  if (!LINEAR_ALPHABETS[symbology].test(text)) return null;
  const Encoder = (JsBarcode as unknown as Encoders).getModule(symbology.toUpperCase());
  const modules = new Encoder(text, {}).encode().data;
  return symbolOf(modules, modules.length);
}
