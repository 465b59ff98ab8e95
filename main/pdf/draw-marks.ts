import type { Rectangle } from '#core/print/geometry';
import { BOX_OUTLINE_MM, type Mark } from '#core/print/marks';
import { photoCovering, SILHOUETTE } from '#core/print/photo';
import type { Pdf } from './pdf.ts';

export interface Pictures {
  /** A data address. */
  logo?: string;
  photo?: Uint8Array;
}

function drawPhoto(pdf: Pdf, frame: Rectangle, radius: number, jpeg: Uint8Array | undefined): void {
  const area = photoCovering(frame);
  pdf.at([0, 0], () => {
    pdf.clip(frame, radius);
    if (jpeg) return pdf.image(Buffer.from(jpeg.buffer, jpeg.byteOffset, jpeg.length), area);
    const scale = area[2] / SILHOUETTE.width;
    pdf.fill(area, SILHOUETTE.ground);
    pdf.transform([scale, 0, 0, scale, area[0], area[1]]);
    pdf.shape(SILHOUETTE.path, SILHOUETTE.figure);
  });
}

function drawMark(pdf: Pdf, mark: Mark, pictures: Pictures): void {
  switch (mark.kind) {
    case 'text':
      return pdf.text(mark.text, mark.x, mark.baseline, mark.size, mark.bold, mark.colour, mark.font);
    case 'bars':
      return pdf.bars(mark.cells, [mark.unitWidth, 0, 0, mark.unitHeight, mark.x, mark.y]);
    case 'image':
      return pdf.image(mark.source, mark.area);
    case 'logo':
      return pictures.logo ? pdf.image(pictures.logo, mark.area, mark.align) : undefined;
    case 'photo':
      return drawPhoto(pdf, mark.area, mark.radius, pictures.photo);
    case 'box':
      return mark.filled
        ? pdf.fill(mark.area, mark.colour, mark.radius)
        : pdf.outline(mark.area, BOX_OUTLINE_MM, mark.colour, mark.radius);
    case 'line': {
      const [x, y, width, height] = mark.area;
      return pdf.line([x, y], [x + width, y + height], mark.thickness, mark.colour);
    }
    case 'turned':
      return pdf.at([0, 0], () => {
        pdf.turn(mark.degrees, mark.centre);
        drawMarks(pdf, mark.marks, pictures);
      });
  }
}

export function drawMarks(pdf: Pdf, marks: readonly Mark[], pictures: Pictures): void {
  for (const mark of marks) drawMark(pdf, mark, pictures);
}
