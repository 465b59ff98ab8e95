import bidiFactory from 'bidi-js';
import * as harfbuzz from 'harfbuzzjs';
import { present, remembered, sum, unique } from '#core/collections';
import { graphemesOf } from '#core/print/wrap';
import type { Candidate, Cluster, Face, Line } from './face.ts';
import { hanLanguageOf, systemFonts } from './system-fonts.ts';

export interface FontChoice {
  /** The chosen font, then the others that every desk has. */
  own: Candidate[];
  bold: boolean;
  serif: boolean;
}

/** A stretch of one direction and script, and later of one face. */
interface Stretch {
  start: number;
  graphemes: string[];
  level: number;
}

/** Each has rules of its own, so each is shaped apart. Any other script is shaped together with the rest. */
const SCRIPTS = [
  ...`Latin Greek Cyrillic Armenian Georgian Hebrew Arabic Syriac Thaana Nko Ethiopic Devanagari Bengali Gurmukhi Gujarati
    Oriya Tamil Telugu Kannada Malayalam Sinhala Thai Lao Tibetan Myanmar Khmer Mongolian Hangul`
    .split(/\s+/)
    .map((name) => new RegExp(`^\\p{sc=${name}}`, 'u')),
  /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Bopomofo}]/u,
  /^/,
];
const SCRIPTLESS = /^[\p{sc=Common}\p{sc=Inherited}]/u;
const INVISIBLE = /\p{Default_Ignorable_Code_Point}/u;

const bidi = bidiFactory();
const buffer = new harfbuzz.Buffer();
const blobs = new WeakMap<Buffer, harfbuzz.Blob>();
const fonts = new WeakMap<Face, harfbuzz.Font>();

const visibleIn = (text: string): string[] => [...text].filter((character) => !INVISIBLE.test(character));
const covers = (font: Candidate, text: string): boolean => visibleIn(text).every((character) => font.has(character));

/** Spaces, digits and punctuation go with the script before them. */
function scriptStretches(text: string, levels: Uint8Array): Stretch[] {
  const stretches: Stretch[] = [];
  let start = 0;
  let script: RegExp | undefined;
  for (const grapheme of graphemesOf(text)) {
    const own = SCRIPTLESS.test(grapheme) ? undefined : SCRIPTS.find((letters) => letters.test(grapheme));
    const [last, level] = [stretches.at(-1), levels[start] ?? 0];
    if (last?.level === level && (!own || !script || own === script)) {
      last.graphemes.push(grapheme);
      script ??= own;
    } else {
      stretches.push({ start, graphemes: [grapheme], level });
      script = own;
    }
    start += grapheme.length;
  }
  return stretches;
}

/** One face for all of a stretch's letters if there is one, since letters join only within a face. */
function faceStretches(
  { start, graphemes, level }: Stretch,
  faceFor: (text: string) => Face | undefined,
  chosen: Face,
): (Stretch & { face: Face })[] {
  const forLetters = faceFor(graphemes.filter((grapheme) => !SCRIPTLESS.test(grapheme)).join('')) ?? chosen;
  const stretches: (Stretch & { face: Face })[] = [];
  for (const grapheme of graphemes) {
    const likely = SCRIPTLESS.test(grapheme) ? [chosen, forLetters] : [forLetters];
    const face = likely.find((candidate) => covers(candidate, grapheme)) ?? faceFor(grapheme) ?? chosen;
    const last = stretches.at(-1);
    if (last?.face === face) last.graphemes.push(grapheme);
    else stretches.push({ start, graphemes: [grapheme], level, face });
    start += grapheme.length;
  }
  return stretches;
}

function clustersOf(text: string, { start, graphemes, level }: Stretch, face: Face, language: string): Cluster[] {
  const end = start + graphemes.join('').length;
  const font = remembered(fonts, face, () => {
    const blob = remembered(blobs, face.bytes, () => new harfbuzz.Blob(face.bytes));
    return new harfbuzz.Font(new harfbuzz.Face(blob, face.index));
  });
  buffer.reset();
  buffer.addText(text, start, end - start);
  buffer.setDirection(level % 2 === 1 ? harfbuzz.Direction.RTL : harfbuzz.Direction.LTR);
  buffer.setFlags(harfbuzz.BufferFlag.REMOVE_DEFAULT_IGNORABLES);
  buffer.setLanguage(language);
  buffer.guessSegmentProperties();
  harfbuzz.shape(font, buffer);
  const [positions, em] = [buffer.getGlyphPositions(), face.font.unitsPerEm];
  const glyphs = buffer.getGlyphInfos().map(({ codepoint: id, cluster }, index) => {
    const { xAdvance, xOffset, yOffset } = present(positions[index]);
    return { id, cluster, advance: xAdvance / em, right: xOffset / em, up: yOffset / em };
  });
  const groups = Map.groupBy(glyphs, ({ cluster }) => cluster);
  const starts = [...groups.keys()].sort((left, right) => left - right);
  return [...groups].map(([from, members]) => ({
    text: text.slice(from, starts[starts.indexOf(from) + 1] ?? end),
    glyphs: members,
  }));
}

/** Sets text of any script with HarfBuzz, in the order of the Unicode bidirectional algorithm. */
export function shapedLine(text: string, { own, bold, serif }: FontChoice): Line {
  const language = hanLanguageOf(text);
  const faceFor = (letters: string): Face | undefined => {
    const fits = (font: Candidate): boolean => covers(font, letters);
    return (own.find(fits) ?? systemFonts({ bold, serif, language }).find(fits))?.open();
  };
  const embedding = bidi.getEmbeddingLevels(text);
  const order = bidi.getReorderedIndices(text, embedding);
  const stretches = scriptStretches(text, embedding.levels)
    .flatMap((stretch) => faceStretches(stretch, faceFor, present(own[0]).open()))
    .sort((left, right) => order.indexOf(left.start) - order.indexOf(right.start));
  const runs = stretches.map((stretch) => ({
    face: stretch.face,
    clusters: clustersOf(text, stretch, stretch.face, language),
  }));
  const clusters = runs.flatMap((run) => run.clusters);
  // Glyph 0 is a font's box for what it lacks. A letter and its mark may each be in some font, but in none together.
  const missing = clusters
    .filter(({ glyphs }) => glyphs.some(({ id }) => id === 0))
    .map((cluster) => visibleIn(cluster.text).find((character) => !faceFor(character)) ?? cluster.text);
  return {
    runs,
    width: sum(clusters.flatMap(({ glyphs }) => glyphs.map(({ advance }) => advance))),
    missing: unique(missing),
  };
}
