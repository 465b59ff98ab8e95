import { remembered } from '#core/collections';

/** A PNG's chunks by type. Several of one type are in the file's order. */
export function pngChunks(png: Buffer): Map<string, Buffer[]> {
  const chunks = new Map<string, Buffer[]>();
  for (let at = 8; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const type = png.toString('latin1', at + 4, at + 8);
    remembered(chunks, type, () => []).push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  return chunks;
}

const ORIENTATION_TAG = 0x0112;

/** EXIF's number for which way up it is, from 1 to 8. Data that cannot be read says nothing, as in a browser. */
export function pngOrientation(png: Buffer): number {
  const [exif] = pngChunks(png).get('eXIf') ?? [];
  if (!exif || exif.length < 8) return 1;
  const read = (at: number, bytes: number): number =>
    at + bytes > exif.length ? 0 : exif[exif[0] === 0x49 ? 'readUIntLE' : 'readUIntBE'](at, bytes);
  const directory = read(4, 4);
  for (let entry = 0; entry < read(directory, 2); entry++) {
    const at = directory + 2 + 12 * entry;
    if (read(at, 2) === ORIENTATION_TAG) return read(at + 8, 2) <= 8 ? read(at + 8, 2) || 1 : 1;
  }
  return 1;
}
