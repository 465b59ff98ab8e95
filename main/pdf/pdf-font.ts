import { remembered } from '#core/collections';
import type { Cluster, Face, Glyph } from './type/face.ts';

/** The part of pdfkit's font that its types leave out. Its lists go by a glyph's number in the subset. */
interface EmbeddedFont {
  id: string;
  ref(): unknown;
  subset: { includeGlyph(id: number): number };
  widths: number[];
  unicode: number[][];
}

interface Included {
  code: number;
  hex: string;
  advance: number;
  /** What it is copied as. */
  text?: string;
}

const REPLACEMENT_CHARACTER = 0xfffd;
/** Readers disagree about the order of the two letters in Arabic's lam-alef, so it goes as Unicode's one character for both. */
const LAM_ALEFS = new Map([...'\ufef5\ufef7\ufef9\ufefb'].map((ligature) => [ligature.normalize('NFKC'), ligature]));
const codePointsOf = (text: string): number[] => [...text].map((character) => character.codePointAt(0) ?? 0);
const utf16 = (text: string): string => Buffer.from(`\ufeff${text}`, 'utf16le').swap16().toString('hex');
const thousandths = (ems: number): string => (ems * 1000).toFixed(2);

/** A face as one document embeds it. */
export class PdfFont {
  readonly #document: PDFKit.PDFDocument;
  readonly #face: Face;
  readonly #embedded: EmbeddedFont;
  readonly #glyphs = new Map<number, Included>();

  constructor(document: PDFKit.PDFDocument, face: Face) {
    this.#document = document;
    this.#face = face;
    // pdfkit takes a font that is already parsed, though its types do not say so.
    document.font(face.font as unknown as Buffer);
    this.#embedded = (document as unknown as { _font: EmbeddedFont })._font;
  }

  /** Also lists the font among the current page's resources. */
  nameOnPage(): string {
    const { fonts } = this.#document.page as unknown as { fonts: Record<string, unknown> };
    fonts[this.#embedded.id] ??= this.#embedded.ref();
    return this.#embedded.id;
  }

  /** The operators that show a run. Where glyphs do not spell their text one for one, the text is given beside them. */
  show(clusters: readonly Cluster[], size: number): string {
    let operators = '[<';
    for (const { text: letters, glyphs } of clusters) {
      const text = letters.length === 2 ? (LAM_ALEFS.get(letters) ?? letters) : letters;
      let shown = '';
      for (const glyph of glyphs) shown += this.#placed(glyph, size);
      operators +=
        glyphs.length === 1 && glyphs[0] && this.#spells(glyphs[0].id, text)
          ? shown
          : `>] TJ /Span <</ActualText <${utf16(text)}>>> BDC [<${shown}>] TJ EMC [<`;
    }
    return `${operators}>] TJ`;
  }

  /** Continues, and leaves open, a hex string inside a TJ array. */
  #placed({ id, advance, right, up }: Glyph, size: number): string {
    const { hex, advance: natural } = this.#included(id);
    if (right === 0 && up === 0 && advance === natural) return hex;
    const moved = `>${thousandths(-right)}<${hex}>${thousandths(natural + right - advance)}<`;
    return up === 0 ? moved : `>] TJ ${(up * size).toFixed(4)} Ts [<${moved}>] TJ 0 Ts [<`;
  }

  /** A glyph stands for the first text that it is used for. */
  #spells(id: number, text: string): boolean {
    const glyph = this.#included(id);
    if (glyph.text === undefined) this.#embedded.unicode[glyph.code] = codePointsOf((glyph.text = text));
    return glyph.text === text;
  }

  #included(id: number): Included {
    return remembered(this.#glyphs, id, () => {
      const [code, advance] = [this.#embedded.subset.includeGlyph(id), this.#face.advanceOf(id)];
      this.#embedded.widths[code] = advance * 1000;
      this.#embedded.unicode[code] = [REPLACEMENT_CHARACTER];
      return { code, advance, hex: code.toString(16).padStart(4, '0') };
    });
  }
}
