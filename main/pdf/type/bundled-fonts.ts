import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { present, remembered } from '#core/collections';
import { PLAIN_FONT, SANS_FONT, SERIF_FONT } from '#core/print/fonts';
import { Face } from './face.ts';

// electron-builder.yml lists these too, and leaves the packages' other files out.
const FILES: Record<string, [regular: string, bold: string]> = {
  [PLAIN_FONT]: ['dejavu-fonts-ttf/ttf/DejaVuSans.ttf', 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf'],
  [SANS_FONT]: [
    '@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf',
    '@expo-google-fonts/inter/700Bold/Inter_700Bold.ttf',
  ],
  [SERIF_FONT]: [
    '@expo-google-fonts/source-serif-4/400Regular/SourceSerif4_400Regular.ttf',
    '@expo-google-fonts/source-serif-4/700Bold/SourceSerif4_700Bold.ttf',
  ],
};

const faces = new Map<string, Face>();

export function bundledFace(family: string, bold: boolean): Face {
  const file = present(FILES[family])[bold ? 1 : 0];
  return remembered(faces, file, () => {
    const face = new Face(readFileSync(createRequire(import.meta.url).resolve(file)));
    // A PDF needs only these two facts of the table, which also holds thousands of glyph names that are slow to decode.
    (face.font as unknown as { _tables: Record<string, object> })._tables.post = { italicAngle: 0, isFixedPitch: 0 };
    return face;
  });
}
