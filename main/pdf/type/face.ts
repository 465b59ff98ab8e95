import { create, type Font } from 'fontkit';
import { present, remembered } from '#core/collections';

/** Lengths are at size 1. */
export interface Glyph {
  id: number;
  advance: number;
  /** Moves it without moving the pen, as for an accent. */
  right: number;
  up: number;
}

/** The least text that has glyphs of its own. */
export interface Cluster {
  text: string;
  glyphs: Glyph[];
}

/** A line of type, from left to right. */
export interface Line {
  width: number;
  runs: { face: Face; clusters: Cluster[] }[];
  missing: string[];
}

/** A font that can say what it has before the whole of it is read. */
export interface Candidate {
  has(character: string): boolean;
  open(): Face;
}

export const fontHas = (font: Font, character: string): boolean =>
  font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0);

/** One weight of one font. */
export class Face implements Candidate {
  readonly bytes: Buffer;
  /** Its place in a file that holds several. */
  readonly index: number;
  readonly font: Font;
  readonly #letters = new Map<string, Cluster | null>();
  readonly #outlines = new Map<number, string>();

  constructor(bytes: Buffer, index = 0) {
    const file = create(bytes);
    this.bytes = bytes;
    this.index = index;
    this.font = 'fonts' in file ? present(file.fonts[index]) : file;
  }

  has(character: string): boolean {
    return this.letter(character) !== null;
  }

  open(): Face {
    return this;
  }

  /** A character as it stands alone. */
  letter(text: string): Cluster | null {
    return remembered(this.#letters, text, () => {
      if (!fontHas(this.font, text)) return null;
      const { id } = this.font.glyphForCodePoint(text.codePointAt(0) ?? 0);
      return { text, glyphs: [{ id, advance: this.advanceOf(id), right: 0, up: 0 }] };
    });
  }

  advanceOf(glyphId: number): number {
    return this.font.getGlyph(glyphId).advanceWidth / this.font.unitsPerEm;
  }

  /** An SVG path in the font's own units. */
  outlineOf(glyphId: number): string {
    return remembered(this.#outlines, glyphId, () => this.font.getGlyph(glyphId).path.toSVG());
  }
}
