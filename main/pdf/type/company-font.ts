import { present } from '#core/collections';
import { Failure, refuse } from '#core/failure';
import { MAX_FONT_BYTES } from '#core/print/fonts';
import type { NamedFile } from '#core/report';
import { tidy } from '#core/text';
import { Face } from './face.ts';
import { hasPlainOutlines, mayBeEmbedded, tablesIn } from './font-file.ts';

/** Enough to prove a font without spending seconds on one with tens of thousands. */
const GLYPHS_TRIED = 3000;

function identify({ name, bytes }: NamedFile): { family: string; bold: boolean } {
  const file = Buffer.from(bytes);
  const signature = file.toString('latin1', 0, 4);
  if (signature.startsWith('wOF')) refuse(`${name} is a web font. Add its TTF or OTF file instead.`);
  if (signature === 'ttcf') refuse(`${name} holds several fonts. Add a TTF or OTF file of just one.`);
  const { font } = new Face(file);
  const [tables = new Map()] = tablesIn((offset, length) => file.subarray(offset, offset + length));
  if ([...tables.values()].some(({ offset, length }) => offset + length > file.length)) throw new Error('cut short');
  if (!hasPlainOutlines(tables))
    refuse(`${name} is a colour, bitmap or variable font that a PDF cannot hold. Add a plain TTF or OTF file.`);
  if (!mayBeEmbedded(font)) refuse(`The licence of ${name} does not let it be put in a PDF. Choose another font.`);
  if (font.characterSet.length === 0) throw new Error('no characters');
  const subset = font.createSubset();
  for (let id = 0; id < Math.min(font.numGlyphs, GLYPHS_TRIED); id++) {
    font.getGlyph(id).path.toSVG();
    subset.includeGlyph(font.getGlyph(id));
  }
  subset.encode();
  const family = tidy(present(font.familyName)).slice(0, 80) + (font.italicAngle === 0 ? '' : ' Italic');
  return { family, bold: font['OS/2'].usWeightClass >= 600 };
}

/** Says what a font file is, once it has been shown to print. */
export function checkedFont(file: NamedFile): { family: string; bold: boolean } {
  if (file.bytes.length > MAX_FONT_BYTES)
    refuse(`${file.name} is larger than the limit of ${MAX_FONT_BYTES / 2 ** 20} MB. Choose a smaller font.`);
  try {
    return identify(file);
  } catch (error) {
    if (error instanceof Failure) throw error;
    refuse(`${file.name} is damaged, or is not a TrueType or OpenType font. Get a fresh copy of its TTF or OTF file.`);
  }
}
