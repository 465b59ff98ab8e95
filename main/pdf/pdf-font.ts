import type { Font } from 'fontkit';
import { remembered } from '#core/collections';
import { face } from './typesetter.ts';

/** The part of pdfkit's font that its types leave out. */
interface EmbeddedFont {
  id: string;
  ref(): unknown;
  encode(text: string, features: []): [codes: string[]];
}

/** One glyph a character, with no kerning or ligatures, which is how text is measured and previewed. */
function withPlainLayout(font: Font): Font {
  const layout = (character: string): object => ({
    glyphs: [font.glyphForCodePoint(character.codePointAt(0) ?? 0)],
    positions: [],
  });
  return Object.assign(font, { layout });
}

/** A face as one document embeds it. */
export class PdfFont {
  readonly #document: PDFKit.PDFDocument;
  readonly #embedded: EmbeddedFont;
  readonly #codes = new Map<string, string>();

  constructor(document: PDFKit.PDFDocument, bold: boolean) {
    this.#document = document;
    // pdfkit takes a font that is already parsed, though its types do not say so.
    document.font(withPlainLayout(face(bold).font) as unknown as Buffer);
    this.#embedded = (document as unknown as { _font: EmbeddedFont })._font;
  }

  /** Also lists the font among the current page's resources. */
  nameOnPage(): string {
    const { fonts } = this.#document.page as unknown as { fonts: Record<string, unknown> };
    fonts[this.#embedded.id] ??= this.#embedded.ref();
    return this.#embedded.id;
  }

  glyphCodes(text: string): string {
    let codes = '';
    for (const character of text)
      codes += remembered(this.#codes, character, () => this.#embedded.encode(character, [])[0].join(''));
    return codes;
  }
}
