import { present, remembered } from '#core/collections';
import { BUNDLED_FONTS, PLAIN_FONT, SANS_FONT, SERIF_FONT, type TextStyle } from '#core/print/fonts';
import type { TextMark, Typesetter } from '#core/print/marks';
import { RIGHT_TO_LEFT } from '#core/print/wrap';
import { barcode } from '../barcodes.ts';
import { bundledFace } from './bundled-fonts.ts';
import type { Candidate, Cluster, Face, Line } from './face.ts';

/** A family may have been added in only one weight. */
export type CompanyFonts = Map<string, { regular?: Face; bold?: Face }>;

const MARKED = /[\p{M}\p{Cf}]/u;
const ASCII = /^[ -~]*$/;
const MOST_LINES_KEPT = 500;

let shaper: typeof import('./shaper.ts') | undefined;
class ShaperNeeded extends Error {}

/** One glyph a character. Undefined for text that needs more than that. */
function plainLine(text: string, face: Face): Line | undefined {
  if (!ASCII.test(text) && (MARKED.test(text) || RIGHT_TO_LEFT.test(text))) return undefined;
  const clusters: Cluster[] = [];
  let width = 0;
  for (const character of text) {
    const letter = face.letter(character);
    if (!letter) return undefined;
    clusters.push(letter);
    width += present(letter.glyphs[0]).advance;
  }
  return { width, runs: [{ face, clusters }], missing: [] };
}

const bundled = (family: string, bold: boolean): Candidate => ({
  has: (character) => bundledFace(family, bold).has(character),
  open: () => bundledFace(family, bold),
});

/** Turns text into glyphs, for the preview and the PDF alike. */
export class FontTypesetter implements Typesetter {
  readonly barcode = barcode;
  readonly #company: CompanyFonts;
  readonly #lines = new Map<string, Line>();

  constructor(company: CompanyFonts = new Map()) {
    this.#company = company;
  }

  hasFont(family: string): boolean {
    return BUNDLED_FONTS.includes(family) || this.#company.has(family);
  }

  line(text: string, { font = PLAIN_FONT, bold }: TextStyle): Line {
    const plain = font === PLAIN_FONT && plainLine(text, bundledFace(font, bold));
    if (plain) return plain;
    if (this.#lines.size > MOST_LINES_KEPT) this.#lines.clear();
    return remembered(this.#lines, `${font}\n${bold}\n${text}`, () => {
      if (!shaper) throw new ShaperNeeded();
      return shaper.shapedLine(text, { own: this.#ownFonts(font, bold), bold, serif: font === SERIF_FONT });
    });
  }

  glyphsOf(mark: TextMark): NonNullable<TextMark['glyphs']> {
    let pen = 0;
    return this.line(mark.text, mark).runs.flatMap(({ face, clusters }) =>
      clusters
        .flatMap(({ glyphs }) => glyphs)
        .map(({ id, advance, right, up }) => {
          const transform = `translate(${pen + right} ${up}) scale(${1 / face.font.unitsPerEm})`;
          pen += advance;
          return { path: face.outlineOf(id), transform };
        }),
    );
  }

  #ownFonts(family: string, bold: boolean): Candidate[] {
    const added = this.#company.get(family);
    const chosen = added ? present((bold && added.bold) || added.regular || added.bold) : bundled(family, bold);
    return [chosen, bundled(SANS_FONT, bold), bundled(PLAIN_FONT, bold)];
  }
}

export async function loadShaper(): Promise<void> {
  shaper ??= await import('./shaper.ts');
}

/** Plain labels do not wait for the shaper: it is loaded only when some work turns out to need it, and that work is done again. */
export async function withShaperIfNeeded<Result>(work: () => Result): Promise<Result> {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ShaperNeeded)) throw error;
    await loadShaper();
    return work();
  }
}
