const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
export const RIGHT_TO_LEFT = /[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
export const [LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK] = ['\u200e', '\u200f'];

const segmenters: Partial<Record<'grapheme' | 'word', Intl.Segmenter>> = {};
const segmentsOf = (text: string, granularity: 'grapheme' | 'word'): Intl.SegmentData[] => [
  ...(segmenters[granularity] ??= new Intl.Segmenter('en', { granularity })).segment(text),
];

/** What a reader takes for single letters: a base with its marks. */
export const graphemesOf = (text: string): string[] => segmentsOf(text, 'grapheme').map(({ segment }) => segment);

/** The pieces between which a line may break. */
export function wordsOf(text: string): string[] {
  return text.split(/(?<= |\p{L}-)/u).flatMap((word) => {
    if (!UNSPACED.test(word)) return [word];
    const pieces: string[] = [];
    for (const { segment, isWordLike } of segmentsOf(word, 'word'))
      pieces.push(isWordLike ? segment : (pieces.pop() ?? '') + segment);
    return pieces;
  });
}

const runsLeftwards = (text: string): boolean => RIGHT_TO_LEFT.test(/[\p{L}\u200e]/u.exec(text)?.[0] ?? '');

/** Fills each line in turn. A piece that is too long gets a line to itself. */
export function filledLines(pieces: readonly string[], fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last !== undefined && fits((last + piece).trimEnd())) lines[lines.length - 1] = last + piece;
    else lines.push(piece);
  }
  // A line takes its direction from its first letter, so one that starts in the other script is told its paragraph's.
  const leftwards = runsLeftwards(lines[0] ?? '');
  const mark = leftwards ? RIGHT_TO_LEFT_MARK : LEFT_TO_RIGHT_MARK;
  return lines.map((line) => (runsLeftwards(line) === leftwards ? '' : mark) + line.trimEnd());
}
