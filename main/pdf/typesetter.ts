import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type Bwip from 'bwip-js/node';
import { create, type Font } from 'fontkit';
import JsBarcode from 'jsbarcode';
import { remembered } from '#core/collections';
import type { BarcodeSymbol, Rectangle, Typesetter } from '#core/print/compose';
import type { Symbology } from '#core/print/layout';

interface Face {
  font: Font;
  advances: Map<string, number>;
}

const load = createRequire(import.meta.url);
const faces = new Map<boolean, Face>();

export function face(bold: boolean): Face {
  return remembered(faces, bold, () => {
    const bytes = readFileSync(load.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${bold ? '-Bold' : ''}.ttf`));
    return { font: create(bytes) as Font, advances: new Map() };
  });
}

/** The font has Hebrew and Arabic letters, but they would be set in the wrong order beside other text. */
const RIGHT_TO_LEFT = /[\p{Script=Hebrew}\p{Script=Arabic}\p{Script=Nko}]/u;

/** NaN for a character that cannot be printed. */
function advanceOf(character: string, bold: boolean): number {
  const { font, advances } = face(bold);
  return remembered(advances, character, () => {
    const point = character.codePointAt(0) ?? 0;
    return font.hasGlyphForCodePoint(point) && !RIGHT_TO_LEFT.test(character)
      ? font.glyphForCodePoint(point).advanceWidth / font.unitsPerEm
      : NaN;
  });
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

function barcode(symbology: Symbology, text: string): BarcodeSymbol | null {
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
  const drawn = { encodings: [{ data: '' }] };
  JsBarcode(drawn, text, { format: symbology });
  const modules = drawn.encodings.map(({ data }) => data).join('');
  return symbolOf(modules, modules.length);
}

export const typesetter: Typesetter = {
  width(text, bold) {
    let width = 0;
    for (const character of text) width += advanceOf(character, bold);
    return width;
  },
  unprintable: (text, bold) => [...text].find((character) => Number.isNaN(advanceOf(character, bold))),
  barcode,
};
