/** It has the most letters, and is set with no kerning, which is quickest for long runs of labels. */
export const PLAIN_FONT = 'DejaVu Sans';
export const SANS_FONT = 'Inter';
export const SERIF_FONT = 'Source Serif';
export const BUNDLED_FONTS = [SANS_FONT, SERIF_FONT, PLAIN_FONT];

export const MAX_FONT_BYTES = 20 * 2 ** 20;

export interface TextStyle {
  font?: string;
  bold: boolean;
}

export const codePointName = (character: string): string =>
  `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
