import { pngChunks, pngOrientation } from './png.ts';

const PNG_ADDRESS = 'data:image/png;base64,';
const PALETTE = 3;

/** The PDF library gets transparency right only from an alpha channel or a palette of 8 bits, and turns no PNG. */
function wouldPrintWrong(png: Buffer): boolean {
  const [depth, colourType] = [png.readUInt8(24), png.readUInt8(25)];
  return (pngChunks(png).has('tRNS') && (colourType !== PALETTE || depth !== 8)) || pngOrientation(png) !== 1;
}

/** A checked picture's data address, in a form that prints as the preview shows it. */
export async function embeddable(source: string): Promise<string> {
  if (!source.startsWith(PNG_ADDRESS)) return source;
  const png = Buffer.from(source.slice(PNG_ADDRESS.length), 'base64');
  if (!wouldPrintWrong(png)) return source;
  const { decodePng, encodePng } = await import('./codecs.ts');
  return PNG_ADDRESS + encodePng(decodePng(png)).toString('base64');
}
