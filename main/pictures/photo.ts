import { refuse } from '#core/failure';
import type { Rectangle } from '#core/print/geometry';
import { PHOTO_ASPECT, PHOTO_LIMITS, PHOTO_PIXELS, photoCrop } from '#core/print/photo';
import { decodePicture, encodeJpeg, type Pixels } from './codecs.ts';
import { pictureHeader } from './header.ts';

/** Tried in turn, until the file is small enough. */
const QUALITIES = [90, 80, 65, 45];
const LARGEST_STORED_BYTES = 130_000;

/** Each new pixel is the mean of those that it covers, laid on white. */
function shrunk({ width: stride, data }: Pixels, [left, top, cropWidth, cropHeight]: Rectangle, width: number): Pixels {
  const height = Math.round(width / PHOTO_ASPECT);
  const result = new Uint8ClampedArray(width * height * 4).fill(255);
  const span = (start: number, step: number, index: number): [number, number] => {
    const from = Math.floor(start + index * step);
    return [from, Math.max(from + 1, Math.floor(start + (index + 1) * step))];
  };
  const columns = Array.from({ length: width }, (_, x) => span(left, cropWidth / width, x));
  for (let y = 0; y < height; y++) {
    const [firstRow, endRow] = span(top, cropHeight / height, y);
    columns.forEach(([firstColumn, endColumn], x) => {
      const weight = 255 * (endRow - firstRow) * (endColumn - firstColumn);
      for (let channel = 0; channel < 3; channel++) {
        let ink = 0;
        for (let row = firstRow; row < endRow; row++)
          for (let at = (row * stride + firstColumn) * 4; at < (row * stride + endColumn) * 4; at += 4)
            ink += (255 - (data[at + channel] ?? 0)) * (data[at + 3] ?? 0);
        result[(y * width + x) * 4 + channel] = 255 - ink / weight;
      }
    });
  }
  return { width, height, data: result };
}

export async function decodePhoto(file: Uint8Array): Promise<Pixels> {
  if (file.length > PHOTO_LIMITS.bytes)
    refuse(`The photo is larger than the limit of ${PHOTO_LIMITS.bytes / 2 ** 20} MB. Scale it down.`);
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const header = pictureHeader(bytes);
  const size = `The photo is ${header.width} × ${header.height} pixels`;
  if (header.width * header.height > PHOTO_LIMITS.pixels)
    refuse(`${size}, and the limit is ${PHOTO_LIMITS.pixels / 1e6} million. Scale it down.`);
  if (Math.min(header.width, header.height) < PHOTO_LIMITS.shortestSide)
    refuse(`${size}, which is too small to show a face. Choose a larger one.`);
  if (header.isCmyk) refuse('The photo is a CMYK JPEG, made for a printing press. Save it again in RGB.');
  return decodePicture(bytes, header);
}

/** Only pixels are carried over, so nothing that the camera recorded is kept. */
export async function printSizedPhoto(file: Uint8Array): Promise<Uint8Array> {
  const whole = await decodePhoto(file);
  const crop = photoCrop(whole.width, whole.height);
  const pixels = shrunk(whole, crop, Math.min(PHOTO_PIXELS.width, Math.floor(crop[2])));
  let jpeg: Uint8Array = new Uint8Array();
  for (const quality of QUALITIES) if ((jpeg = await encodeJpeg(pixels, quality)).length <= LARGEST_STORED_BYTES) break;
  return jpeg;
}
