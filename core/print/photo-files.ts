// fflate's entry for Node declares `require`, which clashes with the bundler's own, so the browser's entry is used.
import { unzipSync, type UnzipFileInfo } from 'fflate/browser';
import { MOST_PHOTO_FILES } from '../contract/photos.ts';
import { refuse } from '../failure.ts';
import type { NamedFile } from '../report.ts';
import { quantity } from '../text.ts';
import { PHOTO_LIMITS } from './photo.ts';

export const LARGEST_ZIP_BYTES = 2 ** 30;

/** A file of a folder or ZIP, which is read only when its turn comes. */
export interface PhotoFile {
  name: string;
  size: number;
  read(): Promise<Uint8Array>;
}

const PICTURE = /\.(jpe?g|jfif|png|hei[cf]|avif|webp|gif|bmp|tiff?)$/i;
const HIDDEN = /(^|[/\\])(\.[^./\\]|__MACOSX)/;

/** Pictures that Sitecode cannot read are kept, so that the user is told of them. */
export function picturesAmong(files: readonly PhotoFile[]): PhotoFile[] {
  const pictures = files.filter(({ name }) => PICTURE.test(name) && !HIDDEN.test(name));
  if (pictures.length === 0) refuse('There is no picture there. Choose a folder or ZIP of JPEG or PNG files.');
  if (pictures.length > MOST_PHOTO_FILES)
    refuse(`There are more than ${quantity(MOST_PHOTO_FILES)} pictures. Load them in parts.`);
  return pictures.sort((left, right) => left.name.localeCompare(right.name, 'en', { numeric: true }));
}

export async function readPhoto({ name, size, read }: PhotoFile): Promise<NamedFile> {
  if (size > PHOTO_LIMITS.bytes)
    refuse(`The photo is larger than the limit of ${PHOTO_LIMITS.bytes / 2 ** 20} MB. Scale it down.`);
  return { name: name.slice(-200), bytes: await read() };
}

/** Code page 850 from 0x80. In Latin-1 these places hold no letters, so a name that has one came from Windows. */
const DOS_LETTERS = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ';

/** A ZIP may not say how its names are encoded, and they are then read as Latin-1. macOS means UTF-8 by that. */
function spelledRight(name: string): string {
  if (/[\u0100-\uffff]/.test(name)) return name;
  const bytes = Uint8Array.from(name, (letter) => letter.charCodeAt(0));
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return name.replace(/[\x80-\xa5]/g, (letter) => DOS_LETTERS.charAt(letter.charCodeAt(0) - 0x80));
  }
}

export function filesInZip(zip: NamedFile): PhotoFile[] {
  function unzipped(filter: (entry: UnzipFileInfo, index: number) => boolean): Uint8Array[] {
    let index = 0;
    try {
      return Object.values(unzipSync(zip.bytes, { filter: (entry) => filter(entry, index++) }));
    } catch {
      return refuse(`${zip.name} is damaged, has a password, or is not a ZIP. Unpack it, and choose the folder.`);
    }
  }
  const entries: UnzipFileInfo[] = [];
  unzipped((entry) => entries.push(entry) < 0);
  return entries.map(({ name, originalSize }, place) => ({
    name: spelledRight(name),
    size: originalSize,
    read: async () => unzipped((_, index) => index === place)[0] ?? new Uint8Array(),
  }));
}
