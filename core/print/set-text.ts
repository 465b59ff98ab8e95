import { quoted } from '../text.ts';
import { codePointName } from './fonts.ts';
import type { ElementOf } from './layout.ts';
import type { TextMark, Typesetter } from './marks.ts';
import { MM_PER_POINT } from './stock.ts';
import { filledLines, wordsOf } from './wrap.ts';

// As fractions of the type size. They are the same for every font, so that a name in another script keeps its baseline.
const LINE_HEIGHT = 1.164;
const ASCENT = 0.928;
const SMALLEST_POINTS = 5;
const SHRINK_STEP = 0.96;

const ACROSS = { left: 0, center: 0.5, right: 1 };
const DOWN = { top: 0, middle: 0.5, bottom: 1 };

/** Wrapped text breaks into more lines before it shrinks. */
function wrappedLines(
  { width, height, points }: ElementOf<'text'>,
  text: string,
  widthOf: (line: string) => number,
): string[] {
  const paragraphs = text.split('\n').map(wordsOf);
  const linesAt = (size: number): string[] =>
    paragraphs.flatMap((words) => filledLines(words, (line) => widthOf(line) * size <= width));
  let size = points * MM_PER_POINT;
  while (size > SMALLEST_POINTS * MM_PER_POINT && linesAt(size).length * size * LINE_HEIGHT > height)
    size = Math.max(size * SHRINK_STEP, SMALLEST_POINTS * MM_PER_POINT);
  return linesAt(size);
}

/** A mark for each line, or why it cannot be printed. */
export function setText(
  element: ElementOf<'text'>,
  text: string,
  colour: string,
  typesetter: Typesetter,
): TextMark[] | string {
  const { x, y, width, height, bold, font, points, align, anchor = 'middle' } = element;
  if (font && !typesetter.hasFont(font))
    return `The font ${quoted(font)} is not in this registry. Add it under Logo and fonts, or choose another.`;
  const unbroken = text.replaceAll('\n', ' ');
  const whole = typesetter.line(unbroken, element);
  const widthOf = (line: string): number => (line === unbroken ? whole : typesetter.line(line, element)).width;
  const missing = whole.missing[0];
  if (missing)
    return `${quoted(text)} has the character ${quoted(missing)} (${codePointName(missing)}), which no font on this computer has. Install a font that has it, or change the spelling.`;
  const lines = element.wrap ? wrappedLines(element, text, widthOf) : [unbroken];
  const tall = lines.length * LINE_HEIGHT;
  const size = Math.min(points * MM_PER_POINT, width / Math.max(...lines.map(widthOf)), height / tall);
  if (!(size >= Math.min(points, SMALLEST_POINTS) * MM_PER_POINT))
    return `${quoted(text)} does not fit its box even at ${SMALLEST_POINTS} pt. Make the box larger.`;
  const top = y + (height - size * tall) * DOWN[anchor];
  return lines.map((line, index) => ({
    kind: 'text',
    x: x + ACROSS[align] * (width - widthOf(line) * size),
    baseline: top + size * (index * LINE_HEIGHT + ASCENT),
    size,
    text: line,
    bold,
    font,
    colour,
  }));
}
