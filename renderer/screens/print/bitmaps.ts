import { present } from '#core/collections';
import type { Rectangle } from '#core/print/geometry';
import { PHOTO_ASPECT, PHOTO_PIXELS } from '#core/print/photo';
import type { NamedFile } from '#core/report';

/** Upright, as its EXIF data says. */
export const bitmapOf = ({ bytes }: NamedFile, options?: ImageBitmapOptions): Promise<ImageBitmap> =>
  createImageBitmap(new Blob([bytes as Uint8Array<ArrayBuffer>]), options);

export function quarterTurned(picture: ImageBitmap): ImageBitmap {
  const canvas = new OffscreenCanvas(picture.height, picture.width);
  const context = present(canvas.getContext('2d'));
  context.setTransform(0, 1, -1, 0, picture.height, 0);
  context.drawImage(picture, 0, 0);
  return canvas.transferToImageBitmap();
}

/** A PNG, so that the photo is compressed only once, where it is stored. */
export async function croppedFile(picture: ImageBitmap, crop: Rectangle): Promise<NamedFile> {
  const width = Math.min(PHOTO_PIXELS.width, Math.round(crop[2]));
  const canvas = new OffscreenCanvas(width, Math.ceil(width / PHOTO_ASPECT));
  const context = present(canvas.getContext('2d'));
  context.imageSmoothingQuality = 'high';
  context.drawImage(picture, ...crop, 0, 0, canvas.width, canvas.height);
  return { name: 'photo.png', bytes: new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer()) };
}

export function paint(canvas: HTMLCanvasElement, picture: ImageBitmap): void {
  Object.assign(canvas, { width: picture.width, height: picture.height }).getContext('2d')?.drawImage(picture, 0, 0);
}
