import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import bwip from 'bwip-js/node';
import { create, type Font } from 'fontkit';
import { remembered } from '#core/collections';
import type { BarcodeSymbol, Rectangle, Typesetter } from '#core/print/compose';
import type { Symbology } from '#core/print/layout';

interface Face {
  bytes: Buffer;
  font: Font;
  advances: Map<string, number>;
}

const faces = new Map<boolean, Face>();

export function face(bold: boolean): Face {
  return remembered(faces, bold, () => {
    const bytes = readFileSync(
      createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${bold ? '-Bold' : ''}.ttf`),
    );
    return { bytes, font: create(bytes) as Font, advances: new Map() };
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

/** Alternating bar and space widths, or a grid of modules. */
type RawSymbol = { sbs: number[] } | { pixs: number[]; pixx: number; pixy: number };

function barcode(symbology: Symbology, text: string): BarcodeSymbol | null {
  // Scanners disagree about anything beyond ASCII in a linear code.
  if (symbology !== 'qrcode' && /[^ -~]/.test(text)) return null;
  let raw: RawSymbol | undefined;
  try {
    [raw] = bwip.raw(symbology, text, {}) as RawSymbol[];
  } catch {
    return null;
  }
  if (!raw) return null;
  const cells: Rectangle[] = [];
  if ('sbs' in raw) {
    let x = 0;
    raw.sbs.forEach((width, index) => {
      if (index % 2 === 0) cells.push([x, 0, width, 1]);
      x += width;
    });
    return { columns: x, rows: 1, cells };
  }
  const { pixs, pixx, pixy } = raw;
  pixs.forEach((dark, index) => {
    const [x, y] = [index % pixx, Math.floor(index / pixx)];
    const previous = cells.at(-1);
    if (dark && x > 0 && previous && pixs[index - 1]) previous[2]++;
    else if (dark) cells.push([x, y, 1, 1]);
  });
  return { columns: pixx, rows: pixy, cells };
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
