/** What the number row types without Shift, from 1 to 0, on layouts where that is not digits. */
const NUMBER_ROWS = [
  `&é"'(-è_çà`, // French
  `&é"'(§è!çà`, // Belgian, and French on a Mac
  '+ěščřžýáíé', // Czech
  '+ľščťžýáíé', // Slovak
];

/** Turns what a keyboard-style reader typed on another layout back into digits. Other text is left alone. */
export function digitsFromLayout(text: string): string {
  const typed = [...text.trim().normalize('NFC')];
  const row = NUMBER_ROWS.find((keys) => typed.every((character) => keys.includes(character)));
  return row && typed.length >= 3 ? typed.map((character) => (row.indexOf(character) + 1) % 10).join('') : text;
}

export interface Keystroke {
  /** The key's place on the keyboard, which a reader assumes to be a US one. */
  code: string;
  at: number;
}

const PUNCTUATION: Record<string, string> = {
  Comma: ',',
  Period: '.',
  Minus: '-',
  Slash: '/',
  Space: ' ',
  Semicolon: ':',
};

/** No person keeps up this pace, and every reader does. */
export const SLOWEST_READER_MS = 35;
const SHORTEST_SCAN = 3;

/** The value that a reader meant by these keys, or null if a person typed them. */
export function scannedText(keys: readonly Keystroke[]): string | null {
  const duration = (keys.at(-1)?.at ?? 0) - (keys[0]?.at ?? 0);
  if (keys.length < SHORTEST_SCAN || duration / (keys.length - 1) > SLOWEST_READER_MS) return null;
  const characters = keys.map(({ code }) => /^(?:Digit|Numpad|Key)(\w)$/.exec(code)?.[1] ?? PUNCTUATION[code]);
  return characters.includes(undefined) ? null : characters.join('');
}
