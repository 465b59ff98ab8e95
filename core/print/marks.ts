import type { TextStyle } from './fonts.ts';
import type { Rectangle } from './geometry.ts';
import type { ElementOf, Symbology } from './layout.ts';
import type { Pair } from './stock.ts';

export interface TextMark extends TextStyle {
  kind: 'text';
  x: number;
  baseline: number;
  size: number;
  text: string;
  colour: string;
  /** For the preview: the very glyphs that the PDF gets, as SVG paths at size 1 with y upwards. */
  glyphs?: { path: string; transform: string }[];
}

/** Finished geometry in millimetres. The preview and the PDF both draw these and decide nothing themselves. */
export type Mark =
  | TextMark
  | { kind: 'bars'; x: number; y: number; unitWidth: number; unitHeight: number; cells: Rectangle[] }
  | { kind: 'image'; area: Rectangle; source: string; align?: ElementOf<'logo'>['align'] }
  | { kind: 'logo'; area: Rectangle; align: ElementOf<'logo'>['align'] }
  | { kind: 'photo'; area: Rectangle; radius: number; personId: number | null }
  | { kind: 'box'; area: Rectangle; colour: string; filled: boolean; radius?: number }
  | { kind: 'line'; area: Rectangle; colour: string; thickness: number }
  | { kind: 'turned'; degrees: number; centre: Pair; marks: Mark[] };

export const BOX_OUTLINE_MM = 0.25;

export interface BarcodeSymbol {
  columns: number;
  rows: number;
  cells: Rectangle[];
}

/** What composing needs from fonts and a barcode library. */
export interface Typesetter {
  hasFont(family: string): boolean;
  /** The width of one line at size 1, and the characters in it that no font has. */
  line(text: string, style: TextStyle): { width: number; missing: string[] };
  /** Null if the symbology cannot hold this text. */
  barcode(symbology: Symbology, text: string): BarcodeSymbol | null;
}
